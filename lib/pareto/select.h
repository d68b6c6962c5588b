/* From a domain per player to F, and on to the points that Algorithm 2 selects. */
#ifndef MPF_PARETO_SELECT_H
#define MPF_PARETO_SELECT_H

#include "pareto/result.h"
#include "pareto/search.h"

/* Lets F be the flows with each player in its `domain`, in the coordinates of R->basis. Runs
 * Algorithm 2 on it for the players marked in `contends`, and fills in R's flows, counts, order and
 * engines. There are no flows if F is empty. `search` is either zeroed or has been started on these
 * domains; if it holds a solution on MPF_STOPPED, that is a point of F. */
mpf_error mpf_select(mpf_result *R, mpf_search *search, const mpf_problem *P,
                     const mpf_intset *domain, const char *contends, const mpf_options *options,
                     mpf_context *ctx);

/* Algorithm 2 on the points Z, in the variables of S, which is the paper's system for R->basis with
 * nothing substituted. A point that is not in F is an error. */
mpf_error mpf_select_points(mpf_result *R, const mpf_problem *P, const mpf_system *S,
                            const mpf_points *Z, const mpf_options *options, mpf_context *ctx);

#endif
