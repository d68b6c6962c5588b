#include "sparse/lu.h"

#include <flint/ulong_extras.h>
#include <string.h>

/* The last prime below 2^(FLINT_BITS - 3), so that residues are small fmpz. */
#define FIRST_PRIME (FLINT_BITS == 64 ? (UWORD_MAX >> 3) : UWORD(536870909))

mpf_error mpf_lu_init(mpf_lu *F, slong size, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    F->size = size;
    nmod_init(&F->prime, FIRST_PRIME);
    MPF_NEW(F->row, size);
    MPF_NEW(F->column, size);
    MPF_NEW(F->order, size);
    MPF_NEW(F->right, size);
    MPF_NEW(F->carried, size);
    MPF_NEW(F->residual, size);
    MPF_NEW(F->expansion, size);
    MPF_NEW(F->product, size);
done:
    return err;
}

void mpf_lu_clear(mpf_lu *F)
{
    for (slong i = 0; F->column != NULL && i < F->size; i++) {
        free(F->row[i].entry);
        free(F->column[i].rows.at);
    }
    free(F->row);
    free(F->column);
    free(F->order);
    free(F->step);
    free(F->short_rows.at);
    free(F->short_columns.at);
    free(F->right);
    free(F->digits);
    free(F->carried);
    mpf_fmpz_free(F->residual, F->size);
    mpf_fmpz_free(F->expansion, F->size);
    mpf_fmpz_free(F->product, F->size);
    memset(F, 0, sizeof *F);
}

void mpf_lu_next_prime(mpf_lu *F)
{
    nmod_init(&F->prime, n_nextprime(F->prime.n, 1));
}

static mpf_error put(mpf_lu *F, slong i, slong j, ulong value, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_lu_row *row = F->row + i;
    if (row->length == row->alloc)
        MPF_RESERVE(row->entry, row->alloc, row->length + 4);
    row->entry[row->length++] = (mpf_lu_entry){j, value};
    F->column[j].active++;
    err = mpf_indices_push(&F->column[j].rows, i, ctx);
done:
    return err;
}

static mpf_error load(mpf_lu *F, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_columns *A = F->A;
    F->rank = F->steps = F->first_open = F->short_rows.count = F->short_columns.count = 0;
    for (slong i = 0; i < F->size; i++) {
        F->row[i].length = F->column[i].rows.count = F->column[i].active = F->column[i].place = 0;
        F->row[i].pivot = F->column[i].pivot = -1;
    }
    slong largest = (WORD(1) << (FLINT_BITS - 4)) / FLINT_MAX(F->size, 1);
    F->narrow = 1;
    for (slong j = 0; j < F->size; j++)
        for (slong k = A->start[F->basis[j]]; k < A->start[F->basis[j] + 1]; k++) {
            ulong value = mpf_residue(A->value + k, F->prime);
            F->narrow &= !COEFF_IS_MPZ(A->value[k]) && FLINT_ABS(A->value[k]) < largest;
            if (value != 0)
                MPF_TRY(put(F, A->row[k], j, value, ctx));
        }
    for (slong i = 0; i < F->size; i++) {
        if (F->row[i].length == 1)
            MPF_TRY(mpf_indices_push(&F->short_rows, i, ctx));
        if (F->column[i].active == 1)
            MPF_TRY(mpf_indices_push(&F->short_columns, i, ctx));
    }
done:
    return err;
}

/* Where a row that is not yet a pivot row has column j, or -1. */
static slong find(const mpf_lu_row *row, slong j)
{
    for (slong k = 0; row->pivot < 0 && k < row->length; k++)
        if (row->entry[k].column == j)
            return k;
    return -1;
}

static slong shortest_row(const mpf_lu *F, slong j)
{
    const mpf_indices *rows = &F->column[j].rows;
    slong best = -1;
    for (slong k = 0; k < rows->count; k++) {
        const mpf_lu_row *row = F->row + rows->at[k];
        if ((best < 0 || row->length < F->row[best].length) && find(row, j) >= 0)
            best = rows->at[k];
    }
    return best;
}

/* A column for the next pivot, or -1: one that causes no fill if there is one, else a sparsest. */
static slong choose_column(mpf_lu *F)
{
    while (F->short_columns.count > 0) {
        slong j = F->short_columns.at[--F->short_columns.count];
        if (F->column[j].pivot < 0 && F->column[j].active == 1)
            return j;
    }
    while (F->short_rows.count > 0) {
        const mpf_lu_row *row = F->row + F->short_rows.at[--F->short_rows.count];
        if (row->pivot < 0 && row->length == 1)
            return row->entry[0].column;
    }
    while (F->first_open < F->size && F->column[F->first_open].pivot >= 0)
        F->first_open++;
    slong best = -1, least = WORD_MAX;
    for (slong j = F->first_open; j < F->size && least > 2; j++)
        if (F->column[j].pivot < 0 && F->column[j].active > 0 && F->column[j].active < least) {
            best = j;
            least = F->column[j].active;
        }
    return best;
}

static ulong take(mpf_lu_row *row, slong k)
{
    ulong value = row->entry[k].value;
    row->entry[k] = row->entry[--row->length];
    return value;
}

static mpf_error add_row(mpf_lu *F, mpf_lu_step step, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_lu_row *target = F->row + step.target;
    const mpf_lu_row *source = F->row + step.source;
    if (F->steps == F->step_alloc)
        MPF_RESERVE(F->step, F->step_alloc, F->steps + 1);
    F->step[F->steps++] = step;
    for (slong k = target->length - 1; k >= 0 && source->length > 0; k--) {
        mpf_lu_entry *entry = target->entry + k;
        mpf_lu_column *column = F->column + entry->column;
        if (column->place == 0)
            continue;
        column->met = 1;
        ulong term = nmod_mul(step.factor, source->entry[column->place - 1].value, F->prime);
        entry->value = nmod_add(entry->value, term, F->prime);
        if (entry->value == 0) {
            take(target, k);
            column->active--;
        }
    }
    for (slong k = 0; k < source->length; k++) {
        const mpf_lu_entry *entry = source->entry + k;
        if (!F->column[entry->column].met)
            MPF_TRY(put(F, step.target, entry->column,
                        nmod_mul(step.factor, entry->value, F->prime), ctx));
        F->column[entry->column].met = 0;
    }
    if (target->length == 1)
        err = mpf_indices_push(&F->short_rows, step.target, ctx);
done:
    return err;
}

static mpf_error eliminate(mpf_lu *F, slong i, slong j, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_lu_row *row = F->row + i;
    const mpf_indices *rows = &F->column[j].rows;
    ulong pivot = take(row, find(row, j));
    row->inverse = pivot == 1 || pivot == F->prime.n - 1 ? pivot : n_invmod(pivot, F->prime.n);
    row->pivot = j;
    F->column[j].pivot = i;
    F->order[F->rank++] = i;
    for (slong k = 0; k < row->length; k++)
        F->column[row->entry[k].column].place = k + 1;
    for (slong r = 0; r < rows->count; r++) {
        mpf_lu_row *other = F->row + rows->at[r];
        slong k = find(other, j);
        if (k < 0)
            continue;
        ulong factor = nmod_neg(nmod_mul(take(other, k), row->inverse, F->prime), F->prime);
        MPF_TRY(add_row(F, (mpf_lu_step){rows->at[r], (int)i, factor}, ctx));
    }
    for (slong k = 0; k < row->length; k++) {
        mpf_lu_column *column = F->column + row->entry[k].column;
        column->place = 0;
        if (--column->active == 1)
            MPF_TRY(mpf_indices_push(&F->short_columns, row->entry[k].column, ctx));
    }
done:
    return err;
}

mpf_error mpf_lu_factor(mpf_lu *F, const mpf_columns *A, const slong *basis, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    F->A = A;
    F->basis = basis;
    MPF_TRY(load(F, ctx));
    for (slong j = choose_column(F); j >= 0; j = choose_column(F)) {
        if (F->column[j].active > 1)
            MPF_TRY(mpf_poll(ctx));
        MPF_TRY(eliminate(F, shortest_row(F, j), j, ctx));
    }
done:
    return err;
}
