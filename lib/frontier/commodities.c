#include "frontier/commodities.h"

mpf_error mpf_commodities_check_size(const mpf_commodities *N, mpf_context *ctx)
{
    if (N->count > MPF_MAX_LINEAR_SIZE / FLINT_MAX(FLINT_MAX(N->arcs, N->nodes), 1))
        return mpf_fail(ctx, MPF_ETOOLARGE,
                        "There are %ld commodities on %ld nodes and %ld arcs; the limit is %d "
                        "flows, and as many supplies.",
                        N->count, N->nodes, N->arcs, MPF_MAX_LINEAR_SIZE);
    return MPF_OK;
}

static mpf_error add_flow(mpf_linear *L, const mpf_commodities *N, slong k, slong a,
                          mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const fmpq one = {1, 1}, minus_one = {-1, 1};
    slong j = k * N->arcs + a;
    if (N->capacity == NULL)
        mpf_value_set_inf(L->upper + L->rows + j);
    else
        fmpq_set(L->upper + L->rows + j, N->capacity + j);
    if (N->tail[a] != N->head[a]) {
        MPF_TRY(mpf_entries_add(&L->A, k * N->nodes + N->tail[a], j, &one, ctx));
        MPF_TRY(mpf_entries_add(&L->A, k * N->nodes + N->head[a], j, &minus_one, ctx));
    }
    if (N->shared == NULL)
        return MPF_OK;
    if (N->count > 1)
        MPF_TRY(mpf_entries_add(&L->A, N->count * N->nodes + a, j, &one, ctx));
    else if (mpf_value_cmp(N->shared + a, L->upper + L->rows + j) < 0)
        fmpq_set(L->upper + L->rows + j, N->shared + a);
done:
    return err;
}

mpf_error mpf_commodities_program(mpf_linear *L, const mpf_commodities *N, slong criteria,
                                  mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_TRY(mpf_commodities_check_size(N, ctx));
    slong balances = N->count * N->nodes, shared = N->shared != NULL && N->count > 1 ? N->arcs : 0;
    MPF_TRY(mpf_linear_allocate(L, balances + shared, N->count * N->arcs, criteria, ctx));
    for (slong i = 0; i < balances; i++) {
        fmpq_set(L->lower + i, N->supply + i);
        fmpq_set(L->upper + i, N->supply + i);
    }
    for (slong a = 0; a < shared; a++)
        fmpq_set(L->upper + balances + a, N->shared + a);
    for (slong k = 0; k < N->count; k++)
        for (slong a = 0; a < N->arcs; a++)
            MPF_TRY(add_flow(L, N, k, a, ctx));
done:
    return err;
}
