/* A sum of one integer-valued cost per player, cut into stretches that are monotone and either
 * linear, convex or concave. Both goals minimise such a sum. */
#ifndef MPF_GOAL_OBJECTIVE_H
#define MPF_GOAL_OBJECTIVE_H

#include "model/problem.h"

#include <flint/fmpz_poly.h>

/* The most bits that all stretches may gain by being put over a common denominator. */
#define MPF_MAX_OBJECTIVE_BITS (WORD(1) << 31)

typedef struct {
    fmpz lo, hi;
    fmpz base, slope;       /* the cost is base + slope x, unless there is a polynomial */
    fmpz_poly_struct *poly; /* NULL on a linear stretch */
    int bend;               /* 1 convex, -1 concave, 0 linear */
    slong player;
} mpf_stretch;

/* A player's stretches are sorted, and cover exactly its allowed flows. Zeroed, it is initialised.
 */
typedef struct {
    slong players;
    slong *first; /* player j has the stretches first[j] .. first[j + 1] - 1 */
    mpf_stretch *stretch;
    slong stretches, alloc;
} mpf_objective;

void mpf_objective_clear(mpf_objective *O);

/* Building by hand: start with no stretches, and append ones of cost 0, player after player. */
mpf_error mpf_objective_start(mpf_objective *O, slong players, mpf_context *ctx);
mpf_error mpf_objective_append(mpf_objective *O, slong player, const fmpz_t lo, const fmpz_t hi,
                               mpf_context *ctx);
mpf_error mpf_stretch_set_polynomial(mpf_stretch *s, const fmpz_poly_t p, int bend,
                                     mpf_context *ctx);

/* The costs of a prepared problem times `denominator`, which is set to make them integers. */
mpf_error mpf_objective_total(mpf_objective *O, fmpz_t denominator, const mpf_problem *P,
                              mpf_context *ctx);

/* The number of players j whose flow is outside best[j]. */
mpf_error mpf_objective_unsatisfied(mpf_objective *O, const mpf_problem *P, const mpf_intset *best,
                                    mpf_context *ctx);

/* Gives the i-th player of R the cost x -> f(origin[i] + x) - f(origin[i]), where f is the cost
 * of player[i] in O. Concave stretches are cut into several. */
mpf_error mpf_objective_shift(mpf_objective *R, const mpf_objective *O, const slong *player,
                              const fmpz *origin, slong count, mpf_context *ctx);

/* Forbids each player j the flows outside lo[j]..hi[j]. A player may be left with no stretch. */
void mpf_objective_clip(mpf_objective *O, const fmpz *lo, const fmpz *hi);

static inline const mpf_stretch *mpf_objective_begin(const mpf_objective *O, slong player)
{
    return O->stretch + O->first[player];
}

static inline const mpf_stretch *mpf_objective_end(const mpf_objective *O, slong player)
{
    return O->stretch + O->first[player + 1];
}

/* The least and greatest allowed flow of a player that has one. */
static inline const fmpz *mpf_objective_lo(const mpf_objective *O, slong player)
{
    return &O->stretch[O->first[player]].lo;
}

static inline const fmpz *mpf_objective_hi(const mpf_objective *O, slong player)
{
    return &O->stretch[O->first[player + 1] - 1].hi;
}

/* The player's first stretch that ends at or after `flow`, or mpf_objective_end. */
const mpf_stretch *mpf_objective_find(const mpf_objective *O, slong player, const fmpz_t flow);

/* Sets `cost` and returns 1, or returns 0 if the flow is forbidden. */
int mpf_objective_cost(fmpz_t cost, const mpf_objective *O, slong player, const fmpz_t flow);

/* Likewise for the sum over all players. */
int mpf_objective_sum(fmpz_t sum, const mpf_objective *O, const fmpz *flow);

/* A flow of least cost for the player. */
void mpf_objective_cheapest(fmpz_t flow, const mpf_objective *O, slong player);

/* Whether the stretches from..to of one player leave no gap and are convex together. */
int mpf_stretches_are_convex(const mpf_stretch *from, const mpf_stretch *to);

void mpf_stretch_cost(fmpz_t cost, const mpf_stretch *s, const fmpz_t flow);

/* Minimises weight * cost(x) - price * x over the x of s in lo..hi, of which there must be one.
 * The weight is positive. O(log(hi - lo)) evaluations on a convex stretch, else O(1). */
void mpf_stretch_minimise(fmpz_t least, fmpz_t flow, const mpf_stretch *s, const fmpz_t lo,
                          const fmpz_t hi, const fmpz_t weight, const fmpz_t price);

static inline const fmpz *mpf_lesser(const fmpz *a, const fmpz *b)
{
    return fmpz_cmp(a, b) <= 0 ? a : b;
}

static inline const fmpz *mpf_greater(const fmpz *a, const fmpz *b)
{
    return fmpz_cmp(a, b) >= 0 ? a : b;
}

#endif
