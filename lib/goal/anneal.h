/* Local search over the bases of a network, by simulated annealing. A move sends flow round the
 * cycle that an arc closes in a spanning tree, and then exchanges that arc for one that has come to
 * rest. It works in floating point, and offers what it finds to the block. */
#ifndef MPF_GOAL_ANNEAL_H
#define MPF_GOAL_ANNEAL_H

#include "goal/block.h"
#include "goal/dice.h"

/* A stretch in machine numbers. */
typedef struct {
    slong lo, hi;
    slong first, length; /* of its coefficients */
} mpf_rough_stretch;

typedef struct {
    slong flow, lo, hi;
    double cost;
    const double *table; /* the cost of lo..hi; NULL if the range is long */
    slong first, last;   /* stretch */
    slong best;          /* its flow in the best so far */
    int changed;         /* since then */
} mpf_rough_arc;

/* Zeroed, it can be cleared, and running it does nothing. */
typedef struct {
    mpf_block *block;
    mpf_rough_arc *arc;
    mpf_rough_stretch *stretch;
    double *coefficient, *tables;
    slong *up;    /* by node: the tree arc to its parent, or -1 */
    slong *chord; /* the arcs outside the tree */
    slong *mark, stamp;
    slong *cycle; /* 2 * arc, plus 1 if passed backwards */
    slong *changed, changes;
    fmpz *offer;
    uint64_t dice;
    slong runs;
    double work; /* an estimate of the effort so far, in nanoseconds */
} mpf_annealer;

/* Takes a copy of B's costs. Leaves A zeroed unless B is a network whose flow fits in words. */
mpf_error mpf_annealer_init(mpf_annealer *A, mpf_block *B, mpf_context *ctx);
void mpf_annealer_clear(mpf_annealer *A);

/* Heats the block's best flow and cools it again. Successive runs tend to be longer. */
mpf_error mpf_annealer_run(mpf_annealer *A, mpf_context *ctx);

/* Runs until its work is at least `work`, or the block is solved. */
mpf_error mpf_annealer_catch_up(mpf_annealer *A, double work, mpf_context *ctx);

/* For anneal.c: the cost of a flow in the arc's range; HUGE_VAL if it is forbidden. */
double mpf_rough_cost(const mpf_annealer *A, const mpf_rough_arc *a, slong flow);

#endif
