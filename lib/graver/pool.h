/* The program taken apart by prices on the rows that join its bricks.
 *
 * A block is a brick or an entry of the link, and a column is a way to shift one block from the
 * walk's point. A choice of a column per block is a step if their images sum to zero. Under any
 * prices, no step costs less than the sum of the blocks' least reduced costs; and each of those is
 * found exactly, since a brick's moves are its Graver basis. */
#ifndef MPF_GRAVER_POOL_H
#define MPF_GRAVER_POOL_H

#include "graver/moves.h"
#include "graver/walk.h"

/* Prices are multiples of one grain of cost over this, the least common multiple of 1..16. Those of
 * a small basis are then met exactly, as they must be where a block has a ray. */
enum { MPF_PRICE_GRID = 720720 };

typedef struct {
    fmpq cost, reduced;
    int allowed; /* whether it is in the box */
} mpf_column;

/* Zeroed, it is initialised. */
typedef struct {
    mpf_walk *walk;
    const mpf_moves *moves;
    slong blocks, width, rows;
    slong unit;  /* every cost and price is so many times the true one */
    int grained; /* whether every step's cost is then a multiple of MPF_PRICE_GRID */
    fmpz *price;
    slong *lo, *hi;    /* the box: bounds on the shift of each variable */
    mpf_rowset vector; /* of each column: its block, `width` shifts, and `rows` of image */
    mpf_column *column;
    slong alloc;
    slong *best;        /* by block: its cheapest allowed column; -1 while it has never moved */
    slong *here, *step; /* room for two vectors */
    fmpq *base, *change, *toll; /* by variable of a brick, by shift, and by kind */
} mpf_pool;

static inline slong mpf_pool_block(const mpf_pool *P, slong column)
{
    return *mpf_rowset_row(&P->vector, column);
}

static inline const slong *mpf_pool_shift(const mpf_pool *P, slong column)
{
    return mpf_rowset_row(&P->vector, column) + 1;
}

static inline const slong *mpf_pool_image(const mpf_pool *P, slong column)
{
    return mpf_pool_shift(P, column) + P->width;
}

/* The program's number for variable j of a block. A link has only variable 0. */
static inline slong mpf_pool_variable(const mpf_pool *P, slong block, slong j)
{
    const mpf_nfold *N = &P->walk->program->shape;
    return block < N->n ? mpf_nfold_variable(N, block, j) : mpf_nfold_link(N, block - N->n);
}

void mpf_pool_clear(mpf_pool *P);

/* Starts with no columns, a box that holds every feasible point, and about these true prices. */
mpf_error mpf_pool_allocate(mpf_pool *P, mpf_walk *W, const mpf_moves *M, const fmpq *price,
                            mpf_context *ctx);

/* Brings `reduced`, `allowed` and `best` up to date with the prices and the box, which must allow
 * a column of every block that has any. */
void mpf_pool_rate(mpf_pool *P);

/* Lets each block make a few moves that lower its reduced cost, and keeps the result as a column.
 * If none could go on, sets *settled, and no step within the box costs less than `bound`. */
mpf_error mpf_pool_respond(fmpq_t bound, int *settled, mpf_pool *P, mpf_context *ctx);

#endif
