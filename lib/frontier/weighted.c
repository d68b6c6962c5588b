#include "frontier/weighted.h"

#include <flint/fmpz_vec.h>

mpf_error mpf_weighted_init(mpf_weighted *W, const mpf_linear *L, int as_network, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpq *scale = NULL;
    W->criteria = L->criteria;
    W->columns = L->columns;
    fmpz_one(W->unit);
    for (slong k = 0; k < L->C.count; k++)
        mpf_cover_denominators(W->unit, &L->C.entry[k].value, 1);
    MPF_NEW_FMPQ(scale, L->criteria);
    for (slong i = 0; i < L->criteria; i++)
        fmpz_mul_si(fmpq_numref(scale + i), W->unit, L->maximise ? -1 : 1);
    MPF_TRY(mpf_columns_append(&W->C, &L->C, L->columns, scale, ctx));
    MPF_TRY(mpf_exact_lp_init_linear(&W->lp, L, ctx));
    if (as_network)
        err = mpf_networks_init(&W->networks, &W->lp, ctx);
done:
    mpf_fmpq_free(scale, L->criteria);
    return err;
}

void mpf_weighted_clear(mpf_weighted *W)
{
    mpf_exact_lp_clear(&W->lp);
    mpf_networks_clear(&W->networks);
    mpf_columns_clear(&W->C);
    fmpz_zero(W->unit);
}

mpf_error mpf_weighted_solve(mpf_exact_lp_outcome *outcome, mpf_weighted *W, const fmpz *weights,
                             mpf_context *ctx)
{
    fmpz reduced[MPF_MAX_CRITERIA] = {0};
    _fmpz_vec_set(reduced, weights, W->criteria);
    mpf_make_primitive(reduced, W->criteria);
    for (slong j = 0; j < W->columns; j++) {
        fmpz *cost = &W->lp.variable[W->lp.rows + j].cost;
        fmpz_zero(cost);
        mpf_columns_dot(cost, &W->C, j, reduced);
    }
    _fmpz_vec_zero(reduced, W->criteria);
    if (W->networks.parts > 0)
        return mpf_networks_solve(outcome, &W->networks, &W->lp, ctx);
    return mpf_exact_lp_solve(outcome, &W->lp, ctx);
}

static void apply_criteria(fmpz *y, const fmpz *x, const mpf_weighted *W)
{
    fmpz_mul(y, x, W->unit);
    _fmpz_vec_zero(y + 1, W->criteria);
    for (slong j = 0; j < W->columns; j++)
        mpf_columns_addmul(y + 1, &W->C, j, x + 1 + j);
}

void mpf_weighted_point(fmpz *y, fmpz *x, const mpf_weighted *W)
{
    if (W->networks.parts > 0)
        mpf_networks_solution(x, &W->networks, &W->lp);
    else
        mpf_exact_lp_solution(x, &W->lp);
    mpf_make_primitive(x, 1 + W->columns);
    apply_criteria(y, x, W);
    mpf_make_primitive(y, 1 + W->criteria);
}

mpf_error mpf_weighted_ray(fmpz *y, fmpz *x, const mpf_weighted *W, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (W->networks.parts > 0)
        MPF_TRY(mpf_networks_direction(x, &W->networks, &W->lp, ctx));
    else
        mpf_exact_lp_direction(x, &W->lp);
    apply_criteria(y, x, W);
    _fmpz_vec_content(x, y + 1, W->criteria);
    _fmpz_vec_scalar_mul_fmpz(x + 1, x + 1, W->columns, W->unit);
    mpf_make_primitive(x, 1 + W->columns);
    mpf_make_primitive(y, 1 + W->criteria);
done:
    return err;
}
