#include "graver/best.h"

#include <flint/fmpz_vec.h>

/* The nonzero entries of a matrix, which it borrows. */
typedef struct {
    mpf_direction *row;
    slong *index;
    fmpz *entry;
    slong rows;
} sparse_rows;

static mpf_error make_sparse(sparse_rows *S, const mpf_matrix *G, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong count = 0;
    for (slong i = 0; i < G->rows * G->columns; i++)
        count += !fmpz_is_zero(G->entry + i);
    MPF_NEW(S->row, G->rows);
    MPF_NEW(S->index, count);
    MPF_NEW(S->entry, count);
    for (count = 0; S->rows < G->rows; S->rows++) {
        mpf_direction *g = S->row + S->rows;
        const fmpz *dense = mpf_matrix_row(G, S->rows);
        *g = (mpf_direction){S->index + count, S->entry + count, 0};
        for (slong j = 0; j < G->columns; j++)
            if (!fmpz_is_zero(dense + j)) {
                g->index[g->count] = j;
                g->entry[g->count++] = dense[j];
            }
        count += g->count;
    }
done:
    return err;
}

/* Sets *best to the direction of the best step, or to NULL. Its length may be negative. By
 * convexity, a direction in which a unit step does not help has no step that does. */
static mpf_error find_best(const mpf_direction **best, fmpz_t best_length, mpf_walk *W,
                           const sparse_rows *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_t length = {0};
    fmpq_t change, least;
    fmpq_init(change);
    fmpq_init(least);
    *best = NULL;
    for (slong i = 0; i < 2 * S->rows; i++) {
        const mpf_direction *g = S->row + i / 2;
        MPF_TRY(mpf_poll(ctx));
        fmpz_set_si(length, i % 2 == 0 ? 1 : -1);
        MPF_TRY(mpf_walk_measure(change, W, g, length, ctx));
        if (fmpq_sgn(change) >= 0)
            continue;
        MPF_TRY(mpf_walk_line_search(length, change, W, g, ctx));
        if (mpf_change_less(change, least)) {
            *best = g;
            fmpq_swap(least, change);
            fmpz_swap(best_length, length);
        }
    }
done:
    fmpz_clear(length);
    fmpq_clear(change);
    fmpq_clear(least);
    return err;
}

mpf_error mpf_augment_best(mpf_walk *W, const mpf_matrix *G, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    sparse_rows S = {0};
    fmpz_t length = {0};
    MPF_TRY(make_sparse(&S, G, ctx));
    while (!mpf_walk_is_done(W)) {
        const mpf_direction *g = NULL;
        MPF_TRY(find_best(&g, length, W, &S, ctx));
        if (g == NULL)
            break;
        MPF_TRY(mpf_walk_step(W, g, length, ctx));
    }
done:
    free(S.row);
    free(S.index);
    free(S.entry);
    fmpz_clear(length);
    return err;
}
