/* A part of a problem that can be optimised by itself, with the best flow known for it.
 * Flows count from each player's cheapest flow, and costs from the cost there. */
#ifndef MPF_GOAL_BLOCK_H
#define MPF_GOAL_BLOCK_H

#include "goal/objective.h"

/* Zeroed, it is initialised. */
typedef struct {
    slong rows, players;
    slong *player; /* in the whole problem */
    fmpz *origin;  /* likewise: the flow that is 0 here */
    slong *start;  /* column j is entries start[j] .. start[j + 1] - 1 of the next two */
    slong *row;
    fmpz *entry;
    slong *tail, *head; /* NULL for a general matrix */
    fmpz *supply;
    mpf_objective objective;
    fmpz *flow; /* feasible, though mpf_block_tighten may leave it outside the objective */
    fmpz value; /* its cost */
    fmpz bound; /* no flow costs less */
} mpf_block;

/* Splits P into its blocks, smallest first, each starting from the feasible `flow`: the
 * two-connected parts of a network, or the parts of a matrix that share no row. A player in no
 * block has the same flow in every feasible flow. */
mpf_error mpf_blocks_find(mpf_block **blocks, slong *count, const mpf_problem *P,
                          const mpf_objective *O, const fmpz *flow, mpf_context *ctx);
void mpf_blocks_free(mpf_block *blocks, slong count);

/* Keeps `flow` as the best if it is feasible and cheaper, by exact arithmetic. */
mpf_error mpf_block_offer(mpf_block *B, const fmpz *flow, mpf_context *ctx);

static inline int mpf_block_is_solved(const mpf_block *B)
{
    return fmpz_cmp(&B->bound, &B->value) >= 0;
}

/* Narrows the players' flows, keeping an optimal flow unless the best so far is one. May solve B.
 */
mpf_error mpf_block_tighten(mpf_block *B, mpf_context *ctx);

/* Whether every supply, and every product of an entry and a flow, has at most `bits` bits. */
int mpf_block_fits(const mpf_block *B, ulong bits);

#endif
