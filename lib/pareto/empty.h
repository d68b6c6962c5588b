/* Why the paper's F is empty. */
#ifndef MPF_PARETO_EMPTY_H
#define MPF_PARETO_EMPTY_H

#include "pareto/system.h"

/* Looks for a proof that S has no point, by propagation and at most `max_steps` steps of search in
 * each part. */
mpf_error mpf_system_refute(int *empty, const mpf_system *S, slong max_steps, mpf_context *ctx);

/* For a system with no point: writes to `rows`, ascending, `*count` rows that no z in D satisfies
 * together. It drops each row that a limited search shows to be needless. */
mpf_error mpf_system_conflict(slong *rows, slong *count, const mpf_system *S, mpf_context *ctx);

/* The least and the greatest value of d_i - h_i z on D. */
void mpf_system_range(fmpz_t lo, fmpz_t hi, const mpf_system *S, slong i);

/* Whether the prepared P has a feasible flow, so that only the basis is to blame. */
mpf_error mpf_problem_has_flow(int *feasible, const mpf_problem *P, mpf_context *ctx);

#endif
