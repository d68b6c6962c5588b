#include "frontier/routing.h"

#include "frontier/columns.h"

#include <flint/fmpz_vec.h>
#include <string.h>

/* An arc's cost in the greedy pass grows with the square of its load, to this much when full. */
enum { CONGESTION_STEPS = 8 };

/* Bounds arc a of commodity k by its own capacity, and by `most` unless that is NULL. */
static void bound_arc(mpf_routing *R, slong k, slong a, const fmpz *most)
{
    const mpf_commodities *N = R->N;
    const fmpz zero = 0, *upper = NULL;
    fmpz own = 0;
    if (N->capacity != NULL)
        upper = mpf_count_units(&own, N->capacity + k * N->arcs + a, R->unit);
    if (most != NULL && (upper == NULL || fmpz_cmp(most, upper) < 0))
        upper = most;
    mpf_simplex_set_bounds(R->simplex + k, a, &zero, upper);
    fmpz_clear(&own);
}

mpf_error mpf_routing_init(mpf_routing *R, const mpf_commodities *N, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz supply = 0;
    R->N = N;
    fmpz_one(R->unit);
    mpf_cover_denominators(R->unit, N->supply, N->count * N->nodes);
    mpf_cover_denominators(R->unit, N->capacity, N->capacity == NULL ? 0 : N->count * N->arcs);
    mpf_cover_denominators(R->unit, N->shared, N->arcs);
    MPF_NEW(R->simplex, N->count);
    MPF_NEW(R->shared, N->arcs);
    MPF_NEW(R->load, N->arcs);
    MPF_NEW(R->cost, N->arcs);
    for (slong a = 0; a < N->arcs; a++)
        mpf_count_units(R->shared + a, N->shared + a, R->unit);
    for (slong k = 0; k < N->count; k++) {
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(mpf_simplex_init(R->simplex + k, N->nodes, N->arcs, N->tail, N->head, ctx));
        for (slong v = 0; v < N->nodes; v++)
            mpf_simplex_set_supply(R->simplex + k, v,
                                   mpf_count_units(&supply, N->supply + k * N->nodes + v, R->unit));
    }
done:
    fmpz_clear(&supply);
    return err;
}

void mpf_routing_clear(mpf_routing *R)
{
    if (R->N == NULL)
        return;
    for (slong k = 0; R->simplex != NULL && k < R->N->count; k++)
        mpf_simplex_clear(R->simplex + k);
    free(R->simplex);
    fmpz_clear(R->unit);
    mpf_fmpz_free(R->shared, R->N->arcs);
    mpf_fmpz_free(R->load, R->N->arcs);
    mpf_fmpz_free(R->cost, R->N->arcs);
    memset(R, 0, sizeof *R);
}

static mpf_error route(int *routed, mpf_routing *R, slong k, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_simplex_outcome outcome = MPF_SIMPLEX_INFEASIBLE;
    for (slong a = 0; a < R->N->arcs; a++)
        mpf_simplex_set_cost(R->simplex + k, a, R->cost + a);
    MPF_TRY(mpf_poll(ctx));
    MPF_TRY(mpf_simplex_solve(&outcome, R->simplex + k, ctx));
    *routed = outcome == MPF_SIMPLEX_OPTIMAL;
done:
    return err;
}

/* Confines commodity k to the capacity that is left, and sets the costs from the loads. */
static void confine(mpf_routing *R, slong k)
{
    fmpz left = 0, level = 0;
    for (slong a = 0; a < R->N->arcs; a++) {
        int open = mpf_value_is_inf(R->N->shared + a);
        fmpz_sub(&left, R->shared + a, R->load + a);
        if (fmpz_sgn(&left) > 0) {
            fmpz_mul_ui(&level, R->load + a, CONGESTION_STEPS);
            fmpz_tdiv_q(&level, &level, R->shared + a);
        } else {
            fmpz_zero(&left);
            fmpz_set_ui(&level, open ? 0 : CONGESTION_STEPS);
        }
        fmpz_set_ui(R->cost + a, CONGESTION_STEPS);
        fmpz_addmul(R->cost + a, &level, &level);
        bound_arc(R, k, a, open ? NULL : &left);
    }
    fmpz_clear(&left);
    fmpz_clear(&level);
}

mpf_error mpf_routing_greedy(slong *stranded, int *fits, mpf_routing *R, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    *stranded = -1;
    *fits = 1;
    for (slong k = 0; k < R->N->count && *stranded < 0; k++) {
        int routed = 0;
        confine(R, k);
        MPF_TRY(route(&routed, R, k, ctx));
        for (slong a = 0; a < R->N->arcs; a++)
            bound_arc(R, k, a, NULL);
        if (!routed) {
            *fits = 0;
            MPF_TRY(route(&routed, R, k, ctx));
        }
        if (!routed)
            *stranded = k;
        for (slong a = 0; a < R->N->arcs; a++)
            fmpz_add(R->load + a, R->load + a, mpf_simplex_flow(R->simplex + k, a));
    }
done:
    return err;
}

mpf_error mpf_routing_cheapest(mpf_routing *R, const fmpz *price, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong a = 0; a < R->N->arcs; a++) {
        /* No cycle has enough arcs for the added 1 to outweigh a step of price. */
        fmpz_mul_si(R->cost + a, price + a, R->N->nodes + 1);
        fmpz_add_ui(R->cost + a, R->cost + a, 1);
    }
    for (slong k = 0; k < R->N->count; k++) {
        int routed = 0;
        MPF_TRY(route(&routed, R, k, ctx));
        if (!routed)
            MPF_FAIL(MPF_EINTERNAL, "Commodity %ld has lost its flow.", k + 1);
    }
done:
    return err;
}
