#include "pareto/domains.h"

mpf_error mpf_domains_allowed(mpf_intset **domain, const mpf_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_NEW(*domain, P->players);
    for (slong j = 0; j < P->players; j++)
        MPF_TRY(mpf_curve_allowed(*domain + j, P->curve + j, ctx));
done:
    return err;
}

mpf_error mpf_domains_paper(mpf_intset **domain, const mpf_problem *P, const mpf_basis *B,
                            mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_TRY(mpf_domains_allowed(domain, P, ctx));
    for (slong j = 0; j < P->players; j++)
        if (B == NULL || !mpf_basis_has(B, j))
            MPF_TRY(mpf_curve_minimisers(*domain + j, P->curve + j, *domain + j, ctx));
done:
    return err;
}

mpf_error mpf_domains_minimisers(mpf_intset **domain, const mpf_problem *P, mpf_context *ctx)
{
    return mpf_domains_paper(domain, P, NULL, ctx);
}
