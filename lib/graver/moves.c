#include "graver/moves.h"
#include "graver/basis.h"
#include "graver/cycles.h"

void mpf_moves_clear(mpf_moves *M)
{
    mpf_rowset_clear(&M->move);
    mpf_rowset_clear(&M->image);
    mpf_rowset_clear(&M->shift);
    free(M->uses);
    free(M->first);
    free(M->opposite);
    *M = (mpf_moves){0};
}

/* Adds row i / 2 of `pairs` to S, negated if i is odd. */
static mpf_error add_signed(mpf_rowset *S, slong *index, const mpf_matrix *pairs, slong i,
                            mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong *row = NULL;
    MPF_NEW(row, pairs->columns);
    MPF_TRY(mpf_poll(ctx));
    for (slong j = 0; j < pairs->columns; j++)
        row[j] = (i % 2 == 0 ? 1 : -1) * fmpz_get_si(mpf_matrix_row(pairs, i / 2) + j);
    MPF_TRY(mpf_rowset_add(S, index, row, ctx));
done:
    free(row);
    return err;
}

static mpf_error sort_into_kinds(mpf_moves *M, const mpf_matrix *H, const mpf_matrix *images,
                                 mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong moves = 2 * H->rows;
    slong *kind = NULL, *order = NULL;
    MPF_NEW(kind, moves);
    MPF_NEW(order, moves);
    mpf_rowset_reset(&M->move, H->columns);
    mpf_rowset_reset(&M->image, images->columns);
    for (slong i = 0; i < moves; i++)
        MPF_TRY(add_signed(&M->image, kind + i, images, i, ctx));
    MPF_NEW(M->first, M->image.rows + 1);
    MPF_NEW(M->opposite, M->image.rows);
    for (slong i = 0; i < moves; i++) {
        M->opposite[kind[i]] = kind[i ^ 1];
        M->first[kind[i]]++;
    }
    for (slong d = 0; d < M->image.rows; d++)
        M->first[d + 1] += M->first[d];
    for (slong i = moves - 1; i >= 0; i--)
        order[--M->first[kind[i]]] = i;
    for (slong i = 0; i < moves; i++)
        MPF_TRY(add_signed(&M->move, NULL, H, order[i], ctx));
done:
    free(kind);
    free(order);
    return err;
}

static mpf_error list_shifts(mpf_moves *M, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong used = 0, alloc = 0;
    mpf_rowset_reset(&M->shift, 2);
    for (slong h = 0; h < M->move.rows; h++) {
        MPF_RESERVE(M->uses, alloc, used + M->move.width + 1);
        for (slong j = 0; j < M->move.width; j++) {
            const slong shift[] = {j, mpf_rowset_row(&M->move, h)[j]};
            if (shift[1] != 0)
                MPF_TRY(mpf_rowset_add(&M->shift, M->uses + used++, shift, ctx));
        }
        M->uses[used++] = -1;
    }
done:
    return err;
}

mpf_error mpf_moves_build(mpf_moves *M, int *fit, const mpf_nfold *N, double patience,
                          mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_nfold brick = {.n = 1, .A2 = N->A2, .W2 = N->W2};
    mpf_matrix B = {0}, H = {0}, images = {0};
    int network = 0;
    M->equations = N->A1.rows;
    MPF_TRY(mpf_nfold_matrix(&B, &brick, ctx));
    MPF_TRY(mpf_graver_cycles(&H, &network, &B, ctx));
    if (!network)
        MPF_TRY(mpf_graver_basis(&H, &B, patience, ctx));
    MPF_TRY(mpf_matrix_zero(&images, H.rows, N->A1.rows + N->W1.rows, ctx));
    for (slong i = 0; i < H.rows; i++) {
        MPF_TRY(mpf_poll(ctx));
        mpf_matrix_addmul(mpf_matrix_row(&images, i), &N->A1, mpf_matrix_row(&H, i));
        mpf_matrix_addmul(mpf_matrix_row(&images, i) + N->A1.rows, &N->W1, mpf_matrix_row(&H, i));
    }
    *fit = mpf_matrix_bits(&H) < MPF_MOVE_BITS && mpf_matrix_bits(&images) < MPF_MOVE_BITS;
    if (*fit) {
        MPF_TRY(sort_into_kinds(M, &H, &images, ctx));
        MPF_TRY(list_shifts(M, ctx));
    }
done:
    mpf_matrix_clear(&B);
    mpf_matrix_clear(&H);
    mpf_matrix_clear(&images);
    return err;
}
