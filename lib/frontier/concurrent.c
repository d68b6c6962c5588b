/* Column generation (Dantzig and Wolfe). A master program mixes the flows found so far, commodity
 * by commodity, so as to overflow the shared capacities least. Its prices are the weights of the
 * next problem, which splits by commodity and yields either better flows or the proof that no
 * mixture fits. Yang and Goh's Algorithm 1 mixes only within simplices, and can miss a fit.
 * Before all that, a few sweeps of routing decide most problems.
 *
 * The master has a row per arc and then one per commodity. Its variables are the rows' own, the
 * arcs' overflows, and the flows' shares. */
#include "frontier/concurrent.h"

#include "frontier/exact_lp.h"
#include "frontier/routing.h"

#include <flint/fmpz_vec.h>
#include <string.h>

enum {
    SWEEPS = 8,     /* before the master is started, which is slower but always decides */
    PRICE_BITS = 24 /* to which its prices, all in 0..1, are rounded */
};

typedef struct {
    const mpf_commodities *N;
    mpf_routing routing;
    mpf_exact_lp master;
} search;

void mpf_concurrent_clear(mpf_concurrent *R)
{
    mpf_fmpq_free(R->flow, R->count * R->arcs);
    free(R->cut);
    mpf_fmpz_free(R->price, R->arcs);
    mpf_fmpq_free(R->needed, 1);
    mpf_fmpq_free(R->available, 1);
    memset(R, 0, sizeof *R);
}

/* Adds the latest flow of commodity k. Its own row is the column's last entry. */
static mpf_error add_flow(search *S, slong k, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const fmpz one = 1;
    MPF_TRY(mpf_columns_open(&S->master.A, ctx));
    for (slong a = 0; a < S->N->arcs; a++)
        MPF_TRY(mpf_columns_put(&S->master.A, a, mpf_simplex_flow(S->routing.simplex + k, a), ctx));
    MPF_TRY(mpf_columns_put(&S->master.A, S->N->arcs + k, &one, ctx));
    MPF_TRY(mpf_exact_lp_adopt_columns(&S->master, ctx));
done:
    return err;
}

static mpf_error start_master(search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_commodities *N = S->N;
    const fmpz one = 1, minus_one = -1;
    mpf_exact_lp *P = &S->master;
    MPF_TRY(mpf_exact_lp_init(P, N->arcs + N->count, ctx));
    for (slong a = 0; a < N->arcs; a++) {
        if (!mpf_value_is_inf(N->shared + a))
            mpf_exact_lp_set_bounds(P, a, NULL, S->routing.shared + a);
        MPF_TRY(mpf_columns_open(&P->A, ctx));
        MPF_TRY(mpf_columns_put(&P->A, a, &minus_one, ctx));
        MPF_TRY(mpf_exact_lp_adopt_columns(P, ctx));
        fmpz_one(&P->variable[P->rows + a].cost);
    }
    for (slong k = 0; k < N->count; k++) {
        mpf_exact_lp_set_bounds(P, N->arcs + k, &one, &one);
        MPF_TRY(add_flow(S, k, ctx));
    }
done:
    return err;
}

static slong count_overflows(const search *S)
{
    const mpf_exact_lp *P = &S->master;
    slong count = 0;
    for (slong i = 0; i < P->rows; i++)
        count += !fmpz_is_zero(&P->variable[P->basis[i]].cost) && !fmpz_is_zero(P->value + i);
    return count;
}

/* Sets the result's flows to the master's mixture. */
static void report_mixture(mpf_concurrent *R, const search *S)
{
    const mpf_exact_lp *P = &S->master;
    fmpz denominator = 0;
    fmpz_mul(&denominator, P->value_unit, S->routing.unit);
    for (slong j = 0; j < R->count * R->arcs; j++)
        fmpq_zero(R->flow + j);
    for (slong i = 0; i < P->rows; i++) {
        slong j = P->basis[i], last = P->A.start[j + 1] - 1;
        if (j < P->rows + R->arcs)
            continue;
        fmpq *flow = R->flow + (P->A.row[last] - R->arcs) * R->arcs;
        for (slong e = P->A.start[j]; e < last; e++)
            fmpz_addmul(fmpq_numref(flow + P->A.row[e]), P->A.value + e, P->value + i);
    }
    for (slong j = 0; j < R->count * R->arcs; j++)
        if (!fmpq_is_zero(R->flow + j))
            fmpq_set_fmpz_frac(R->flow + j, fmpq_numref(R->flow + j), &denominator);
    fmpz_clear(&denominator);
}

static mpf_error report_routing(mpf_concurrent *R, const search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (R->flow == NULL)
        MPF_NEW_FMPQ(R->flow, R->count * R->arcs);
    for (slong k = 0; k < R->count; k++)
        for (slong a = 0; a < R->arcs; a++)
            fmpq_set_fmpz_frac(R->flow + k * R->arcs + a,
                               mpf_simplex_flow(S->routing.simplex + k, a), S->routing.unit);
done:
    return err;
}

/* total += the cost of the latest flow of commodity k. */
static void add_cost(fmpz_t total, const search *S, slong k, const fmpz *price)
{
    for (slong a = 0; a < S->N->arcs; a++)
        mpf_addmul(total, price + a, mpf_simplex_flow(S->routing.simplex + k, a));
}

static mpf_error report_stranded(mpf_concurrent *R, const search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_NEW(R->cut, S->N->nodes);
    memcpy(R->cut, S->routing.cut, (size_t)S->N->nodes);
    _fmpz_vec_zero(R->price, R->arcs);
    R->stranded = S->routing.routed;
    R->outcome = MPF_CONCURRENT_INFEASIBLE;
done:
    return err;
}

/* Routes every commodity at the result's prices, and sees whether they prove infeasibility. */
static mpf_error try_prices(mpf_concurrent *R, search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz sum = 0;
    int stranded = 0;
    mpf_make_primitive(R->price, R->arcs);
    MPF_TRY(mpf_routing_cheapest(&stranded, &S->routing, R->price, ctx));
    if (stranded)
        return report_stranded(R, S, ctx);
    for (slong k = 0; k < R->count; k++)
        add_cost(&sum, S, k, R->price);
    fmpq_set_fmpz_frac(R->needed, &sum, S->routing.unit);
    _fmpz_vec_dot(&sum, R->price, S->routing.shared, R->arcs);
    fmpq_set_fmpz_frac(R->available, &sum, S->routing.unit);
    if (fmpq_cmp(R->needed, R->available) > 0)
        R->outcome = MPF_CONCURRENT_INFEASIBLE;
done:
    fmpz_clear(&sum);
    return err;
}

/* Adds each latest flow whose reduced cost in the master is negative. */
static mpf_error add_better_flows(search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz gain = 0;
    for (slong k = 0; k < S->N->count; k++) {
        fmpz_set(&gain, S->master.price + S->N->arcs + k);
        add_cost(&gain, S, k, S->master.price);
        if (fmpz_sgn(&gain) > 0)
            MPF_TRY(add_flow(S, k, ctx));
    }
done:
    fmpz_clear(&gain);
    return err;
}

/* Sets the result's prices to the master's. Long ones slow the routing down, and rounded ones
 * mostly do as well. Returns whether they are rounded. */
static int take_prices(mpf_concurrent *R, const mpf_exact_lp *P, int may_round)
{
    slong excess = may_round ? (slong)fmpz_bits(P->price_unit) - PRICE_BITS : 0;
    _fmpz_vec_neg(R->price, P->price, R->arcs);
    if (excess > 0)
        _fmpz_vec_scalar_fdiv_q_2exp(R->price, R->price, R->arcs, (ulong)excess);
    return excess > 0;
}

static mpf_error generate_columns(mpf_concurrent *R, search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_exact_lp *P = &S->master;
    for (slong known = 0; known < P->variables;) {
        mpf_exact_lp_outcome outcome = MPF_EXACT_LP_INFEASIBLE;
        known = P->variables;
        MPF_TRY(mpf_exact_lp_solve(&outcome, P, ctx));
        if (outcome != MPF_EXACT_LP_OPTIMAL)
            break;
        report_mixture(R, S);
        slong overflows = count_overflows(S);
        if (overflows == 0) {
            R->outcome = MPF_CONCURRENT_FEASIBLE;
            return MPF_OK;
        }
        mpf_progress(ctx, "concurrent flow: %ld flows mixed, %ld arcs over capacity",
                     known - P->rows - R->arcs, overflows);
        for (int pass = 0, rounded = 1; rounded && known == P->variables; pass++) {
            rounded = take_prices(R, P, pass == 0);
            MPF_TRY(try_prices(R, S, ctx));
            if (R->outcome == MPF_CONCURRENT_INFEASIBLE)
                return MPF_OK;
            MPF_TRY(add_better_flows(S, ctx));
        }
    }
    MPF_FAIL(MPF_EINTERNAL, "The master program gave neither a flow nor a proof.");
done:
    return err;
}

static mpf_error run_search(mpf_concurrent *R, search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_commodities *N = S->N;
    mpf_routing_outcome found = MPF_ROUTING_OVERFLOWS;
    MPF_TRY(mpf_commodities_check_size(N, ctx));
    MPF_NEW(R->price, R->arcs);
    MPF_NEW_FMPQ(R->needed, 1);
    MPF_NEW_FMPQ(R->available, 1);
    MPF_TRY(mpf_routing_init(&S->routing, N, ctx));
    for (int sweep = 0; sweep < SWEEPS && found == MPF_ROUTING_OVERFLOWS; sweep++) {
        MPF_TRY(mpf_routing_sweep(&found, &S->routing, ctx));
        if (found == MPF_ROUTING_OVERFLOWS || found == MPF_ROUTING_FITS)
            MPF_TRY(report_routing(R, S, ctx));
    }
    if (found == MPF_ROUTING_FITS) {
        R->outcome = MPF_CONCURRENT_FEASIBLE;
        return MPF_OK;
    }
    if (found == MPF_ROUTING_STRANDED)
        return report_stranded(R, S, ctx);
    if (found == MPF_ROUTING_BLOCKED) {
        for (slong a = 0; a < N->arcs; a++)
            fmpz_set_si(R->price + a, S->routing.cut[N->tail[a]] && !S->routing.cut[N->head[a]]);
        return try_prices(R, S, ctx);
    }
    MPF_TRY(start_master(S, ctx));
    MPF_TRY(generate_columns(R, S, ctx));
done:
    return err;
}

mpf_error mpf_concurrent_solve(mpf_concurrent *R, const mpf_commodities *N, mpf_context *ctx)
{
    search S = {.N = N};
    R->outcome = MPF_CONCURRENT_LIMIT;
    R->arcs = N->arcs;
    R->count = N->count;
    R->stranded = -1;
    mpf_error err = run_search(R, &S, ctx);
    if (R->outcome == MPF_CONCURRENT_INFEASIBLE) {
        mpf_fmpq_free(R->flow, R->count * R->arcs);
        R->flow = NULL;
    }
    mpf_routing_clear(&S.routing);
    mpf_exact_lp_clear(&S.master);
    return err == MPF_STOPPED ? MPF_OK : err;
}
