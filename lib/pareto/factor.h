/* A listed set of flows for some of the players. F is the product of such factors. */
#ifndef MPF_PARETO_FACTOR_H
#define MPF_PARETO_FACTOR_H

#include "pareto/points.h"
#include "pareto/search.h"
#include "pareto/system.h"

/* Zeroed, it is initialised. */
typedef struct {
    slong *player; /* of each column, ascending */
    mpf_points rows;
} mpf_factor;

void mpf_factor_clear(mpf_factor *f);

/* Clears and releases an array of factors that came from MPF_NEW. NULL is fine. */
void mpf_factor_free(mpf_factor *array, slong count);

/* The flows of the players of S at the points Z of its variables, sorted. */
mpf_error mpf_factor_from_points(mpf_factor *f, const mpf_system *S, const mpf_points *Z,
                                 mpf_context *ctx);

/* Up to `most` solutions of a search, sorted, for the players marked in `wanted`, which must be
 * independent of the others. They are the first in that order, unless finding those takes a long
 * search. Narrows the search's sets. */
mpf_error mpf_factor_from_search(mpf_factor *f, mpf_search *S, const char *wanted, slong most,
                                 mpf_context *ctx);

/* Steps 1 to 3 of Algorithm 2 on one factor, for the players marked in `contends`: sets their
 * `size` to |X_i|, and keeps the rows that cost each of them least in turn. Never empties the
 * factor (Lemma 9). O(rows) cost look-ups per player. */
mpf_error mpf_factor_select(mpf_factor *f, fmpz *size, const mpf_problem *P, const char *contends,
                            const slong *rank, mpf_context *ctx);

/* Appends to `flows` the first `most` rows, sorted, of the product of sorted factors that are not
 * empty. A player in no factor has its flow from `base`, which is overwritten. */
mpf_error mpf_factor_product(mpf_points *flows, fmpz *base, const mpf_factor *factors, slong count,
                             slong most, mpf_context *ctx);

#endif
