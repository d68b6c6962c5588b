/* Min-cost flow with convex costs, exact for numbers of any size. */
#ifndef MPF_GOAL_CONVEX_H
#define MPF_GOAL_CONVEX_H

#include "goal/chords.h"
#include "goal/objective.h"

/* Whether every player's cost is convex, with no forbidden flow between allowed ones. */
int mpf_objective_is_convex(const mpf_objective *O);

/* Finds a flow of least cost for the convex objective O, or sets *feasible to 0.
 *
 * A cost of a few lines becomes parallel arcs, and one network simplex run settles those. Any
 * other cost is replaced by its chords in a window round the current flow, which narrows from run
 * to run, so the number of runs grows with the logarithm of the capacities.
 * Source: Hochbaum and Shanthikumar's proximity scaling. */
mpf_error mpf_convex_flow(int *feasible, fmpz *flow, const mpf_network *N, const mpf_objective *O,
                          mpf_context *ctx);

#endif
