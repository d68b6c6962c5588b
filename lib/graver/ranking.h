/* For each kind of move, the bricks in the order of what such a move costs there, at one scale.
 * A step changes few bricks, and each is ranked anew in time logarithmic in n. */
#ifndef MPF_GRAVER_RANKING_H
#define MPF_GRAVER_RANKING_H

#include "graver/moves.h"
#include "graver/walk.h"

/* The most bricks times kinds. */
enum { MPF_MAX_RANKED = 40000000 };

/* Zeroed, it is initialised. */
typedef struct {
    mpf_walk *walk;
    const mpf_moves *moves;
    slong n, kinds;
    fmpz scale;   /* every move is made so many times over */
    fmpq *change; /* of each shift, in the brick last ranked */
    fmpq *cost;   /* n per kind: the change by the cheapest move of that kind in each brick */
    int *winner;  /* 2n per kind: a tournament among the bricks, with its root at 1 */
} mpf_ranking;

void mpf_ranking_clear(mpf_ranking *R);

mpf_error mpf_ranking_allocate(mpf_ranking *R, mpf_walk *W, const mpf_moves *M, mpf_context *ctx);

/* Ranks all bricks at the scale 2^exponent. */
mpf_error mpf_ranking_rescale(mpf_ranking *R, slong exponent, mpf_context *ctx);

/* Ranks a brick that has changed. */
mpf_error mpf_ranking_update(mpf_ranking *R, slong brick, mpf_context *ctx);

/* What `times` the scale, added to variable j of the program, adds to the objective. */
mpf_error mpf_ranking_change(fmpq_t change, const mpf_ranking *R, slong j, slong times,
                             mpf_context *ctx);

/* The least cost of a move of this kind in any brick. */
static inline const fmpq *mpf_ranking_least(const mpf_ranking *R, slong kind)
{
    return R->cost + kind * R->n + R->winner[2 * kind * R->n + 1];
}

/* Lists up to `most` of the bricks where the kind costs less than `bar`, cheapest first, and
 * returns how many. `held` is room for `most` values. */
slong mpf_ranking_cheapest(slong *brick, fmpq *held, mpf_ranking *R, slong kind, slong most,
                           const fmpq_t bar);

#endif
