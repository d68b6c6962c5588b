/* Label setting (Martins, On a multicriteria shortest path problem), in detours, which lets the
 * paths already at the sink cut off partial ones early. Labels are settled in lexicographic order,
 * so a settled label is never worse than a later one in the first criterion, and only the others
 * are compared. A path that comes back to a node is no better than before, so all are simple. */
#include "frontier/paths.h"

#include "frontier/detours.h"
#include "frontier/front.h"
#include "frontier/heap.h"

#include <string.h>

typedef struct {
    int arc, parent; /* -1 at the source */
} label;

typedef struct {
    const mpf_path_problem *P;
    mpf_detours detours;
    label *label;
    fmpz *cost; /* a row per label */
    slong labels, label_alloc, cost_alloc;
    mpf_indices heap, vacant;
    mpf_front *front; /* by node: the settled labels' costs, but for the first */
    mpf_indices arrived;
} search;

void mpf_paths_clear(mpf_paths *R)
{
    mpf_fmpq_free(R->cost, R->count * R->criteria);
    free(R->end.at);
    free(R->arcs.at);
    memset(R, 0, sizeof *R);
}

static slong node_of(const search *S, slong l)
{
    return S->label[l].arc < 0 ? S->P->source : S->P->head[S->label[l].arc];
}

static int is_dominated(const search *S, slong l)
{
    slong q = S->P->criteria;
    return mpf_front_covers(S->front + node_of(S, l), S->cost + l * q + 1, q - 1) ||
           mpf_front_covers(S->front + S->P->sink, S->cost + l * q + 1, q - 1);
}

static mpf_error new_label(slong *l, search *S, label made, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (S->vacant.count > 0) {
        *l = S->vacant.at[--S->vacant.count];
    } else {
        if ((S->labels + 1) * S->P->criteria > MPF_MAX_LABEL_ENTRIES)
            MPF_FAIL(MPF_ETOOLARGE, "The search needs more than the limit of %ld partial paths.",
                     S->labels);
        MPF_RESERVE(S->label, S->label_alloc, S->labels + 1);
        MPF_RESERVE(S->cost, S->cost_alloc, (S->labels + 1) * S->P->criteria);
        *l = S->labels++;
    }
    S->label[*l] = made;
done:
    return err;
}

static mpf_error extend(search *S, slong parent, slong arc, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong q = S->P->criteria, l = 0;
    MPF_TRY(new_label(&l, S, (label){(int)arc, (int)parent}, ctx));
    for (slong i = 0; i < q; i++)
        fmpz_add(S->cost + l * q + i, S->cost + parent * q + i, S->detours.detour + arc * q + i);
    if (is_dominated(S, l))
        err = mpf_indices_push(&S->vacant, l, ctx);
    else
        err = mpf_heap_push(&S->heap, l, S->cost, q, ctx);
done:
    return err;
}

static mpf_error settle(search *S, slong l, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_star *out = &S->detours.out;
    slong v = node_of(S, l), q = S->P->criteria;
    MPF_TRY(mpf_front_add(S->front + v, S->cost + l * q + 1, q - 1, ctx));
    if (v == S->P->sink)
        return mpf_indices_push(&S->arrived, l, ctx);
    for (slong k = out->start[v]; k < out->start[v + 1]; k++)
        MPF_TRY(extend(S, l, out->arc[k], ctx));
done:
    return err;
}

static mpf_error run_search(search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_path_problem *P = S->P;
    slong l = 0;
    MPF_TRY(mpf_detours_init(&S->detours, P, ctx));
    MPF_NEW(S->front, P->nodes);
    MPF_TRY(new_label(&l, S, (label){-1, -1}, ctx));
    MPF_TRY(settle(S, l, ctx));
    while (S->heap.count > 0) {
        MPF_TRY(mpf_poll(ctx));
        mpf_progress(ctx, "paths: %ld found, %ld partial ones waiting", S->arrived.count,
                     S->heap.count);
        l = mpf_heap_pop(&S->heap, S->cost, P->criteria);
        MPF_TRY(is_dominated(S, l) ? mpf_indices_push(&S->vacant, l, ctx) : settle(S, l, ctx));
    }
done:
    return err;
}

static mpf_error report_path(mpf_paths *R, const search *S, slong p, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_path_problem *P = S->P;
    fmpq *cost = R->cost + p * P->criteria;
    slong first = R->arcs.count;
    for (const label *l = S->label + S->arrived.at[p]; l->arc >= 0; l = S->label + l->parent) {
        MPF_TRY(mpf_indices_push(&R->arcs, l->arc, ctx));
        for (slong i = 0; i < P->criteria; i++)
            fmpq_add(cost + i, cost + i, P->cost + i * P->arcs + l->arc);
    }
    if (R->arcs.count > MPF_MAX_LABEL_ENTRIES)
        MPF_FAIL(MPF_ETOOLARGE, "The paths have more than the limit of %d arcs in all.",
                 MPF_MAX_LABEL_ENTRIES);
    for (slong last = R->arcs.count - 1; first < last; first++, last--) {
        int arc = R->arcs.at[first];
        R->arcs.at[first] = R->arcs.at[last];
        R->arcs.at[last] = arc;
    }
    err = mpf_indices_push(&R->end, R->arcs.count, ctx);
done:
    return err;
}

mpf_error mpf_paths_solve(mpf_paths *R, const mpf_path_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    search S = {.P = P};
    MPF_TRY(mpf_linear_check_criteria(P->criteria, ctx));
    err = run_search(&S, ctx);
    R->complete = err == MPF_OK;
    if (err != MPF_OK && err != MPF_STOPPED)
        goto done;
    err = MPF_OK;
    R->criteria = P->criteria;
    R->count = S.arrived.count;
    MPF_NEW_FMPQ(R->cost, R->count * R->criteria);
    for (slong p = 0; p < R->count; p++)
        MPF_TRY(report_path(R, &S, p, ctx));
done:
    for (slong v = 0; S.front != NULL && v < P->nodes; v++)
        free(S.front[v].row);
    mpf_detours_clear(&S.detours);
    free(S.label);
    mpf_fmpz_free(S.cost, S.cost_alloc);
    free(S.heap.at);
    free(S.vacant.at);
    free(S.front);
    free(S.arrived.at);
    return err;
}
