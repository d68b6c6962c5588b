/* The linear relaxation of a block within a box, in which each player may mix its flows.
 *
 * A linear program, floating or exact, proposes prices for the rows and cuts. Whatever the prices
 * are, the Lagrangian bound that they give is valid, and it is computed in integers. So rounding
 * errors can cost time, but never make an answer wrong. */
#ifndef MPF_GOAL_RELAXATION_H
#define MPF_GOAL_RELAXATION_H

#include "goal/cuts.h"

/* Player j is held to lo[j]..hi[j], both of which are allowed flows. */
typedef struct {
    fmpz *lo, *hi;
} mpf_box;

/* Sets a zeroed box to all allowed flows. Release it with mpf_fmpz_free(box->lo, 2 * players). */
mpf_error mpf_box_enclose(mpf_box *box, const mpf_objective *O, mpf_context *ctx);

/* The flows that one player mixes. */
typedef struct {
    fmpz low, high;
    fmpz mean;       /* rounded down */
    double fraction; /* what that dropped; exactly 0 if the mean counts as an integer */
} mpf_spread;

/* Zeroed, it can be cleared. */
typedef struct {
    const mpf_block *block;
    mpf_cuts cuts;

    /* A solution of the linear program. */
    mpf_mixture mixture;
    mpf_spread *spread;
    fmpz denominator; /* of the prices, and of the values that follow from them */
    fmpz *row_price;
    fmpz *cut_price; /* not negative; for the first `priced_cuts` cuts */
    slong priced_cuts, price_alloc;

    /* What mpf_relaxation_evaluate makes of the prices. */
    fmpz level;    /* no flow in the box costs less */
    fmpz *reduced; /* by stretch in the box: its least cost at these prices */
    fmpz *reply;   /* and a flow with that cost */
    slong *choice; /* by player: its stretch of least reduced cost */
    fmpz *charge;  /* by stretch: what the prices pay per unit of flow, and outright */
    fmpz *rebate;

    double work; /* an estimate of the effort on all its solutions and cuts, in nanoseconds */
} mpf_relaxation;

mpf_error mpf_relaxation_init(mpf_relaxation *R, const mpf_block *B, mpf_context *ctx);
void mpf_relaxation_clear(mpf_relaxation *R);

/* Computes the Lagrangian bound of the prices. */
void mpf_relaxation_evaluate(mpf_relaxation *R, const mpf_box *box);

/* That bound as an integer cost. */
void mpf_relaxation_bound(fmpz_t bound, const mpf_relaxation *R);

/* Whether that bound leaves no room for a flow cheaper than the block's best. */
int mpf_relaxation_prunes(const mpf_relaxation *R);

/* Unless it prunes: drops the outer stretches of the box in which no flow is cheaper. */
void mpf_relaxation_trim(mpf_box *box, const mpf_relaxation *R);

/* The two that follow solve the linear program without cuts, in exact arithmetic, and evaluate its
 * prices. Unless those prune, they give the spreads and shares. */

/* For a network, by at most `rounds` runs of the network simplex method; 0 is no limit. One is
 * enough unless a stretch is convex. */
mpf_error mpf_relaxation_solve_network(mpf_relaxation *R, const mpf_box *box, slong rounds,
                                       mpf_context *ctx);

/* For any matrix of at most this many rows and players together. */
enum { MPF_MAX_EXACT_SIZE = 1500 };
mpf_error mpf_relaxation_solve_exactly(mpf_relaxation *R, const mpf_box *box, mpf_context *ctx);

/* Offers the mean flows, rounded, to the relaxation's own block B. */
mpf_error mpf_relaxation_offer(mpf_block *B, const mpf_relaxation *R, mpf_context *ctx);

#endif
