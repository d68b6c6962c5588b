/* Unimodular bases (Lemma 1 of Das Gupta and Pavel). */
#ifndef MPF_PARETO_BASIS_H
#define MPF_PARETO_BASIS_H

#include "model/problem.h"

/* Zeroed, it is initialised. */
typedef struct {
    slong rank;    /* m: dependent rows do not count */
    slong players; /* n */
    slong *player; /* the n - m non-basic players, ascending, then the m basic ones, ascending */
    slong *place;  /* the inverse: player[place[j]] = j, so z(place[j] + 1) is a non-basic j */
} mpf_basis;

void mpf_basis_clear(mpf_basis *B);

static inline int mpf_basis_has(const mpf_basis *B, slong player)
{
    return B->place[player] >= B->players - B->rank;
}

/* The rank of P's matrix. */
mpf_error mpf_problem_rank(slong *rank, const mpf_problem *P, mpf_context *ctx);

/* Takes the `count` given players as the basis, or says why they are not a unimodular one. */
mpf_error mpf_basis_set(mpf_basis *B, const mpf_problem *P, const slong *basic, slong count,
                        mpf_context *ctx);

/* How many of the `count` players, from the first on, meet the condition for being part of a
 * unimodular basis: no cycle in a network, and no common divisor of the minors in a matrix. */
mpf_error mpf_basis_prefix(slong *length, const mpf_problem *P, const slong *players, slong count,
                           mpf_context *ctx);

/* Finds a unimodular basis that favours the players early in `preference`, a permutation of all
 * players: a spanning forest of a network, and by search for a general matrix. MPF_EINPUT when
 * there is none, so that Assumption 1 fails. */
mpf_error mpf_basis_find(mpf_basis *B, const mpf_problem *P, const slong *preference,
                         mpf_context *ctx);

#endif
