/* Deals the moves of each pattern into bricks in every conformal way. That gives all Graver
 * elements, and some vectors that are not minimal because a brick has another decomposition. */
#include "graver/orbits.h"

#include <string.h>

typedef struct {
    const mpf_moves *moves;
    mpf_rowset *brick;
    mpf_rowset *below; /* for each brick, once asked for: the kernel vectors below it, as bricks */
    slong below_alloc;
    mpf_rowset now, next;
    slong *element, *vector; /* room for an orbit, and for a brick and two more words */
    slong most;              /* bricks in an element */
    mpf_context *ctx;
} dealer;

void mpf_orbits_clear(mpf_orbits *O)
{
    mpf_rowset_clear(&O->brick);
    mpf_rowset_clear(&O->orbit);
}

/* Sets D->vector to `brick` plus move h of this kind, if they conform. */
static int add_move(dealer *D, const slong *brick, slong kind, slong h)
{
    const mpf_moves *M = D->moves;
    const slong width = M->move.width, *move = mpf_rowset_row(&M->move, h);
    if (!mpf_words_conform(brick, move, width))
        return 0;
    mpf_words_add(D->vector, brick, 1, move, width);
    mpf_words_add(D->vector + width, brick + width, 1, mpf_rowset_row(&M->image, kind),
                  M->image.width);
    return 1;
}

static void advance(dealer *D)
{
    const mpf_rowset spent = D->now;
    D->now = D->next;
    D->next = spent;
    mpf_rowset_reset(&D->next, D->now.width);
}

/* Adds to D->next the element with D->vector in place of its brick at `place`. */
static mpf_error replace_brick(dealer *D, const slong *element, slong place)
{
    slong number = 0;
    mpf_error err = mpf_rowset_add(D->brick, &number, D->vector, D->ctx);
    if (err != MPF_OK)
        return err;
    memcpy(D->element, element, (size_t)D->most * sizeof *element);
    for (; place > 0 && D->element[place - 1] < number; place--)
        D->element[place] = D->element[place - 1];
    for (; place + 1 < D->most && D->element[place + 1] > number; place++)
        D->element[place] = D->element[place + 1];
    D->element[place] = number;
    return mpf_rowset_add(&D->next, NULL, D->element, D->ctx);
}

/* Gives each element of D->now one more move of this kind, in every way. */
static mpf_error deal(dealer *D, slong kind)
{
    mpf_error err = MPF_OK;
    for (slong i = 0; i < D->now.rows; i++) {
        const slong *element = mpf_rowset_row(&D->now, i);
        MPF_TRY(mpf_poll(D->ctx));
        for (slong place = 0; place < D->most; place++) {
            if (place > 0 && element[place] == element[place - 1])
                continue;
            for (slong h = D->moves->first[kind]; h < D->moves->first[kind + 1]; h++)
                if (add_move(D, mpf_rowset_row(D->brick, element[place]), kind, h))
                    MPF_TRY(replace_brick(D, element, place));
        }
    }
    advance(D);
done:
    return err;
}

/* Starts D->now as the zero vector of this width. */
static mpf_error restart(dealer *D, slong width, slong *room)
{
    mpf_rowset_reset(&D->now, width);
    mpf_rowset_reset(&D->next, width);
    memset(room, 0, (size_t)width * sizeof *room);
    return mpf_rowset_add(&D->now, NULL, room, D->ctx);
}

/* Fills D->below[number], if it is still empty: the conformal sums of moves within that brick. */
static mpf_error find_below(dealer *D, slong number)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = D->ctx;
    const mpf_moves *M = D->moves;
    const slong *brick = mpf_rowset_row(D->brick, number);
    MPF_RESERVE(D->below, D->below_alloc, number + 1);
    mpf_rowset *S = D->below + number;
    if (S->rows > 0)
        goto done;
    mpf_rowset_reset(S, D->brick->width);
    MPF_TRY(mpf_rowset_add(S, NULL, mpf_rowset_row(D->brick, 0), ctx));
    for (slong kind = 0; kind < M->image.rows; kind++)
        for (slong h = M->first[kind]; h < M->first[kind + 1]; h++) {
            if (!mpf_words_below(mpf_rowset_row(&M->move, h), brick, M->move.width))
                continue;
            MPF_TRY(mpf_poll(ctx));
            for (slong i = 0; i < S->rows; i++)
                if (add_move(D, mpf_rowset_row(S, i), kind, h) &&
                    mpf_words_below(D->vector, brick, M->move.width))
                    MPF_TRY(mpf_rowset_add(S, NULL, D->vector, ctx));
        }
done:
    return err;
}

/* D->now holds the sums of images of one vector below each brick so far, each followed by whether
 * anything was taken and whether anything was left. Takes in one more brick. */
static mpf_error sum_below(dealer *D, slong number)
{
    mpf_error err = MPF_OK;
    const slong width = D->moves->move.width, length = D->moves->image.width;
    MPF_TRY(find_below(D, number));
    const mpf_rowset *S = D->below + number;
    const slong whole = mpf_rowset_find(S, mpf_rowset_row(D->brick, number));
    for (slong i = 0; i < D->now.rows; i++) {
        const slong *sum = mpf_rowset_row(&D->now, i);
        MPF_TRY(mpf_poll(D->ctx));
        for (slong u = 0; u < S->rows; u++) {
            mpf_words_add(D->vector, sum, 1, mpf_rowset_row(S, u) + width, length);
            D->vector[length] = sum[length] || u != 0;
            D->vector[length + 1] = sum[length + 1] || u != whole;
            MPF_TRY(mpf_rowset_add(&D->next, NULL, D->vector, D->ctx));
        }
    }
    advance(D);
done:
    return err;
}

/* Whether no vector of the kernel of B lies conformally between 0 and the element. */
static mpf_error check_minimal(int *minimal, dealer *D, const slong *element)
{
    mpf_error err = MPF_OK;
    const slong width = D->moves->move.width, length = D->moves->image.width;
    MPF_TRY(restart(D, length + 2, D->vector));
    for (slong k = 0; k < D->most && element[k] != 0; k++)
        MPF_TRY(sum_below(D, element[k]));
    memset(D->vector, 0, (size_t)length * sizeof *D->vector);
    for (slong k = 0; k < D->most; k++)
        mpf_words_add(D->vector, D->vector, 1, mpf_rowset_row(D->brick, element[k]) + width,
                      length);
    *minimal = 1;
    for (slong i = 0; *minimal && i < D->now.rows; i++) {
        const slong *sum = mpf_rowset_row(&D->now, i);
        *minimal = !(sum[length] && sum[length + 1] && mpf_words_below(sum, D->vector, length));
    }
done:
    return err;
}

static mpf_error deal_pattern(mpf_rowset *candidates, dealer *D, const mpf_part *kind, slong kinds)
{
    mpf_error err = MPF_OK;
    MPF_TRY(restart(D, D->most, D->element));
    for (slong a = 0; a < kinds; a++)
        for (slong copy = 0; copy < kind[a].count; copy++)
            MPF_TRY(deal(D, kind[a].index));
    for (slong i = 0; i < D->now.rows; i++)
        MPF_TRY(mpf_rowset_add(candidates, NULL, mpf_rowset_row(&D->now, i), D->ctx));
done:
    return err;
}

mpf_error mpf_orbits_build(mpf_orbits *O, const mpf_moves *M, const mpf_patterns *P, slong n,
                           mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong largest = P->count > 0 ? P->pattern[P->count - 1].size : 0;
    dealer D = {.moves = M, .brick = &O->brick, .most = FLINT_MIN(n, largest), .ctx = ctx};
    mpf_rowset candidates = {0};
    mpf_rowset_reset(&O->brick, M->move.width + M->image.width);
    mpf_rowset_reset(&O->orbit, D.most);
    mpf_rowset_reset(&candidates, D.most);
    MPF_NEW(D.element, D.most);
    MPF_NEW(D.vector, O->brick.width + 2);
    MPF_TRY(mpf_rowset_add(&O->brick, NULL, D.vector, ctx));
    for (slong i = 0; i < P->count; i++) {
        mpf_progress(ctx, "lifting pattern %ld of %ld", i + 1, P->count);
        MPF_TRY(deal_pattern(&candidates, &D, P->part + P->pattern[i].first, P->pattern[i].kinds));
    }
    for (slong i = 0; i < candidates.rows; i++) {
        int minimal = 0;
        mpf_progress(ctx, "checking lifted element %ld of %ld", i + 1, candidates.rows);
        MPF_TRY(check_minimal(&minimal, &D, mpf_rowset_row(&candidates, i)));
        if (minimal)
            MPF_TRY(mpf_rowset_add(&O->orbit, NULL, mpf_rowset_row(&candidates, i), ctx));
    }
done:
    for (slong i = 0; i < D.below_alloc; i++)
        mpf_rowset_clear(D.below + i);
    free(D.below);
    free(D.element);
    free(D.vector);
    mpf_rowset_clear(&D.now);
    mpf_rowset_clear(&D.next);
    mpf_rowset_clear(&candidates);
    return err;
}
