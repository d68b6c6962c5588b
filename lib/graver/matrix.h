/* Dense integer matrices that can grow by rows, and fail rather than abort when memory is short. */
#ifndef MPF_GRAVER_MATRIX_H
#define MPF_GRAVER_MATRIX_H

#include "base/context.h"

/* The most entries of any one matrix, a Graver basis included. */
enum { MPF_MAX_GRAVER_ENTRIES = 100000000 };

/* Zeroed, it is initialised. One that only borrows its entries must not be cleared or resized. */
typedef struct {
    fmpz *entry; /* row by row */
    slong rows, columns, alloc;
} mpf_matrix;

static inline fmpz *mpf_matrix_row(const mpf_matrix *M, slong i)
{
    return M->entry + i * M->columns;
}

void mpf_matrix_clear(mpf_matrix *M);

/* Makes M a matrix of zeros. */
mpf_error mpf_matrix_zero(mpf_matrix *M, slong rows, slong columns, mpf_context *ctx);

mpf_error mpf_matrix_set(mpf_matrix *M, const mpf_matrix *source, mpf_context *ctx);

/* Appends a copy of `row`, or zeros if it is NULL. */
mpf_error mpf_matrix_append(mpf_matrix *M, const fmpz *row, mpf_context *ctx);

/* Copies `block` into M, with its first entry at (row, column). */
void mpf_matrix_paste(mpf_matrix *M, slong row, slong column, const mpf_matrix *block);

/* Adds M x to y. */
void mpf_matrix_addmul(fmpz *y, const mpf_matrix *M, const fmpz *x);

/* The most bits in the absolute value of an entry. */
slong mpf_matrix_bits(const mpf_matrix *M);

/* Makes the first nonzero entry of each row positive, then sorts the rows by 1-norm, and those of
 * one norm in descending lexicographic order. */
mpf_error mpf_matrix_normalise(mpf_matrix *M, mpf_context *ctx);

#endif
