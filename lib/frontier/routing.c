#include "frontier/routing.h"

#include <flint/fmpz_vec.h>
#include <string.h>

/* An arc's cost in a sweep grows with the square of its load, to this much when full. */
enum { CONGESTION_STEPS = 8 };

/* It is also multiplied by this plus its history. */
enum { HISTORY_BASE = 4 };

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
    MPF_NEW(R->history, N->arcs);
    MPF_NEW(R->cut, N->nodes);
    for (slong a = 0; a < N->arcs; a++)
        mpf_count_units(R->shared + a, N->shared + a, R->unit);
    for (slong k = 0; k < N->count; k++) {
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(mpf_simplex_init(R->simplex + k, N->nodes, N->arcs, N->tail, N->head, ctx));
        MPF_TRY(mpf_columns_open(&R->supply, ctx));
        for (slong v = 0; v < N->nodes; v++) {
            mpf_count_units(&supply, N->supply + k * N->nodes + v, R->unit);
            mpf_simplex_set_supply(R->simplex + k, v, &supply);
            MPF_TRY(mpf_columns_put(&R->supply, v, &supply, ctx));
        }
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
    mpf_columns_clear(&R->supply);
    free(R->history);
    free(R->cut);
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
        fmpz_mul_si(R->cost + a, R->cost + a, HISTORY_BASE + R->history[a]);
        bound_arc(R, k, a, open ? NULL : &left);
    }
    fmpz_clear(&left);
    fmpz_clear(&level);
}

/* Whether the commodities must send more out of R->cut than the arcs out of it hold. */
static int is_blocked(const mpf_routing *R)
{
    const mpf_commodities *N = R->N;
    fmpz net = 0, lacking = 0;
    int open = 0;
    for (slong k = 0; k < N->count; k++) {
        fmpz_zero(&net);
        for (slong e = R->supply.start[k]; e < R->supply.start[k + 1]; e++)
            if (R->cut[R->supply.row[e]])
                fmpz_add(&net, &net, R->supply.value + e);
        if (fmpz_sgn(&net) > 0)
            fmpz_add(&lacking, &lacking, &net);
    }
    for (slong a = 0; a < N->arcs; a++)
        if (R->cut[N->tail[a]] && !R->cut[N->head[a]]) {
            open |= mpf_value_is_inf(N->shared + a);
            fmpz_sub(&lacking, &lacking, R->shared + a);
        }
    int blocked = !open && fmpz_sgn(&lacking) > 0;
    fmpz_clear(&net);
    fmpz_clear(&lacking);
    return blocked;
}

/* Negative, zero or positive as arc a has room, is full or overflows. */
static int fullness(const mpf_routing *R, slong a)
{
    return mpf_value_is_inf(R->N->shared + a) ? -1 : fmpz_cmp(R->load + a, R->shared + a);
}

/* A commodity that does not fit is stopped by a cut, which may be one that stops them all. */
static mpf_error reroute(mpf_routing_outcome *outcome, mpf_routing *R, slong k, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_simplex *S = R->simplex + k;
    int routed = 0, overflows = 0;
    for (slong a = 0; k < R->routed && a < R->N->arcs; a++)
        fmpz_sub(R->load + a, R->load + a, mpf_simplex_flow(S, a));
    confine(R, k);
    MPF_TRY(route(&routed, R, k, ctx));
    for (slong a = 0; a < R->N->arcs; a++)
        bound_arc(R, k, a, NULL);
    if (!routed) {
        mpf_simplex_cut(R->cut, S);
        if (is_blocked(R))
            *outcome = MPF_ROUTING_BLOCKED;
        MPF_TRY(route(&routed, R, k, ctx));
    }
    if (!routed) {
        mpf_simplex_cut(R->cut, S);
        *outcome = MPF_ROUTING_STRANDED;
        return MPF_OK;
    }
    R->routed = FLINT_MAX(R->routed, k + 1);
    for (slong a = 0; a < R->N->arcs; a++) {
        fmpz_add(R->load + a, R->load + a, mpf_simplex_flow(S, a));
        overflows |= fullness(R, a) > 0;
    }
    if (!overflows && R->routed == R->N->count)
        *outcome = MPF_ROUTING_FITS;
done:
    return err;
}

mpf_error mpf_routing_sweep(mpf_routing_outcome *outcome, mpf_routing *R, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    *outcome = MPF_ROUTING_OVERFLOWS;
    for (slong k = 0; k < R->N->count && *outcome == MPF_ROUTING_OVERFLOWS; k++) {
        MPF_TRY(reroute(outcome, R, k, ctx));
        mpf_progress(ctx, "concurrent flow: routing commodity %ld of %ld", k + 1, R->N->count);
    }
    for (slong a = 0; a < R->N->arcs; a++)
        R->history[a] += (fullness(R, a) >= 0) + (fullness(R, a) > 0);
done:
    return err;
}

mpf_error mpf_routing_cheapest(int *stranded, mpf_routing *R, const fmpz *price, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong k = R->routed; k < R->N->count; k++)
        for (slong a = 0; a < R->N->arcs; a++)
            bound_arc(R, k, a, NULL);
    for (slong a = 0; a < R->N->arcs; a++) {
        /* No cycle has enough arcs for the added 1 to outweigh a step of price. */
        fmpz_mul_si(R->cost + a, price + a, R->N->nodes + 1);
        fmpz_add_ui(R->cost + a, R->cost + a, 1);
    }
    *stranded = 0;
    for (R->routed = 0; R->routed < R->N->count; R->routed++) {
        int routed = 0;
        MPF_TRY(route(&routed, R, R->routed, ctx));
        if (!routed) {
            mpf_simplex_cut(R->cut, R->simplex + R->routed);
            *stranded = 1;
            break;
        }
    }
done:
    return err;
}
