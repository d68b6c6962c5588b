#include "model/image.h"

#include <string.h>

mpf_error mpf_image_allocate(mpf_image *I, slong incidences, int with_solutions, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_NEW(I->generator, (I->points + I->rays) * (1 + I->criteria));
    if (with_solutions)
        MPF_NEW(I->solution, (I->points + I->rays) * (1 + I->columns));
    MPF_NEW(I->facet, I->facets * (1 + I->criteria));
    MPF_NEW(I->efficient, I->facets);
    MPF_NEW(I->start, I->facets + 1);
    MPF_NEW(I->on, incidences);
done:
    return err;
}

void mpf_image_clear(mpf_image *I)
{
    mpf_fmpz_free(I->generator, (I->points + I->rays) * (1 + I->criteria));
    mpf_fmpz_free(I->solution, (I->points + I->rays) * (1 + I->columns));
    mpf_fmpz_free(I->facet, I->facets * (1 + I->criteria));
    free(I->efficient);
    free(I->start);
    free(I->on);
    memset(I, 0, sizeof *I);
}
