/* The best step from a point, by branch and price over the bricks. It needs only a brick's moves,
 * so it serves where the patterns are out of reach; but it has no polynomial bound. Every bound
 * that cuts off a branch is exact. */
#ifndef MPF_GRAVER_BRANCH_H
#define MPF_GRAVER_BRANCH_H

#include "graver/moves.h"
#include "graver/walk.h"

typedef enum {
    MPF_BRANCH_PROVEN, /* the cost is least; or the violation is 0, or cannot be */
    MPF_BRANCH_SPENT,  /* more effort might prove that */
    MPF_BRANCH_FAILED  /* floating point found no prices that prove it */
} mpf_branch_verdict;

typedef struct {
    slong rounds; /* of pricing */
    double until; /* on mpf_clock */
} mpf_branch_effort;

/* Takes the best step that it finds, under MPF_VIOLATION or MPF_COST, also when it is stopped. It
 * is quick if W is near an optimum and `price`, one per entry of an image, near the prices there.
 */
mpf_error mpf_augment_branching(mpf_branch_verdict *verdict, mpf_walk *W, const mpf_moves *M,
                                const fmpq *price, mpf_branch_effort effort, mpf_context *ctx);

#endif
