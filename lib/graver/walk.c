#include "graver/walk.h"

#include <flint/fmpz_vec.h>

/* How many bits longer than the starting point a step may be, where convexity is assumed. */
enum { RUNAWAY_BITS = 128 };
enum { MOST_GRAIN_BITS = 36 };

void mpf_walk_init(mpf_walk *W)
{
    *W = (mpf_walk){.culprit = -1};
    fmpq_init(&W->total);
}

void mpf_walk_clear(mpf_walk *W)
{
    const slong variables = W->program != NULL ? W->program->variables : 0;
    mpf_fmpz_free(W->point, variables);
    mpf_fmpq_free(W->term, variables);
    fmpq_clear(&W->total);
    mpf_matrix_clear(&W->ray);
    mpf_matrix_clear(&W->trace.start);
    mpf_matrix_clear(&W->trace.steps);
    mpf_matrix_clear(&W->trace.values);
    fmpz_clear(&W->moved);
}

mpf_error mpf_walk_allocate(mpf_walk *W, const mpf_program *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    W->program = P;
    MPF_NEW(W->point, P->variables);
    MPF_NEW_FMPQ(W->term, P->variables);
    MPF_TRY(mpf_matrix_zero(&W->ray, 0, P->variables, ctx));
    MPF_TRY(mpf_matrix_zero(&W->trace.start, 0, P->variables, ctx));
    MPF_TRY(mpf_matrix_zero(&W->trace.steps, 0, 1 + P->variables, ctx));
    MPF_TRY(mpf_matrix_zero(&W->trace.values, 0, 2, ctx));
done:
    return err;
}

/* The share of variable j in the objective, were it x. */
static mpf_error evaluate(fmpq_t value, mpf_walk *W, slong j, const fmpz_t x, mpf_context *ctx)
{
    const mpf_range *R = W->program->range + j;
    const mpf_convex *f = W->program->cost[j];
    const int inside = mpf_range_contains(R, x);
    mpf_error err = MPF_OK;
    mpf_change_set_word(value, 0);
    if (W->objective == MPF_VIOLATION && !inside) {
        fmpz_sub(fmpq_numref(value), x, R->has_lo && fmpz_cmp(x, &R->lo) < 0 ? &R->lo : &R->hi);
        fmpz_abs(fmpq_numref(value), fmpq_numref(value));
    } else if (!inside) {
        mpf_value_set_inf(value);
    } else if (W->objective == MPF_COST && f != NULL) {
        err = mpf_convex_evaluate(value, f, x, ctx);
    }
    if (err != MPF_OK && err != MPF_STOPPED)
        W->culprit = j;
    return err;
}

static mpf_error note_value(mpf_walk *W, mpf_context *ctx)
{
    const fmpz row[] = {W->total.den, W->total.num}; /* borrowed */
    return mpf_matrix_append(&W->trace.values, row, ctx);
}

mpf_error mpf_walk_aim(mpf_walk *W, mpf_objective objective, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_program *P = W->program;
    const slong bits = _fmpz_vec_max_bits(W->point, P->variables);
    W->objective = objective;
    W->most_bits = WORD_MAX;
    fmpq_zero(&W->total);
    for (slong j = 0; j < P->variables; j++) {
        MPF_TRY(evaluate(W->term + j, W, j, W->point + j, ctx));
        mpf_change_add(&W->total, 1, W->term + j);
        if (objective == MPF_COST && P->cost[j] != NULL && P->cost[j]->assumed &&
            !(P->range[j].has_lo && P->range[j].has_hi))
            W->most_bits = FLINT_ABS(bits) + RUNAWAY_BITS;
    }
    if (objective == MPF_COST && W->trace.kept > 0) {
        MPF_TRY(mpf_matrix_append(&W->trace.start, W->point, ctx));
        MPF_TRY(note_value(W, ctx));
    }
done:
    return err;
}

int mpf_walk_is_done(const mpf_walk *W)
{
    return W->objective == MPF_VIOLATION ? fmpq_is_zero(&W->total) : W->ray.rows > 0;
}

slong mpf_walk_grain(const mpf_walk *W)
{
    fmpz_t common = {1};
    int known = W->objective != MPF_RECESSION;
    for (slong j = 0; known && W->objective == MPF_COST && j < W->program->variables; j++) {
        const mpf_convex *f = W->program->cost[j];
        if (f == NULL)
            continue;
        fmpz_lcm(common, common, &f->denominator);
        known = !fmpz_is_zero(common) && fmpz_bits(common) <= MOST_GRAIN_BITS;
    }
    const slong grain = known ? fmpz_get_si(common) : 0;
    fmpz_clear(common);
    return grain;
}

slong mpf_walk_exponent(const mpf_walk *W)
{
    slong bits = 1;
    for (slong j = 0; j < mpf_nfold_link(&W->program->shape, 0); j++) {
        bits = FLINT_MAX(bits, (slong)fmpz_bits(W->point + j));
        if (W->objective == MPF_VIOLATION)
            bits = FLINT_MAX(bits, (slong)fmpz_bits(fmpq_numref(W->term + j)));
    }
    return W->objective == MPF_RECESSION ? 0 : bits - 1;
}

static void recession_change(fmpq_t change, const mpf_program *P, slong j, const fmpz_t shift)
{
    const int up = fmpz_sgn(shift) > 0;
    const mpf_convex *f = P->cost[j];
    if (up ? P->range[j].has_hi : P->range[j].has_lo)
        mpf_value_set_inf(change);
    else if (f == NULL)
        fmpq_zero(change);
    else
        fmpq_set(change, up ? &f->far_up : &f->far_down);
    if (mpf_value_is_inf(change))
        return;
    fmpq_mul_fmpz(change, change, shift);
    if (!up)
        fmpq_neg(change, change);
}

mpf_error mpf_walk_change(fmpq_t change, mpf_walk *W, slong j, const fmpz_t shift, mpf_context *ctx)
{
    if (W->objective == MPF_RECESSION) {
        recession_change(change, W->program, j, shift);
        return MPF_OK;
    }
    fmpz_add(&W->moved, W->point + j, shift);
    mpf_error err = evaluate(change, W, j, &W->moved, ctx);
    if (err == MPF_OK)
        mpf_change_add(change, -1, W->term + j);
    return err;
}

mpf_error mpf_walk_measure(fmpq_t change, mpf_walk *W, const mpf_direction *g, const fmpz_t length,
                           mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_t shift = {0};
    fmpq_t part;
    fmpq_init(part);
    mpf_change_set_word(change, 0);
    for (slong i = 0; i < g->count && !mpf_value_is_inf(change); i++) {
        fmpz_mul(shift, length, g->entry + i);
        MPF_TRY(mpf_walk_change(part, W, g->index[i], shift, ctx));
        mpf_change_add(change, 1, part);
    }
done:
    fmpz_clear(shift);
    fmpq_clear(part);
    return err;
}

static mpf_error check_length(const mpf_walk *W, const fmpz_t length, mpf_context *ctx)
{
    if ((slong)fmpz_bits(length) > W->most_bits)
        return mpf_fail(ctx, MPF_ETOOLARGE,
                        "The cost still falls after a step of 2^%ld. The program may be unbounded, "
                        "which can be decided for piecewise polynomial costs only.",
                        W->most_bits);
    return mpf_poll(ctx);
}

/* The best length is less than `stride` away from the best so far. The stride doubles while that
 * helps, and then halves, trying both sides. */
mpf_error mpf_walk_line_search(fmpz_t length, fmpq_t change, mpf_walk *W, const mpf_direction *g,
                               mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_t unit = {0}, stride = {0}, tried = {0};
    fmpq_t other;
    fmpq_init(other);
    fmpz_set(unit, length);
    while (W->objective != MPF_RECESSION) {
        MPF_TRY(check_length(W, length, ctx));
        fmpz_mul_2exp(tried, length, 1);
        MPF_TRY(mpf_walk_measure(other, W, g, tried, ctx));
        if (!mpf_change_less(other, change))
            break;
        fmpz_swap(length, tried);
        fmpq_swap(change, other);
    }
    for (fmpz_set(stride, length); !fmpz_equal(stride, unit);) {
        MPF_TRY(mpf_poll(ctx));
        fmpz_tdiv_q_2exp(stride, stride, 1);
        fmpz_sub(tried, length, stride);
        MPF_TRY(mpf_walk_measure(other, W, g, tried, ctx));
        int better = !mpf_change_less(change, other);
        if (!better) {
            fmpz_add(tried, length, stride);
            MPF_TRY(mpf_walk_measure(other, W, g, tried, ctx));
            better = mpf_change_less(other, change);
        }
        if (better) {
            fmpz_swap(length, tried);
            fmpq_swap(change, other);
        }
    }
done:
    fmpz_clear(unit);
    fmpz_clear(stride);
    fmpz_clear(tried);
    fmpq_clear(other);
    return err;
}

/* Appends g to M, in its last columns, with the sign of `length`. */
static mpf_error note_direction(mpf_matrix *M, slong offset, const mpf_direction *g,
                                const fmpz_t length, mpf_context *ctx)
{
    mpf_error err = mpf_matrix_append(M, NULL, ctx);
    for (slong i = 0; err == MPF_OK && i < g->count; i++)
        fmpz_mul_si(mpf_matrix_row(M, M->rows - 1) + offset + g->index[i], g->entry + i,
                    fmpz_sgn(length));
    return err;
}

mpf_error mpf_walk_step(mpf_walk *W, const mpf_direction *g, const fmpz_t length, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_trace *T = &W->trace;
    fmpq *term = NULL;
    if (W->objective == MPF_RECESSION)
        return note_direction(&W->ray, 0, g, length, ctx);
    /* Evaluation may be interrupted, so nothing changes before it is over. */
    MPF_NEW_FMPQ(term, g->count);
    for (slong i = 0; i < g->count; i++) {
        fmpz_set(&W->moved, W->point + g->index[i]);
        fmpz_addmul(&W->moved, length, g->entry + i);
        MPF_TRY(evaluate(term + i, W, g->index[i], &W->moved, ctx));
    }
    for (slong i = 0; i < g->count; i++) {
        const slong j = g->index[i];
        fmpz_addmul(W->point + j, length, g->entry + i);
        mpf_change_add(&W->total, -1, W->term + j);
        mpf_change_add(&W->total, 1, term + i);
        fmpq_swap(W->term + j, term + i);
    }
    if (W->objective == MPF_COST && T->count++ < T->kept) {
        MPF_TRY(note_direction(&T->steps, 1, g, length, ctx));
        fmpz_abs(mpf_matrix_row(&T->steps, T->steps.rows - 1), length);
        MPF_TRY(note_value(W, ctx));
    }
    if (W->objective == MPF_COST)
        mpf_progress(ctx, "%ld steps, cost about %.10g", T->count, fmpq_get_d(&W->total));
    else
        mpf_progress(ctx, "seeking a feasible point, %.10g away", fmpq_get_d(&W->total));
done:
    mpf_fmpq_free(term, g->count);
    return err;
}
