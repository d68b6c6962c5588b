#include "graver/descent.h"
#include "graver/circuit.h"
#include "graver/placement.h"

#include <flint/fmpz_vec.h>
#include <string.h>

enum {
    CACHED = 4,           /* the costs of link entries up to this size are kept during a search */
    MOST_CIRCUIT = 30,    /* the most moves in a pattern that the linear program proposes */
    STEPS_PER_SCALE = 4,  /* per variable; after more, the scale was too fine and goes up */
    RISE = 4,             /* by so many bits */
    MOST_BLIND_RISES = 64 /* with incomplete patterns, which may be what makes the going slow */
};

typedef struct {
    mpf_walk *walk;
    const mpf_nfold *shape;
    const mpf_moves *moves;
    mpf_patterns *patterns;
    mpf_ranking ranking;
    mpf_placer placer;
    fmpq *link;       /* 2 CACHED + 1 per link: its changes by -CACHED .. CACHED */
    char *link_known; /* which of those are up to date */
    fmpq gain;        /* the change by the best step so far, or 0 */
    slong chosen;     /* its pattern */
    mpf_choice *move; /* and its moves, brick by brick */
    slong move_alloc;
    mpf_direction direction; /* with room for every variable */
    fmpq *price;
    mpf_context *ctx;
} descent;

/* Adds to `sum` what changing link i by `amount` times the scale costs. */
static mpf_error add_link_change(fmpq_t sum, descent *D, slong i, slong amount)
{
    const int cached = FLINT_ABS(amount) <= CACHED;
    const slong at = i * (2 * CACHED + 1) + CACHED + (cached ? amount : 0);
    mpf_error err = MPF_OK;
    if (!D->link_known[at])
        err = mpf_ranking_change(D->link + at, &D->ranking, mpf_nfold_link(D->shape, i), amount,
                                 D->ctx);
    D->link_known[at] = (char)cached;
    if (err == MPF_OK)
        mpf_change_add(sum, 1, D->link + at);
    return err;
}

/* No placement of the pattern costs less than `bound`. */
static mpf_error bound_pattern(fmpq_t bound, descent *D, const mpf_pattern *pattern)
{
    mpf_error err = MPF_OK;
    const mpf_part *part = D->patterns->part + pattern->first;
    mpf_change_set_word(bound, 0);
    for (slong a = pattern->kinds; a < pattern->kinds + pattern->links; a++) {
        MPF_TRY(add_link_change(bound, D, part[a].index, part[a].count));
        if (mpf_value_is_inf(bound))
            goto done;
    }
    for (slong a = 0; a < pattern->kinds; a++)
        mpf_change_add(bound, part[a].count, mpf_ranking_least(&D->ranking, part[a].index));
done:
    return err;
}

/* Makes pattern i the chosen one, if it has a placement that beats the best so far. */
static mpf_error try_pattern(descent *D, slong i)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = D->ctx;
    const mpf_pattern *pattern = D->patterns->pattern + i;
    slong last = -1;
    fmpq_t bound, excess;
    fmpq_init(bound);
    fmpq_init(excess);
    MPF_TRY(bound_pattern(bound, D, pattern));
    if (!mpf_change_less(bound, &D->gain))
        goto done;
    mpf_change_set(excess, &D->gain);
    mpf_change_add(excess, -1, bound);
    MPF_TRY(mpf_place_pattern(&last, excess, &D->placer, &D->ranking,
                              D->patterns->part + pattern->first, pattern, ctx));
    if (last < 0)
        goto done;
    MPF_RESERVE(D->move, D->move_alloc, pattern->size);
    for (slong m = 0; last >= 0; last = D->move[m++].previous)
        D->move[m] = D->placer.choice[last];
    mpf_change_add(bound, 1, excess);
    fmpq_swap(&D->gain, bound);
    D->chosen = i;
done:
    fmpq_clear(bound);
    fmpq_clear(excess);
    return err;
}

static mpf_error try_listed_patterns(descent *D)
{
    mpf_error err = MPF_OK;
    const mpf_pattern *pattern = D->patterns->pattern;
    memset(D->link_known, 0, (size_t)D->shape->W1.rows * (2 * CACHED + 1));
    fmpq_zero(&D->gain);
    D->chosen = -1;
    for (slong i = 0; err == MPF_OK && i < D->patterns->count; i++) {
        if (D->chosen >= 0 && pattern[i].size > pattern[D->chosen].size)
            break;
        err = try_pattern(D, i);
    }
    return err;
}

/* Tries the kinds' share of a circuit, unless it is too long, and lists it if it helps. */
static mpf_error try_circuit(descent *D, const fmpz *circuit)
{
    mpf_part kind[MOST_CIRCUIT];
    slong kinds = 0, size = 0;
    for (slong d = 0; d < D->ranking.kinds; d++) {
        if (fmpz_cmp_si(circuit + d, MOST_CIRCUIT - size) > 0)
            return MPF_OK;
        if (!fmpz_is_zero(circuit + d))
            kind[kinds++] = (mpf_part){d, fmpz_get_si(circuit + d)};
        size += fmpz_get_si(circuit + d);
    }
    mpf_patterns *P = D->patterns;
    mpf_error err = mpf_patterns_append(P, D->moves, kind, kinds, D->ctx);
    if (err != MPF_OK)
        return err;
    err = try_pattern(D, P->count - 1);
    if (D->chosen < 0)
        P->parts = P->pattern[--P->count].first;
    return err;
}

/* Any step costs at least what its moves and the unit changes of its link do, each at its least
 * cost. If no such combination is negative, even in fractions, no step helps: *priced_out. */
static mpf_error try_pricing(int *priced_out, descent *D)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = D->ctx;
    const mpf_rowset *image = &D->moves->image;
    const slong count = image->rows + 2 * D->shape->W1.rows;
    slong *columns = NULL;
    fmpq *cost = NULL;
    fmpz *circuit = NULL;
    MPF_NEW(columns, count * image->width);
    MPF_NEW_FMPQ(cost, count);
    MPF_NEW(circuit, count);
    for (slong j = 0; j < count; j++) {
        slong *column = columns + j * image->width;
        const slong link = (j - image->rows) / 2, sign = j % 2 == 0 ? 1 : -1;
        if (j < image->rows) {
            memcpy(column, mpf_rowset_row(image, j), (size_t)image->width * sizeof *column);
            fmpq_set(cost + j, mpf_ranking_least(&D->ranking, j));
        } else {
            column[D->moves->equations + link] = -sign;
            MPF_TRY(add_link_change(cost + j, D, link, sign));
        }
    }
    MPF_TRY(mpf_negative_circuit(circuit, D->price, columns, image->width, count, cost, ctx));
    *priced_out = _fmpz_vec_is_zero(circuit, image->rows);
    if (!*priced_out)
        MPF_TRY(try_circuit(D, circuit));
done:
    free(columns);
    mpf_fmpq_free(cost, count);
    mpf_fmpz_free(circuit, count);
    return err;
}

static void write_direction(descent *D, const mpf_pattern *pattern)
{
    const mpf_part *link = D->patterns->part + pattern->first + pattern->kinds;
    D->direction.count = 0;
    for (slong m = 0, end = 0; m < pattern->size; m = end) {
        while (end < pattern->size && D->move[end].brick == D->move[m].brick)
            end++;
        for (slong j = 0; j < D->moves->move.width; j++) {
            slong sum = 0;
            for (slong i = m; i < end; i++)
                sum += mpf_rowset_row(&D->moves->move, D->move[i].move)[j];
            mpf_direction_append(&D->direction, mpf_nfold_variable(D->shape, D->move[m].brick, j),
                                 sum);
        }
    }
    for (slong a = 0; a < pattern->links; a++)
        mpf_direction_append(&D->direction, mpf_nfold_link(D->shape, link[a].index), link[a].count);
}

static mpf_error take_chosen_step(descent *D)
{
    mpf_error err = MPF_OK;
    const mpf_pattern *pattern = D->patterns->pattern + D->chosen;
    fmpz_t length = {0};
    fmpz_set(length, &D->ranking.scale);
    write_direction(D, pattern);
    MPF_TRY(mpf_walk_line_search(length, &D->gain, D->walk, &D->direction, D->ctx));
    MPF_TRY(mpf_walk_step(D->walk, &D->direction, length, D->ctx));
    for (slong m = 0; m < pattern->size; m++)
        if (m == 0 || D->move[m].brick != D->move[m - 1].brick)
            MPF_TRY(mpf_ranking_update(&D->ranking, D->move[m].brick, D->ctx));
done:
    fmpz_clear(length);
    return err;
}

typedef enum { SETTLED, STUCK, CRAWLING } ending;

/* Steps at one scale. It is SETTLED if no step at that scale helps. */
static mpf_error descend_at(ending *end, descent *D, slong exponent)
{
    mpf_error err = MPF_OK;
    MPF_TRY(mpf_ranking_rescale(&D->ranking, exponent, D->ctx));
    *end = CRAWLING;
    for (slong steps = 0; steps <= STEPS_PER_SCALE * D->walk->program->variables; steps++) {
        int settled = D->patterns->complete;
        MPF_TRY(try_listed_patterns(D));
        if (D->chosen < 0 && !settled)
            MPF_TRY(try_pricing(&settled, D));
        if (D->chosen >= 0)
            MPF_TRY(take_chosen_step(D));
        if (D->chosen < 0 || mpf_walk_is_done(D->walk)) {
            *end = settled ? SETTLED : STUCK;
            break;
        }
    }
done:
    return err;
}

static mpf_error descend(int *proven, descent *D)
{
    mpf_error err = MPF_OK;
    ending end = STUCK;
    slong exponent = mpf_walk_exponent(D->walk), rises = 0;
    while (exponent >= 0 && !mpf_walk_is_done(D->walk)) {
        MPF_TRY(descend_at(&end, D, exponent));
        if (end == CRAWLING && !D->patterns->complete && ++rises > MOST_BLIND_RISES)
            break;
        exponent += end == CRAWLING ? RISE : -1;
    }
    *proven = end == SETTLED || mpf_walk_is_done(D->walk);
done:
    return err;
}

mpf_error mpf_augment_patterns(int *proven, fmpq *price, mpf_walk *W, const mpf_moves *M,
                               mpf_patterns *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    descent D = {.walk = W,
                 .shape = &W->program->shape,
                 .moves = M,
                 .patterns = P,
                 .price = price,
                 .ctx = ctx};
    const slong variables = W->program->variables, links = D.shape->W1.rows * (2 * CACHED + 1);
    D.placer.hasty = !P->complete;
    fmpq_init(&D.gain);
    MPF_NEW_FMPQ(D.link, links);
    MPF_NEW(D.link_known, links);
    MPF_NEW(D.direction.index, variables);
    MPF_NEW(D.direction.entry, variables);
    MPF_TRY(mpf_ranking_allocate(&D.ranking, W, M, ctx));
    MPF_TRY(descend(proven, &D));
done:
    mpf_ranking_clear(&D.ranking);
    mpf_placer_clear(&D.placer);
    mpf_fmpq_free(D.link, links);
    free(D.link_known);
    fmpq_clear(&D.gain);
    free(D.move);
    free(D.direction.index);
    mpf_fmpz_free(D.direction.entry, variables);
    return err;
}
