#include "graver/nfold.h"
#include "graver/basis.h"
#include "graver/lattice.h"

#include <flint/fmpz_vec.h>

void mpf_nfold_clear(mpf_nfold *N)
{
    mpf_matrix_clear(&N->A1);
    mpf_matrix_clear(&N->A2);
    mpf_matrix_clear(&N->W1);
    mpf_matrix_clear(&N->W2);
}

mpf_error mpf_nfold_zero(mpf_nfold *N, slong n, slong t, const slong rows[4], mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_matrix *block[] = {&N->A1, &N->A2, &N->W1, &N->W2};
    const slong width = t + rows[3];
    if (width > MPF_MAX_GRAVER_COLUMNS)
        MPF_FAIL(MPF_ETOOLARGE,
                 "A Graver basis in %ld variables is out of reach: the limit is %d to a brick.",
                 width, MPF_MAX_GRAVER_COLUMNS);
    if (n > MPF_MAX_NFOLD_VARIABLES / FLINT_MAX(width, 1))
        MPF_FAIL(MPF_ETOOLARGE, "%ld bricks of %ld variables are beyond the limit of %d variables.",
                 n, width, MPF_MAX_NFOLD_VARIABLES);
    N->n = n;
    for (int i = 0; i < 4; i++)
        MPF_TRY(mpf_matrix_zero(block[i], rows[i], t, ctx));
done:
    return err;
}

mpf_error mpf_nfold_matrix(mpf_matrix *B, const mpf_nfold *N, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong equations = N->A1.rows + N->n * N->A2.rows, slack = mpf_nfold_link(N, 0);
    const slong sums = mpf_nfold_variables(N) - slack;
    MPF_TRY(mpf_matrix_zero(B, equations + sums, slack + sums, ctx));
    for (slong k = 0; k < N->n; k++) {
        const slong column = mpf_nfold_variable(N, k, 0);
        mpf_matrix_paste(B, 0, column, &N->A1);
        mpf_matrix_paste(B, N->A1.rows + k * N->A2.rows, column, &N->A2);
        mpf_matrix_paste(B, equations, column, &N->W1);
        mpf_matrix_paste(B, equations + N->W1.rows + k * N->W2.rows, column, &N->W2);
    }
    for (slong i = 0; i < sums; i++)
        fmpz_set_si(mpf_matrix_row(B, equations + i) + slack + i, -1);
done:
    return err;
}

/* Appends column j of `block` to the last column of B, from row `first` on. */
static mpf_error put_block(mpf_columns *B, slong first, const mpf_matrix *block, slong j,
                           mpf_context *ctx)
{
    mpf_error err = mpf_poll(ctx);
    for (slong i = 0; err == MPF_OK && i < block->rows; i++)
        err = mpf_columns_put(B, first + i, mpf_matrix_row(block, i) + j, ctx);
    return err;
}

mpf_error mpf_nfold_columns(mpf_columns *B, const mpf_nfold *N, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong t = N->A2.columns, equations = N->A1.rows + N->n * N->A2.rows;
    const fmpz minus_one = -1;
    for (slong j = 0; j < N->n * t; j++) {
        const slong k = j / t;
        MPF_TRY(mpf_columns_open(B, ctx));
        MPF_TRY(put_block(B, 0, &N->A1, j % t, ctx));
        MPF_TRY(put_block(B, N->A1.rows + k * N->A2.rows, &N->A2, j % t, ctx));
        MPF_TRY(put_block(B, equations, &N->W1, j % t, ctx));
        MPF_TRY(put_block(B, equations + N->W1.rows + k * N->W2.rows, &N->W2, j % t, ctx));
    }
    for (slong i = 0; i < N->W1.rows + N->n * N->W2.rows; i++) {
        MPF_TRY(mpf_columns_open(B, ctx));
        MPF_TRY(mpf_columns_put(B, equations + i, &minus_one, ctx));
    }
done:
    return err;
}

void mpf_nfold_extend(fmpz *point, const mpf_nfold *N)
{
    for (slong k = 0; k < N->n; k++) {
        const fmpz *x = point + mpf_nfold_variable(N, k, 0);
        mpf_matrix_addmul(point + mpf_nfold_link(N, 0), &N->W1, x);
        mpf_matrix_addmul(point + mpf_nfold_variable(N, k, N->A2.columns), &N->W2, x);
    }
}

/* Solves A2 x^k = b^k in each brick, and sets `missing` to what the rows of A1 then lack. */
static mpf_error solve_bricks(fmpz *point, fmpz *missing, int *found, const mpf_nfold *N,
                              const mpf_lattice *L, const fmpz *b, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong r = N->A1.rows, s = N->A2.rows;
    fmpz *right = NULL;
    MPF_NEW(right, s);
    *found = 1;
    for (slong k = 0; *found && k < N->n; k++) {
        fmpz *x = point + mpf_nfold_variable(N, k, 0);
        MPF_TRY(mpf_poll(ctx));
        _fmpz_vec_set(right, b + r + k * s, s);
        *found = mpf_lattice_solve(x, L, right);
        mpf_matrix_addmul(missing, &N->A1, x);
    }
    _fmpz_vec_sub(missing, b, missing, r);
done:
    mpf_fmpz_free(right, s);
    return err;
}

/* Makes up `missing` from the kernel of A2, sharing the change evenly among the bricks. */
static mpf_error solve_links(fmpz *point, fmpz *missing, int *found, const mpf_nfold *N,
                             const mpf_matrix *kernel, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_matrix effect = {0};
    mpf_lattice L = {0};
    fmpz *times = NULL;
    fmpz_t share = {0};
    MPF_NEW(times, kernel->rows);
    MPF_TRY(mpf_matrix_zero(&effect, N->A1.rows, kernel->rows, ctx));
    for (slong i = 0; i < effect.rows; i++)
        mpf_matrix_addmul(mpf_matrix_row(&effect, i), kernel, mpf_matrix_row(&N->A1, i));
    MPF_TRY(mpf_lattice_build(&L, &effect, ctx));
    *found = mpf_lattice_solve(times, &L, missing);
    for (slong k = 0; *found && k < N->n; k++) {
        MPF_TRY(mpf_poll(ctx));
        for (slong i = 0; i < kernel->rows; i++) {
            fmpz_tdiv_q_si(share, times + i, N->n - k);
            fmpz_sub(times + i, times + i, share);
            _fmpz_vec_scalar_addmul_fmpz(point + mpf_nfold_variable(N, k, 0),
                                         mpf_matrix_row(kernel, i), kernel->columns, share);
        }
    }
done:
    mpf_matrix_clear(&effect);
    mpf_lattice_clear(&L);
    mpf_fmpz_free(times, kernel->rows);
    fmpz_clear(share);
    return err;
}

mpf_error mpf_nfold_solve(fmpz *point, int *found, const mpf_nfold *N, const fmpz *b,
                          mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_lattice L = {0};
    fmpz *missing = NULL;
    MPF_NEW(missing, N->A1.rows);
    MPF_TRY(mpf_lattice_build(&L, &N->A2, ctx));
    MPF_TRY(solve_bricks(point, missing, found, N, &L, b, ctx));
    if (*found)
        MPF_TRY(solve_links(point, missing, found, N, &L.kernel, ctx));
    mpf_nfold_extend(point, N);
done:
    mpf_lattice_clear(&L);
    mpf_fmpz_free(missing, N->A1.rows);
    return err;
}
