#ifndef MPF_PARETO_INFEASIBLE_H
#define MPF_PARETO_INFEASIBLE_H

#include "pareto/result.h"

/* For a problem with no feasible flow: sets R->why, and the cut if there is one. */
mpf_error mpf_explain_infeasible(mpf_result *R, const mpf_problem *P, mpf_context *ctx);

#endif
