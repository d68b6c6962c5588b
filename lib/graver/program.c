#include "graver/program.h"

#include <flint/fmpz_vec.h>

void mpf_program_clear(mpf_program *P)
{
    mpf_nfold_clear(&P->shape);
    mpf_fmpz_free(P->b, P->equations);
    for (slong j = 0; P->range != NULL && j < P->variables; j++)
        mpf_range_clear(P->range + j);
    free(P->range);
    free((void *)P->cost);
    *P = (mpf_program){0};
}

mpf_error mpf_program_allocate(mpf_program *P, slong n, slong t, const slong rows[4],
                               mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_TRY(mpf_nfold_zero(&P->shape, n, t, rows, ctx));
    P->equations = rows[0] + n * rows[1];
    P->variables = mpf_nfold_variables(&P->shape);
    MPF_NEW(P->b, P->equations);
    MPF_NEW(P->range, P->variables);
    MPF_NEW(P->cost, P->variables);
done:
    return err;
}

/* Adds to `sum` the range of the weighted sum of `count` variables. */
static void add_ranges(mpf_range *sum, const fmpz *weight, const mpf_range *range, slong count)
{
    for (slong j = 0; j < count; j++) {
        if (fmpz_is_zero(weight + j))
            continue;
        const int rising = fmpz_sgn(weight + j) > 0;
        sum->has_lo &= rising ? range[j].has_lo : range[j].has_hi;
        sum->has_hi &= rising ? range[j].has_hi : range[j].has_lo;
        fmpz_addmul(&sum->lo, weight + j, rising ? &range[j].lo : &range[j].hi);
        fmpz_addmul(&sum->hi, weight + j, rising ? &range[j].hi : &range[j].lo);
    }
}

void mpf_program_implied_range(mpf_range *R, const mpf_program *P, slong j)
{
    const mpf_nfold *N = &P->shape;
    const slong t = N->A2.columns, link = j - mpf_nfold_link(N, 0), own = link - N->W1.rows;
    mpf_range sum = {.has_lo = 1, .has_hi = 1};
    mpf_range_narrow(R, mpf_range_lo(P->range + j), mpf_range_hi(P->range + j));
    if (link < 0)
        return;
    if (own >= 0)
        add_ranges(&sum, mpf_matrix_row(&N->W2, own % N->W2.rows), P->range + own / N->W2.rows * t,
                   t);
    for (slong k = 0; own < 0 && k < N->n; k++)
        add_ranges(&sum, mpf_matrix_row(&N->W1, link), P->range + k * t, t);
    mpf_range_narrow(R, R->has_lo ? NULL : mpf_range_lo(&sum),
                     R->has_hi ? NULL : mpf_range_hi(&sum));
    mpf_range_clear(&sum);
}

void mpf_program_set_cost(mpf_program *P, slong j, const mpf_convex *f)
{
    P->cost[j] = f;
    mpf_range_narrow(P->range + j, mpf_range_lo(&f->domain), mpf_range_hi(&f->domain));
}

mpf_error mpf_program_check(slong *culprit, const mpf_program *P, const fmpz *point,
                            mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_nfold *N = &P->shape;
    const slong flows = mpf_nfold_link(N, 0);
    fmpz *left = NULL, *extended = NULL;
    MPF_NEW(left, P->equations);
    MPF_NEW(extended, P->variables);
    for (slong k = 0; k < N->n; k++) {
        const fmpz *x = point + mpf_nfold_variable(N, k, 0);
        mpf_matrix_addmul(left, &N->A1, x);
        mpf_matrix_addmul(left + N->A1.rows + k * N->A2.rows, &N->A2, x);
    }
    for (slong i = 0; i < P->equations; i++)
        if (!fmpz_equal(left + i, P->b + i))
            MPF_FAIL(MPF_EINPUT, "Equation %ld gives %s instead of %s.", i + 1,
                     mpf_show(left + i).text, mpf_show(P->b + i).text);
    _fmpz_vec_set(extended, point, flows);
    mpf_nfold_extend(extended, N);
    for (slong j = 0; j < P->variables; j++)
        if (!fmpz_equal(extended + j, point + j) || !mpf_range_contains(P->range + j, point + j)) {
            *culprit = j;
            MPF_FAIL(MPF_EINPUT, "The value %s is beyond its bounds, or has infinite cost.",
                     mpf_show(extended + j).text);
        }
done:
    mpf_fmpz_free(left, P->equations);
    mpf_fmpz_free(extended, P->variables);
    return err;
}

static int is_fixed(const mpf_range *R)
{
    return R->has_lo && R->has_hi && fmpz_equal(&R->lo, &R->hi);
}

static int is_fixed_in_all_bricks(const mpf_program *P, slong j)
{
    for (slong k = 0; k < P->shape.n; k++)
        if (!is_fixed(P->range + mpf_nfold_variable(&P->shape, k, j)))
            return 0;
    return 1;
}

/* Appends `count` rows to the one-column matrix b. */
static mpf_error append_entries(mpf_matrix *b, const fmpz *entry, slong count, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong i = 0; err == MPF_OK && i < count; i++)
        err = mpf_matrix_append(b, entry + i, ctx);
    return err;
}

static mpf_error pin_links(mpf_nfold *N, mpf_matrix *b, const mpf_program *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_TRY(append_entries(b, P->b, N->A1.rows, ctx));
    for (slong i = 0; i < N->W1.rows; i++) {
        const mpf_range *R = P->range + mpf_nfold_link(N, i);
        if (is_fixed(R)) {
            MPF_TRY(mpf_matrix_append(&N->A1, mpf_matrix_row(&N->W1, i), ctx));
            MPF_TRY(mpf_matrix_append(b, &R->lo, ctx));
        }
    }
done:
    return err;
}

static mpf_error pin_bricks(mpf_nfold *N, mpf_matrix *b, const mpf_program *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong t = N->A2.columns, s = N->A2.rows;
    slong *fixed = NULL, count = 0;
    MPF_NEW(fixed, mpf_nfold_width(N));
    for (slong j = 0; j < mpf_nfold_width(N); j++) {
        if (!is_fixed_in_all_bricks(P, j))
            continue;
        fixed[count++] = j;
        MPF_TRY(mpf_matrix_append(&N->A2, j < t ? NULL : mpf_matrix_row(&N->W2, j - t), ctx));
        if (j < t)
            fmpz_one(mpf_matrix_row(&N->A2, N->A2.rows - 1) + j);
    }
    for (slong k = 0; k < N->n; k++) {
        MPF_TRY(append_entries(b, P->b + P->shape.A1.rows + k * s, s, ctx));
        for (slong i = 0; i < count; i++)
            MPF_TRY(mpf_matrix_append(b, &P->range[mpf_nfold_variable(N, k, fixed[i])].lo, ctx));
    }
done:
    free(fixed);
    return err;
}

mpf_error mpf_program_pin(mpf_nfold *N, mpf_matrix *b, const mpf_program *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    N->n = P->shape.n;
    MPF_TRY(mpf_matrix_set(&N->A1, &P->shape.A1, ctx));
    MPF_TRY(mpf_matrix_set(&N->A2, &P->shape.A2, ctx));
    MPF_TRY(mpf_matrix_set(&N->W1, &P->shape.W1, ctx));
    MPF_TRY(mpf_matrix_set(&N->W2, &P->shape.W2, ctx));
    MPF_TRY(mpf_matrix_zero(b, 0, 1, ctx));
    MPF_TRY(pin_links(N, b, P, ctx));
    MPF_TRY(pin_bricks(N, b, P, ctx));
done:
    return err;
}
