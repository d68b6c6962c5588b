/* The goals beyond Definition 3: the most satisfied players, and the least summed cost.
 * Each takes a prepared problem. No flow satisfies more players, or costs less, than `bound`; it is
 * the optimum on MPF_OK. On MPF_STOPPED the flow and the bound are the best so far. */
#ifndef MPF_PARETO_GOAL_H
#define MPF_PARETO_GOAL_H

#include "model/problem.h"

typedef enum { MPF_NOT_CONVEX, MPF_CONVEX_INFEASIBLE, MPF_CONVEX_SOLVED } mpf_convex_outcome;

/* If P is a network whose costs are all convex, finds a flow of least summed cost from scratch.
 * Otherwise says MPF_NOT_CONVEX promptly. On MPF_STOPPED there is no flow. */
mpf_error mpf_goal_total_convex(mpf_convex_outcome *outcome, fmpz *flow, const mpf_problem *P,
                                mpf_context *ctx);

/* Improves the feasible `flow` to one of least summed cost. */
mpf_error mpf_goal_total(fmpz *flow, fmpq_t bound, const mpf_problem *P, mpf_context *ctx);

/* Improves the feasible `flow` to one with flow[j] in best[j] for the most players j. Each best[j]
 * is the nonempty set of j's flows that cost the least that any feasible flow costs it. */
mpf_error mpf_goal_maximum(fmpz *flow, fmpq_t bound, const mpf_problem *P, const mpf_intset *best,
                           mpf_context *ctx);

#endif
