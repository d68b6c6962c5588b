#include "pareto/backsub.h"

#include "pareto/list.h"

void mpf_zero_block_free(mpf_zero_block *factors, slong count)
{
    for (slong k = 0; factors != NULL && k < count; k++) {
        mpf_points_clear(&factors[k].points);
        free(factors[k].column);
    }
    free(factors);
}

static void put_row(fmpz *point, const mpf_zero_block *factor, slong row)
{
    for (slong j = 0; j < factor->points.width; j++)
        fmpz_set(point + factor->column[j], mpf_points_row(&factor->points, row) + j);
}

mpf_error mpf_points_product(mpf_points *F, const mpf_zero_block *factors, slong count,
                             mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_t size = {1};
    fmpz *point = NULL;
    slong *row = NULL;
    for (slong k = 0; k < count; k++)
        fmpz_mul_si(size, size, factors[k].points.count);
    if (fmpz_is_zero(size))
        goto done;
    if (fmpz_cmp_si(size, MPF_MAX_COORDINATES / FLINT_MAX(F->width, 1)) > 0)
        MPF_FAIL(MPF_ETOOLARGE,
                 "F is too large to list: it has %s points of %ld coordinates, and the limit is %d "
                 "coordinates in all.",
                 mpf_show(size).text, F->width, MPF_MAX_COORDINATES);
    MPF_NEW(point, F->width);
    MPF_NEW(row, count);
    for (slong k = 0; k < count; k++)
        put_row(point, factors + k, 0);
    for (slong left = fmpz_get_si(size); left > 0; left--) {
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(mpf_points_append(F, point, ctx));
        for (slong k = count - 1; k >= 0; k--) {
            row[k] = (row[k] + 1) % factors[k].points.count;
            put_row(point, factors + k, row[k]);
            if (row[k] != 0)
                break;
        }
    }
    err = mpf_points_sort(F, ctx);
done:
    fmpz_clear(size);
    mpf_fmpz_free(point, F->width);
    free(row);
    return err;
}
