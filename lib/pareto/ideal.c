#include "pareto/ideal.h"

#include <sys/resource.h>
#include <unistd.h>

void mpf_ideal_clear(mpf_ideal *I)
{
    for (slong i = 0; i < I->count; i++)
        fmpz_mpoly_clear(I->poly + i, I->ring);
    if (I->variables > 0)
        fmpz_mpoly_ctx_clear(I->ring);
    free(I->poly);
    *I = (mpf_ideal){0};
}

void mpf_ideal_reset(mpf_ideal *I, slong variables)
{
    mpf_ideal_clear(I);
    I->variables = variables;
    fmpz_mpoly_ctx_init(I->ring, variables, ORD_LEX);
}

mpf_error mpf_ideal_append(fmpz_mpoly_struct **g, mpf_ideal *I, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(I->poly, I->alloc, I->count + 1);
    *g = I->poly + I->count++;
    fmpz_mpoly_init(*g, I->ring);
done:
    return err;
}

int mpf_ideal_has_unit(const mpf_ideal *I)
{
    for (slong i = 0; i < I->count; i++)
        if (I->poly[i].length == 1 && fmpz_mpoly_is_fmpz(I->poly + i, I->ring))
            return 1;
    return 0;
}

double mpf_ideal_max_bytes(void)
{
    double memory = 16e9,
           physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (physical > 0)
        memory = FLINT_MIN(memory, physical);
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        memory = FLINT_MIN(memory, (double)limit.rlim_cur);
    return memory / 4;
}
