#include "model/linear.h"

#include <string.h>

mpf_error mpf_entries_add(mpf_entries *M, slong row, slong column, const fmpq_t value,
                          mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (fmpq_is_zero(value))
        return MPF_OK;
    MPF_RESERVE(M->entry, M->alloc, M->count + 1);
    M->entry[M->count].row = row;
    M->entry[M->count].column = column;
    fmpq_set(&M->entry[M->count++].value, value);
done:
    return err;
}

mpf_error mpf_entries_add_dense(mpf_entries *M, const fmpq *dense, slong rows, slong columns,
                                mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++)
            MPF_TRY(mpf_entries_add(M, i, j, dense + i * columns + j, ctx));
done:
    return err;
}

static void clear_entries(mpf_entries *M)
{
    for (slong k = 0; k < M->count; k++)
        fmpq_clear(&M->entry[k].value);
    free(M->entry);
}

mpf_error mpf_linear_check_criteria(slong criteria, mpf_context *ctx)
{
    if (criteria < 1)
        return mpf_fail(ctx, MPF_EINPUT, "There must be at least one criterion.");
    if (criteria > MPF_MAX_CRITERIA)
        return mpf_fail(ctx, MPF_ETOOLARGE, "There are %ld criteria; the limit is %d.", criteria,
                        MPF_MAX_CRITERIA);
    return MPF_OK;
}

mpf_error mpf_linear_allocate(mpf_linear *L, slong rows, slong columns, slong criteria,
                              mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (rows > MPF_MAX_LINEAR_SIZE || columns > MPF_MAX_LINEAR_SIZE)
        MPF_FAIL(MPF_ETOOLARGE,
                 "The program has %ld rows and %ld columns; the limit is %d of each.", rows,
                 columns, MPF_MAX_LINEAR_SIZE);
    MPF_TRY(mpf_linear_check_criteria(criteria, ctx));
    L->rows = rows;
    L->columns = columns;
    L->criteria = criteria;
    MPF_NEW_FMPQ(L->lower, rows + columns);
    MPF_NEW_FMPQ(L->upper, rows + columns);
    for (slong i = 0; i < rows; i++) {
        mpf_value_set_inf(L->lower + i);
        mpf_value_set_inf(L->upper + i);
    }
done:
    return err;
}

void mpf_linear_clear(mpf_linear *L)
{
    clear_entries(&L->A);
    clear_entries(&L->C);
    clear_entries(&L->cone);
    mpf_fmpq_free(L->lower, L->rows + L->columns);
    mpf_fmpq_free(L->upper, L->rows + L->columns);
    memset(L, 0, sizeof *L);
}
