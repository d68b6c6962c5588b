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

/* The most rows and players together for which the exact linear program is set up. */
enum { MPF_MAX_EXACT_SIZE = 1500 };

/* Solves the linear program, without cuts, in rational arithmetic, and evaluates its prices. */
mpf_error mpf_relaxation_solve_exactly(mpf_relaxation *R, const mpf_box *box, mpf_context *ctx);

#endif
