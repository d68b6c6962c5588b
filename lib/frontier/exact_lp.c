#include "frontier/exact_lp.h"

#include <flint/fmpz_vec.h>
#include <string.h>

mpf_error mpf_exact_lp_init(mpf_exact_lp *P, slong rows, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const fmpz minus_one = -1;
    P->rows = rows;
    fmpz_one(P->unit);
    for (slong i = 0; i < rows; i++) {
        MPF_TRY(mpf_columns_open(&P->A, ctx));
        MPF_TRY(mpf_columns_put(&P->A, i, &minus_one, ctx));
    }
    MPF_TRY(mpf_exact_lp_adopt_columns(P, ctx));
    for (slong i = 0; i < rows; i++) {
        mpf_exact_lp_set_bounds(P, i, NULL, NULL);
        P->variable[i].place = MPF_BASIC;
    }
done:
    return err;
}

void mpf_exact_lp_clear(mpf_exact_lp *P)
{
    for (slong j = 0; j < P->variables; j++) {
        fmpz_clear(P->variable[j].bound);
        fmpz_clear(P->variable[j].bound + 1);
        fmpz_clear(&P->variable[j].cost);
    }
    mpf_columns_clear(&P->A);
    free(P->variable);
    fmpz_clear(P->unit);
    free(P->basis);
    mpf_lu_clear(&P->lu);
    mpf_fmpz_free(P->value, P->rows);
    mpf_fmpz_free(P->price, P->rows);
    mpf_fmpz_free(P->edge, P->rows);
    mpf_fmpz_free(P->right, P->rows);
    fmpz_clear(P->value_unit);
    fmpz_clear(P->price_unit);
    fmpz_clear(P->edge_unit);
    mpf_glpk_clear(&P->glpk);
    free(P->row_shift);
    free(P->glpk_index);
    free(P->glpk_value);
    memset(P, 0, sizeof *P);
}

mpf_error mpf_exact_lp_adopt_columns(mpf_exact_lp *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(P->variable, P->alloc, P->A.count);
    for (; P->variables < P->A.count; P->variables++)
        P->variable[P->variables].open[1] = 1;
done:
    return err;
}

void mpf_exact_lp_set_bounds(mpf_exact_lp *P, slong j, const fmpz *lower, const fmpz *upper)
{
    mpf_exact_lp_variable *v = P->variable + j;
    const fmpz *bound[2] = {lower, upper}, zero = 0;
    for (int side = 0; side < 2; side++) {
        v->open[side] = bound[side] == NULL;
        fmpz_set(v->bound + side, bound[side] == NULL ? &zero : bound[side]);
    }
    int order = lower != NULL && upper != NULL ? fmpz_cmp(lower, upper) : -1;
    v->fixed = order == 0;
    P->crossed |= order > 0;
    if (v->place != MPF_BASIC)
        v->place = lower == NULL && upper != NULL ? MPF_AT_UPPER : MPF_AT_LOWER;
}

/* The factors that make each row's entries coprime integers; 0 for a free row, which says nothing.
 */
static void find_row_scales(fmpq *scale, const mpf_linear *L)
{
    for (slong k = 0; k < L->A.count; k++) {
        fmpq *divisor = scale + L->A.entry[k].row;
        fmpq_gcd(divisor, divisor, &L->A.entry[k].value);
    }
    for (slong i = 0; i < L->rows; i++) {
        if (mpf_value_is_inf(L->lower + i) && mpf_value_is_inf(L->upper + i))
            fmpq_zero(scale + i);
        else if (fmpq_is_zero(scale + i))
            fmpq_one(scale + i);
        else
            fmpq_inv(scale + i, scale + i);
    }
}

/* The bounds of variable j once its row, if it has one, is scaled. */
static void scale_bounds(fmpq *bound, const mpf_linear *L, const fmpq *scale, slong j)
{
    fmpq_set(bound, L->lower + j);
    fmpq_set(bound + 1, L->upper + j);
    for (int side = 0; side < 2 && j < L->rows; side++)
        if (!mpf_value_is_inf(bound + side))
            fmpq_mul(bound + side, bound + side, scale + j);
}

mpf_error mpf_exact_lp_init_linear(mpf_exact_lp *P, const mpf_linear *L, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpq *scale = NULL, *bound = NULL;
    fmpz lower = 0, upper = 0;
    MPF_NEW_FMPQ(scale, L->rows);
    MPF_NEW_FMPQ(bound, 2);
    find_row_scales(scale, L);
    MPF_TRY(mpf_exact_lp_init(P, L->rows, ctx));
    MPF_TRY(mpf_columns_append(&P->A, &L->A, L->columns, scale, ctx));
    MPF_TRY(mpf_exact_lp_adopt_columns(P, ctx));
    for (slong j = 0; j < P->variables; j++) {
        scale_bounds(bound, L, scale, j);
        mpf_cover_denominators(P->unit, bound, 2);
        MPF_TRY(mpf_poll(ctx));
    }
    for (slong j = 0; j < P->variables; j++) {
        scale_bounds(bound, L, scale, j);
        mpf_exact_lp_set_bounds(P, j, mpf_count_units(&lower, bound, P->unit),
                                mpf_count_units(&upper, bound + 1, P->unit));
        MPF_TRY(mpf_poll(ctx));
    }
done:
    mpf_fmpq_free(scale, L->rows);
    mpf_fmpq_free(bound, 2);
    fmpz_clear(&lower);
    fmpz_clear(&upper);
    return err;
}

mpf_error mpf_exact_lp_solve(mpf_exact_lp_outcome *outcome, mpf_exact_lp *P, mpf_context *ctx)
{
    mpf_error err = P->crossed ? MPF_OK : mpf_exact_lp_propose(P, ctx);
    return err != MPF_OK ? err : mpf_exact_lp_confirm(outcome, P, ctx);
}

void mpf_exact_lp_solution(fmpz *x, const mpf_exact_lp *P)
{
    fmpz_mul(x, P->unit, P->value_unit);
    for (slong j = P->rows; j < P->variables; j++) {
        const mpf_exact_lp_variable *v = P->variable + j;
        if (v->place != MPF_BASIC)
            fmpz_mul(x + 1 + j - P->rows, v->bound + v->place, P->value_unit);
    }
    for (slong i = 0; i < P->rows; i++)
        if (P->basis[i] >= P->rows)
            fmpz_set(x + 1 + P->basis[i] - P->rows, P->value + i);
}

void mpf_exact_lp_direction(fmpz *x, const mpf_exact_lp *P)
{
    slong sign = P->rising ? 1 : -1;
    _fmpz_vec_zero(x, 1 + P->variables - P->rows);
    if (P->entering >= P->rows)
        fmpz_mul_si(x + 1 + P->entering - P->rows, P->edge_unit, sign);
    for (slong i = 0; i < P->rows; i++)
        if (P->basis[i] >= P->rows)
            fmpz_mul_si(x + 1 + P->basis[i] - P->rows, P->edge + i, -sign);
}
