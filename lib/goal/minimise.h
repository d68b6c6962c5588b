/* The least sum of an objective over a problem's flows: local search, then proof. */
#ifndef MPF_GOAL_MINIMISE_H
#define MPF_GOAL_MINIMISE_H

#include "goal/objective.h"

/* The user sees the sum s as the figure `name`, which is base + factor * s. */
typedef struct {
    const char *name;
    const fmpq *base, *factor;
} mpf_figure;

/* Improves the feasible `flow` to an optimal one, and sets `bound` to its figure. On MPF_STOPPED
 * the flow is the best found, and no flow has a better figure than `bound`. */
mpf_error mpf_minimise(fmpz *flow, fmpq *bound, const mpf_problem *P, const mpf_objective *O,
                       const mpf_figure *figure, mpf_context *ctx);

#endif
