#include "frontier/detours.h"

#include "flow/simplex.h"
#include "frontier/heap.h"
#include "sparse/columns.h"

#include <string.h>

void mpf_detours_clear(mpf_detours *D)
{
    free(D->out.start);
    free(D->out.arc);
    free(D->in.start);
    free(D->in.arc);
    mpf_fmpz_free(D->detour, D->entries);
    memset(D, 0, sizeof *D);
}

/* Lists the arcs that are `useful` by their node in `end`. */
static void fill_star(mpf_star *star, const mpf_path_problem *P, const slong *end,
                      const unsigned char *useful)
{
    memset(star->start, 0, (size_t)(P->nodes + 2) * sizeof *star->start);
    for (slong a = 0; a < P->arcs; a++)
        star->start[end[a] + 2] += useful[a];
    for (slong v = 0; v < P->nodes; v++)
        star->start[v + 2] += star->start[v + 1];
    for (slong a = 0; a < P->arcs; a++)
        if (useful[a])
            star->arc[star->start[end[a] + 1]++] = a;
}

/* Leaves useful only the arcs that can be reached from `root`, going from `near` to `far` ends. */
static mpf_error keep_reachable(unsigned char *useful, mpf_star *star, const mpf_path_problem *P,
                                slong root, const slong *near, const slong *far, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    unsigned char *reached = NULL;
    mpf_indices queue = {0};
    MPF_NEW(reached, P->nodes);
    fill_star(star, P, near, useful);
    reached[root] = 1;
    MPF_TRY(mpf_indices_push(&queue, root, ctx));
    for (slong i = 0; i < queue.count; i++)
        for (slong k = star->start[queue.at[i]]; k < star->start[queue.at[i] + 1]; k++) {
            slong v = far[star->arc[k]];
            if (!reached[v])
                MPF_TRY(mpf_indices_push(&queue, v, ctx));
            reached[v] = 1;
        }
    for (slong a = 0; a < P->arcs; a++)
        useful[a] &= reached[near[a]];
done:
    free(reached);
    free(queue.at);
    return err;
}

static mpf_error refuse_cycle(fmpz *direction, const mpf_simplex *S, slong criterion,
                              mpf_context *ctx)
{
    slong a = 0;
    mpf_simplex_cycle(direction, S);
    while (fmpz_is_zero(direction + a))
        a++;
    return mpf_fail(ctx, MPF_EINPUT,
                    "In criterion %ld, arc %ld lies on a cycle of negative cost between source and "
                    "sink. Negative costs are allowed, but no such cycle.",
                    criterion + 1, a + 1);
}

/* Shifts the costs by node potentials so that none is negative. */
static mpf_error remove_negative_costs(fmpz *cost, const mpf_path_problem *P,
                                       const unsigned char *useful, slong criterion,
                                       mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const fmpz zero = 0;
    mpf_simplex S;
    mpf_simplex_outcome outcome = MPF_SIMPLEX_OPTIMAL;
    MPF_TRY(mpf_simplex_init(&S, P->nodes, P->arcs, P->tail, P->head, ctx));
    for (slong a = 0; a < P->arcs; a++) {
        mpf_simplex_set_cost(&S, a, cost + a);
        mpf_simplex_set_bounds(&S, a, &zero, useful[a] ? NULL : &zero);
    }
    MPF_TRY(mpf_simplex_solve(&outcome, &S, ctx));
    if (outcome == MPF_SIMPLEX_UNBOUNDED)
        MPF_TRY(refuse_cycle(cost, &S, criterion, ctx));
    for (slong a = 0; a < P->arcs; a++) {
        fmpz_add(cost + a, cost + a, mpf_simplex_potential(&S, P->tail[a]));
        fmpz_sub(cost + a, cost + a, mpf_simplex_potential(&S, P->head[a]));
    }
done:
    mpf_simplex_clear(&S);
    return err;
}

/* Dijkstra's algorithm from the sink backwards. The heap holds arcs, by the distance through them.
 */
static mpf_error subtract_distances(fmpz *cost, const mpf_star *in, const mpf_path_problem *P,
                                    mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz *distance = NULL;
    unsigned char *known = NULL;
    mpf_indices heap = {0};
    MPF_NEW(distance, P->nodes);
    MPF_NEW(known, P->nodes);
    for (slong v = P->sink; !known[v];) {
        known[v] = 1;
        for (slong k = in->start[v]; k < in->start[v + 1]; k++) {
            slong a = in->arc[k];
            fmpz_add(cost + a, cost + a, distance + v);
            if (!known[P->tail[a]])
                MPF_TRY(mpf_heap_push(&heap, a, cost, 1, ctx));
        }
        while (known[v] && heap.count > 0) {
            slong a = mpf_heap_pop(&heap, cost, 1);
            v = P->tail[a];
            if (!known[v])
                fmpz_set(distance + v, cost + a);
        }
        MPF_TRY(mpf_poll(ctx));
    }
    for (slong a = 0; a < P->arcs; a++)
        fmpz_sub(cost + a, cost + a, distance + P->tail[a]);
done:
    mpf_fmpz_free(distance, P->nodes);
    free(known);
    free(heap.at);
    return err;
}

static mpf_error find_detours(mpf_detours *D, const mpf_path_problem *P,
                              const unsigned char *useful, slong criterion, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const fmpq *given = P->cost + criterion * P->arcs;
    fmpz unit = 1, *cost = NULL;
    int negative = 0;
    MPF_NEW(cost, P->arcs);
    mpf_cover_denominators(&unit, given, P->arcs);
    for (slong a = 0; a < P->arcs; a++) {
        mpf_count_units(cost + a, given + a, &unit);
        negative |= useful[a] && fmpz_sgn(cost + a) < 0;
    }
    if (negative)
        MPF_TRY(remove_negative_costs(cost, P, useful, criterion, ctx));
    MPF_TRY(subtract_distances(cost, &D->in, P, ctx));
    for (slong a = 0; a < P->arcs; a++)
        fmpz_swap(D->detour + a * P->criteria + criterion, cost + a);
done:
    fmpz_clear(&unit);
    mpf_fmpz_free(cost, P->arcs);
    return err;
}

mpf_error mpf_detours_init(mpf_detours *D, const mpf_path_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    unsigned char *useful = NULL;
    D->entries = P->arcs * P->criteria;
    MPF_NEW(D->detour, D->entries);
    MPF_NEW(D->out.start, P->nodes + 2);
    MPF_NEW(D->in.start, P->nodes + 2);
    MPF_NEW(D->out.arc, P->arcs);
    MPF_NEW(D->in.arc, P->arcs);
    MPF_NEW(useful, P->arcs);
    for (slong a = 0; a < P->arcs; a++)
        useful[a] = P->tail[a] != P->head[a] && P->tail[a] != P->sink && P->head[a] != P->source;
    MPF_TRY(keep_reachable(useful, &D->out, P, P->source, P->tail, P->head, ctx));
    MPF_TRY(keep_reachable(useful, &D->in, P, P->sink, P->head, P->tail, ctx));
    fill_star(&D->out, P, P->tail, useful);
    fill_star(&D->in, P, P->head, useful);
    for (slong i = 0; i < P->criteria; i++)
        MPF_TRY(find_detours(D, P, useful, i, ctx));
done:
    free(useful);
    return err;
}
