/* The best step from a point, by branch and price over the bricks. It needs only a brick's moves,
 * so it serves where the patterns are out of reach; but it has no polynomial bound. Every bound
 * that cuts off a branch is exact. */
#ifndef MPF_GRAVER_BRANCH_H
#define MPF_GRAVER_BRANCH_H

#include "graver/moves.h"
#include "graver/walk.h"

/* Takes the best step that it finds, under MPF_VIOLATION or MPF_COST, also when it is stopped. Sets
 * *proven if the cost is then least, or the violation is 0 or cannot be; that fails only where
 * floating point finds no prices to prove it. It is quick if W is near an optimum, and `price`, one
 * per entry of an image, near the prices there. */
mpf_error mpf_augment_branching(int *proven, mpf_walk *W, const mpf_moves *M, const fmpq *price,
                                mpf_context *ctx);

#endif
