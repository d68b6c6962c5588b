#include "sparse/columns.h"

#include <flint/fmpz_vec.h>
#include <string.h>

void mpf_columns_clear(mpf_columns *M)
{
    free(M->start);
    free(M->row);
    mpf_fmpz_free(M->value, M->value_alloc);
    memset(M, 0, sizeof *M);
}

static mpf_error reserve(mpf_columns *M, slong columns, slong entries, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(M->start, M->start_alloc, M->count + columns + 1);
    MPF_RESERVE(M->row, M->row_alloc, M->entries + entries);
    MPF_RESERVE(M->value, M->value_alloc, M->entries + entries);
done:
    return err;
}

mpf_error mpf_columns_open(mpf_columns *M, mpf_context *ctx)
{
    mpf_error err = reserve(M, 1, 0, ctx);
    if (err == MPF_OK)
        M->start[++M->count] = M->entries;
    return err;
}

mpf_error mpf_columns_put(mpf_columns *M, slong row, const fmpz_t value, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (fmpz_is_zero(value))
        return MPF_OK;
    MPF_TRY(reserve(M, 0, 1, ctx));
    M->row[M->entries] = row;
    fmpz_set(M->value + M->entries, value);
    M->start[M->count] = ++M->entries;
done:
    return err;
}

mpf_error mpf_columns_append(mpf_columns *M, const mpf_entries *E, slong count, const fmpq *scale,
                             mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong *next = NULL;
    MPF_NEW(next, count);
    MPF_TRY(reserve(M, count, E->count, ctx));
    for (slong k = 0; k < E->count; k++)
        next[E->entry[k].column] += !fmpq_is_zero(scale + E->entry[k].row);
    for (slong j = 0; j < count; j++) {
        M->entries += next[j];
        next[j] = M->start[M->count];
        M->start[++M->count] = M->entries;
    }
    for (const mpf_entry *e = E->entry; e != NULL && e < E->entry + E->count; e++) {
        if (fmpq_is_zero(scale + e->row))
            continue;
        slong k = next[e->column]++;
        M->row[k] = e->row;
        mpf_count_units(M->value + k, &e->value, fmpq_numref(scale + e->row));
        fmpz_divexact(M->value + k, M->value + k, fmpq_denref(scale + e->row));
        MPF_TRY(mpf_poll(ctx));
    }
done:
    free(next);
    return err;
}

void mpf_make_primitive(fmpz *v, slong length)
{
    fmpz_t divisor;
    fmpz_init(divisor);
    for (slong i = 0; i < length && !fmpz_is_one(divisor); i++)
        fmpz_gcd(divisor, divisor, v + i);
    if (fmpz_cmp_ui(divisor, 1) > 0)
        _fmpz_vec_scalar_divexact_fmpz(v, v, length, divisor);
    fmpz_clear(divisor);
}

void mpf_cover_denominators(fmpz_t unit, const fmpq *value, slong count)
{
    for (slong i = 0; i < count; i++)
        if (!mpf_value_is_inf(value + i) && !fmpz_is_one(fmpq_denref(value + i)))
            fmpz_lcm(unit, unit, fmpq_denref(value + i));
}

const fmpz *mpf_count_units(fmpz_t count, const fmpq_t value, const fmpz_t unit)
{
    if (mpf_value_is_inf(value)) {
        fmpz_zero(count);
        return NULL;
    }
    fmpz_mul(count, fmpq_numref(value), unit);
    if (!fmpz_is_one(fmpq_denref(value)))
        fmpz_divexact(count, count, fmpq_denref(value));
    return count;
}
