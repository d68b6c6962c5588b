/* The moves within one brick: the Graver basis of (A2 0; W2 -I), with both signs.
 *
 * The other bricks see a move h only through its image (A1 h, W1 h). Moves with one image are of
 * one kind. */
#ifndef MPF_GRAVER_MOVES_H
#define MPF_GRAVER_MOVES_H

#include "graver/nfold.h"
#include "graver/rowset.h"

/* Entries of moves and images stay below this many bits, so that sums of them fit a word. */
enum { MPF_MOVE_BITS = FLINT_BITS / 2 };

/* Zeroed, it is initialised. */
typedef struct {
    mpf_rowset move;  /* sorted by kind */
    mpf_rowset image; /* of each kind */
    slong *first;     /* kind d has the moves first[d] .. first[d + 1] - 1 */
    slong *opposite;  /* the kind with the negated image */
    mpf_rowset shift; /* the distinct pairs of a brick's variable and a move's entry there */
    slong *uses;      /* the shifts of each move, each list ended by -1 */
    slong equations;  /* r: how many entries of an image come from A1 */
} mpf_moves;

void mpf_moves_clear(mpf_moves *M);

/* Finds the moves of N, or sets *fit to 0 if they are beyond MPF_MOVE_BITS. `patience` is as for
 * mpf_graver_basis. */
mpf_error mpf_moves_build(mpf_moves *M, int *fit, const mpf_nfold *N, double patience,
                          mpf_context *ctx);

#endif
