/* One basic player under the penalty method. Private to lib/pareto/penalty*.c. */
#ifndef MPF_PARETO_PENALTY_ROW_H
#define MPF_PARETO_PENALTY_ROW_H

#include "pareto/penalty.h"
#include "pareto/system.h"

/* Zeroed, it is initialised. */
typedef struct {
    mpf_points flow; /* X_k over D, sorted */
    /* For each of those flows, gamma_k p(q_k), and then that plus the player's own cost. Both are
     * infinite where the flow is forbidden. */
    fmpq *value[2];
} mpf_penalty_row;

void mpf_penalty_row_clear(mpf_penalty_row *row);

/* Tabulates row i of S. `bits` is what is left of the memory for all rows. */
mpf_error mpf_penalty_row_build(mpf_penalty_row *row, slong *bits, const mpf_system *S, slong i,
                                const mpf_problem *P, const mpf_penalty *penalty,
                                const fmpq_t gamma, mpf_context *ctx);

/* The least of value[own] over the flows in lo..hi, of which there must be one. */
const fmpq *mpf_penalty_row_least(const mpf_penalty_row *row, int own, const fmpz_t lo,
                                  const fmpz_t hi);

#endif
