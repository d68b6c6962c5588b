#include "graver/pool.h"

#include <string.h>

enum { MOST_MOVES = 8 };

void mpf_pool_clear(mpf_pool *P)
{
    for (slong c = 0; c < P->alloc; c++) {
        fmpq_clear(&P->column[c].cost);
        fmpq_clear(&P->column[c].reduced);
    }
    if (P->moves != NULL) {
        mpf_fmpq_free(P->change, P->moves->shift.rows);
        mpf_fmpq_free(P->toll, P->moves->image.rows);
    }
    mpf_fmpq_free(P->base, P->width);
    mpf_fmpz_free(P->price, P->rows);
    mpf_rowset_clear(&P->vector);
    free(P->column);
    free(P->lo);
    free(P->hi);
    free(P->best);
    free(P->here);
    free(P->step);
    *P = (mpf_pool){0};
}

/* The shift from x to `end`, or `none` if there is no end or it is far away. */
static slong shift_to(const fmpz *end, const fmpz_t x, slong none)
{
    fmpz_t shift = {0};
    if (end != NULL)
        fmpz_sub(shift, end, x);
    const slong word = end != NULL && fmpz_fits_si(shift) ? fmpz_get_si(shift) : none;
    fmpz_clear(shift);
    return word;
}

/* Only feasible points are of interest, so the box need hold no others but the walk's own. */
static void fit_box(mpf_pool *P)
{
    const mpf_walk *W = P->walk;
    for (slong j = 0; j < W->program->variables; j++) {
        const slong lo = shift_to(mpf_range_lo(W->program->range + j), W->point + j, WORD_MIN);
        const slong hi = shift_to(mpf_range_hi(W->program->range + j), W->point + j, WORD_MAX);
        P->lo[j] = FLINT_MIN(lo, 0);
        P->hi[j] = FLINT_MAX(hi, 0);
    }
}

mpf_error mpf_pool_allocate(mpf_pool *P, mpf_walk *W, const mpf_moves *M, const fmpq *price,
                            mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_nfold *N = &W->program->shape;
    const slong grain = mpf_walk_grain(W), variables = W->program->variables;
    *P = (mpf_pool){.walk = W,
                    .moves = M,
                    .blocks = N->n + N->W1.rows,
                    .width = M->move.width,
                    .rows = M->image.width,
                    .unit = MPF_PRICE_GRID * FLINT_MAX(grain, 1),
                    .grained = grain > 0};
    mpf_rowset_reset(&P->vector, 1 + P->width + P->rows);
    MPF_NEW(P->price, P->rows);
    MPF_NEW(P->lo, variables);
    MPF_NEW(P->hi, variables);
    MPF_NEW(P->best, P->blocks);
    MPF_NEW(P->here, P->vector.width);
    MPF_NEW(P->step, P->vector.width);
    MPF_NEW_FMPQ(P->base, P->width);
    MPF_NEW_FMPQ(P->change, M->shift.rows);
    MPF_NEW_FMPQ(P->toll, M->image.rows);
    fit_box(P);
    for (slong i = 0; i < P->rows; i++) {
        fmpz_mul_si(P->price + i, fmpq_numref(price + i), P->unit);
        fmpz_fdiv_q(P->price + i, P->price + i, fmpq_denref(price + i));
    }
done:
    return err;
}

/* Adds to `sum` the price of an image, times `sign`. */
static void add_price(fmpq_t sum, slong sign, const mpf_pool *P, const slong *image)
{
    for (slong i = 0; i < P->rows; i++) {
        const fmpq price = {P->price[i], 1}; /* borrowed */
        if (image[i] != 0)
            mpf_change_add(sum, sign * image[i], &price);
    }
}

static int is_in_box(const mpf_pool *P, slong variable, slong shift)
{
    return P->lo[variable] <= shift && shift <= P->hi[variable];
}

void mpf_pool_rate(mpf_pool *P)
{
    for (slong block = 0; block < P->blocks; block++)
        P->best[block] = -1;
    for (slong c = 0; c < P->vector.rows; c++) {
        mpf_column *column = P->column + c;
        const slong block = mpf_pool_block(P, c);
        slong *best = P->best + block;
        column->allowed = 1;
        for (slong j = 0; j < (block < P->walk->program->shape.n ? P->width : 1); j++)
            column->allowed &=
                is_in_box(P, mpf_pool_variable(P, block, j), mpf_pool_shift(P, c)[j]);
        mpf_change_set(&column->reduced, &column->cost);
        add_price(&column->reduced, -1, P, mpf_pool_image(P, c));
        if (column->allowed &&
            (*best < 0 || mpf_change_less(&column->reduced, &P->column[*best].reduced)))
            *best = c;
    }
}

/* The true cost of shifting variable j of the block in hand; infinite outside the box. */
static mpf_error shift_cost(fmpq_t cost, mpf_pool *P, slong j, slong shift, mpf_context *ctx)
{
    const slong variable = mpf_pool_variable(P, P->here[0], j);
    const fmpz amount = shift;
    if (!is_in_box(P, variable, shift))
        mpf_value_set_inf(cost);
    else if (shift == 0)
        mpf_change_set_word(cost, 0);
    else
        return mpf_walk_change(cost, P->walk, variable, &amount, ctx);
    return MPF_OK;
}

/* Lowers `gain` to the least reduced cost of a move from P->here, and puts that move in P->step. */
static mpf_error best_brick_move(fmpq_t gain, mpf_pool *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_moves *M = P->moves;
    const slong *at = P->here + 1, *use = M->uses;
    fmpq_t sum;
    fmpq_init(sum);
    for (slong j = 0; j < P->width; j++)
        MPF_TRY(shift_cost(P->base + j, P, j, at[j], ctx));
    for (slong i = 0; i < M->shift.rows; i++) {
        const slong *shift = mpf_rowset_row(&M->shift, i);
        MPF_TRY(shift_cost(sum, P, shift[0], at[shift[0]] + shift[1], ctx));
        mpf_change_add(sum, -1, P->base + shift[0]);
        mpf_change_set_word(P->change + i, 0);
        mpf_change_add(P->change + i, P->unit, sum);
    }
    for (slong kind = 0; kind < M->image.rows; kind++)
        for (slong h = M->first[kind]; h < M->first[kind + 1]; h++, use++) {
            for (mpf_change_set(sum, P->toll + kind); *use >= 0; use++)
                mpf_change_add(sum, 1, P->change + *use);
            if (!mpf_change_less(sum, gain))
                continue;
            fmpq_swap(gain, sum);
            memcpy(P->step + 1, mpf_rowset_row(&M->move, h), (size_t)P->width * sizeof(slong));
            memcpy(P->step + 1 + P->width, mpf_rowset_row(&M->image, kind),
                   (size_t)P->rows * sizeof(slong));
        }
done:
    fmpq_clear(sum);
    return err;
}

/* The same for a link, whose moves are -1 and 1. */
static mpf_error best_link_move(fmpq_t gain, mpf_pool *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong row = P->moves->equations + P->here[0] - P->walk->program->shape.n;
    slong *image = P->step + 1 + P->width;
    fmpq_t change, sum;
    fmpq_init(change);
    fmpq_init(sum);
    memset(P->step, 0, (size_t)P->vector.width * sizeof *P->step);
    MPF_TRY(shift_cost(P->base, P, 0, P->here[1], ctx));
    for (slong sign = -1; sign <= 1 && fmpq_is_zero(gain); sign += 2) {
        P->step[1] = sign;
        image[row] = -sign;
        MPF_TRY(shift_cost(change, P, 0, P->here[1] + sign, ctx));
        mpf_change_add(change, -1, P->base);
        mpf_change_set_word(sum, 0);
        add_price(sum, -1, P, image);
        mpf_change_add(sum, P->unit, change);
        if (mpf_change_less(sum, gain))
            fmpq_swap(gain, sum);
    }
done:
    fmpq_clear(change);
    fmpq_clear(sum);
    return err;
}

/* Makes P->here a column. */
static mpf_error keep_column(mpf_pool *P, const fmpq_t reduced, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong c = 0;
    MPF_RESERVE(P->column, P->alloc, P->vector.rows + 1);
    MPF_TRY(mpf_rowset_add(&P->vector, &c, P->here, ctx));
    mpf_change_set(&P->column[c].cost, reduced);
    add_price(&P->column[c].cost, 1, P, mpf_pool_image(P, c));
done:
    return err;
}

/* Sets `reduced` to the least that the block reaches. */
static mpf_error respond(fmpq_t reduced, int *settled, mpf_pool *P, slong block, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong best = P->best[block];
    slong moves = 0;
    fmpq_t gain;
    fmpq_init(gain);
    memset(P->here, 0, (size_t)P->vector.width * sizeof *P->here);
    P->here[0] = block;
    mpf_change_set_word(reduced, 0);
    if (best >= 0) {
        memcpy(P->here, mpf_rowset_row(&P->vector, best), (size_t)P->vector.width * sizeof(slong));
        mpf_change_set(reduced, &P->column[best].reduced);
    }
    for (; moves < MOST_MOVES; moves++) {
        mpf_change_set_word(gain, 0);
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(block < P->walk->program->shape.n ? best_brick_move(gain, P, ctx)
                                                  : best_link_move(gain, P, ctx));
        if (fmpq_is_zero(gain))
            break;
        if (best < 0 && moves == 0)
            MPF_TRY(keep_column(P, reduced, ctx));
        mpf_words_add(P->here, P->here, 1, P->step, P->vector.width);
        mpf_change_add(reduced, 1, gain);
    }
    *settled &= moves < MOST_MOVES;
    if (moves > 0)
        MPF_TRY(keep_column(P, reduced, ctx));
done:
    fmpq_clear(gain);
    return err;
}

mpf_error mpf_pool_respond(fmpq_t bound, int *settled, mpf_pool *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpq_t reduced;
    fmpq_init(reduced);
    mpf_pool_rate(P);
    for (slong kind = 0; kind < P->moves->image.rows; kind++) {
        mpf_change_set_word(P->toll + kind, 0);
        add_price(P->toll + kind, -1, P, mpf_rowset_row(&P->moves->image, kind));
    }
    fmpq_zero(bound);
    *settled = 1;
    for (slong block = 0; block < P->blocks; block++) {
        MPF_TRY(respond(reduced, settled, P, block, ctx));
        mpf_change_add(bound, 1, reduced);
    }
done:
    fmpq_clear(reduced);
    return err;
}
