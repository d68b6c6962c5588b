/* Local search over bases, by simulated annealing. A basis gives each other player a direction in
 * which the flow can change: in a network, the cycle that its arc closes in a spanning tree. A move
 * goes some way in one direction, and then exchanges that player for one that has come to rest.
 * The annealer works in floating point, and offers what it finds to the block. */
#ifndef MPF_GOAL_ANNEAL_H
#define MPF_GOAL_ANNEAL_H

#include "goal/dice.h"
#include "goal/directions.h"
#include "goal/report.h"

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
} mpf_rough_player;

/* Zeroed, it can be cleared, and running it does nothing. */
typedef struct {
    mpf_block *block;
    mpf_reporter *reporter;
    mpf_rough_player *player;
    mpf_rough_stretch *stretch;
    double *coefficient, *tables;
    mpf_directions directions;
    slong *changed, changes;
    fmpz *offer;
    uint64_t dice;
    ulong runs;
    double work;      /* an estimate of the effort so far, in nanoseconds */
    double lookup;    /* the effort of finding a cost */
    double last_gain; /* that effort when it last found a better flow */
} mpf_annealer;

/* Takes a copy of B's costs. */
mpf_error mpf_annealer_init(mpf_annealer *A, mpf_block *B, mpf_reporter *reporter,
                            mpf_context *ctx);
void mpf_annealer_clear(mpf_annealer *A);

/* Heats the block's best flow and cools it again. Successive runs tend to be longer. */
mpf_error mpf_annealer_run(mpf_annealer *A, mpf_context *ctx);

/* Runs until it has had its share beside `others` of work: as much again while it keeps finding
 * better flows, and little once it does not. */
mpf_error mpf_annealer_catch_up(mpf_annealer *A, double others, mpf_context *ctx);

/* For anneal.c: the cost of a flow in the player's range; HUGE_VAL if it is forbidden. */
double mpf_rough_cost(const mpf_annealer *A, const mpf_rough_player *p, slong flow);

#endif
