#include "graver/lattice.h"

#include <flint/fmpz_vec.h>

void mpf_lattice_clear(mpf_lattice *L)
{
    mpf_matrix_clear(&L->image);
    mpf_matrix_clear(&L->preimage);
    mpf_matrix_clear(&L->kernel);
}

/* The row from `first` on whose entry in `column` is least in size but not 0; or -1. */
static slong least_entry(const mpf_matrix *M, slong first, slong column)
{
    slong least = -1;
    for (slong i = first; i < M->rows; i++) {
        const fmpz *entry = mpf_matrix_row(M, i) + column;
        if (!fmpz_is_zero(entry) &&
            (least < 0 || fmpz_cmpabs(entry, mpf_matrix_row(M, least) + column) < 0))
            least = i;
    }
    return least;
}

/* Reduces the other rows' entries in `column` modulo that of row `pivot`. */
static mpf_error reduce_column(mpf_matrix *M, slong pivot, slong column, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_t quotient = {0};
    const fmpz *by = mpf_matrix_row(M, pivot) + column;
    for (slong i = 0; i < M->rows; i++) {
        fmpz *row = mpf_matrix_row(M, i) + column;
        if (i == pivot || fmpz_cmpabs(row, by) < 0)
            continue;
        MPF_TRY(mpf_poll(ctx));
        fmpz_tdiv_q(quotient, row, by);
        _fmpz_vec_scalar_submul_fmpz(row, by, M->columns - column, quotient);
    }
done:
    fmpz_clear(quotient);
    return err;
}

/* Euclid's algorithm on the rows. FLINT's fmpz_mat_hnf would do, but cannot be interrupted. */
static mpf_error make_echelon(mpf_matrix *M, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong column = 0, pivot = 0; column < M->columns && pivot < M->rows; column++) {
        slong least = least_entry(M, pivot, column);
        if (least < 0)
            continue;
        for (; least >= 0; least = least_entry(M, pivot + 1, column)) {
            _fmpz_vec_swap(mpf_matrix_row(M, pivot), mpf_matrix_row(M, least), M->columns);
            MPF_TRY(reduce_column(M, pivot, column, ctx));
        }
        pivot++;
    }
done:
    return err;
}

mpf_error mpf_lattice_build(mpf_lattice *L, const mpf_matrix *A, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_matrix M = {0}; /* the transpose of A, and beside it the row operations */
    MPF_TRY(mpf_matrix_zero(&M, A->columns, A->rows + A->columns, ctx));
    for (slong j = 0; j < A->columns; j++) {
        for (slong i = 0; i < A->rows; i++)
            fmpz_set(mpf_matrix_row(&M, j) + i, mpf_matrix_row(A, i) + j);
        fmpz_one(mpf_matrix_row(&M, j) + A->rows + j);
    }
    MPF_TRY(make_echelon(&M, ctx));
    MPF_TRY(mpf_matrix_zero(&L->image, 0, A->rows, ctx));
    MPF_TRY(mpf_matrix_zero(&L->preimage, 0, A->columns, ctx));
    MPF_TRY(mpf_matrix_zero(&L->kernel, 0, A->columns, ctx));
    for (slong j = 0; j < M.rows; j++) {
        const fmpz *row = mpf_matrix_row(&M, j);
        int in_kernel = _fmpz_vec_is_zero(row, A->rows);
        if (!in_kernel)
            MPF_TRY(mpf_matrix_append(&L->image, row, ctx));
        MPF_TRY(mpf_matrix_append(in_kernel ? &L->kernel : &L->preimage, row + A->rows, ctx));
    }
done:
    mpf_matrix_clear(&M);
    return err;
}

int mpf_lattice_solve(fmpz *x, const mpf_lattice *L, fmpz *b)
{
    fmpz_t times = {0};
    _fmpz_vec_zero(x, L->preimage.columns);
    for (slong i = 0, pivot = 0; i < L->image.rows; i++) {
        const fmpz *row = mpf_matrix_row(&L->image, i);
        while (fmpz_is_zero(row + pivot))
            pivot++;
        fmpz_tdiv_q(times, b + pivot, row + pivot);
        _fmpz_vec_scalar_submul_fmpz(b, row, L->image.columns, times);
        _fmpz_vec_scalar_addmul_fmpz(x, mpf_matrix_row(&L->preimage, i), L->preimage.columns,
                                     times);
    }
    fmpz_clear(times);
    return _fmpz_vec_is_zero(b, L->image.columns);
}
