/* Efficient Pareto points, after Das Gupta and Pavel: a basis, a domain per player, F, and
 * Algorithm 2. At the deadline or an interrupt the solvers return MPF_OK with MPF_OUTCOME_LIMIT. */
#ifndef MPF_PARETO_SOLVE_H
#define MPF_PARETO_SOLVE_H

#include "pareto/result.h"

/* Prepares P and solves it into a zeroed result. */
mpf_error mpf_solve(mpf_result *R, mpf_problem *P, const mpf_options *options, mpf_context *ctx);

/* Prepares P and runs Algorithm 2 on the points Z of F, into a zeroed result. */
mpf_error mpf_solve_points(mpf_result *R, mpf_problem *P, const mpf_points *Z,
                           const mpf_options *options, mpf_context *ctx);

/* For a prepared problem: options->basis, or else the basis that mpf_solve would choose. */
mpf_error mpf_solve_basis(mpf_basis *B, const mpf_problem *P, const mpf_options *options,
                          mpf_context *ctx);

#endif
