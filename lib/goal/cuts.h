/* Inequalities that every feasible flow of a block satisfies, and that mixtures of flows need not.
 * They are derived in integers, so a bound that uses them is exact. */
#ifndef MPF_GOAL_CUTS_H
#define MPF_GOAL_CUTS_H

#include "goal/block.h"

/* Cuts are made for blocks that fit this many bits: sums over all players then stay in a word, and
 * each term is exact in a double. */
static inline ulong mpf_cut_bits(const mpf_block *B)
{
    ulong summands = FLINT_BIT_COUNT((ulong)(B->rows + B->players));
    return FLINT_MIN(50, 58 - summands);
}

/* Counts base + slope x when a player's flow x is in that stretch. */
typedef struct {
    slong stretch, base, slope;
} mpf_cut_term;

/* The terms sum to at least `least`. */
typedef struct {
    mpf_cut_term *term;
    slong terms, least;
    double depth; /* by how much it was violated when it was made */
    ulong key;    /* a hash of the inequality */
    int idle;     /* relaxations in a row that did not need it */
} mpf_cut;

/* Zeroed, it is initialised. */
typedef struct {
    mpf_cut *cut;
    slong count, alloc;
} mpf_cuts;

void mpf_cuts_clear(mpf_cuts *C);

/* Where a relaxation puts each player: by stretch, its share, and its share times its mean flow. */
typedef struct {
    double *share, *moment;
} mpf_mixture;

/* A stretch that a mixture uses, in terms of v = factor * (flow - reference). */
typedef struct {
    slong from, to;
    double share, moment;
} mpf_use;

/* sum of factor[i] * (flow of player[i]) = total. */
typedef struct {
    slong *player, *factor;
    slong count, total;
    mpf_use *use; /* room for one per stretch */
} mpf_equation;

/* A mixed-integer rounding of an equation, read as >= (sign 1) or <= (-1), with flows counted from
 * `reference` and divided by `divisor`. */
typedef struct {
    int sign;
    const slong *reference;
    slong divisor;
    double depth;
} mpf_rounding;

/* The rounding of E that the mixture violates most, counting flows from 0 or from `likeliest`.
 * Players whose whole share is at flow 0 may be left out of E. */
mpf_rounding mpf_rounding_find(const mpf_equation *E, const mpf_objective *O, const mpf_mixture *M,
                               const slong *zero, const slong *likeliest);

/* Appends that rounding of the whole equation. */
mpf_error mpf_cuts_append(mpf_cuts *C, const mpf_rounding *R, const mpf_equation *E,
                          const mpf_objective *O, const mpf_mixture *M, mpf_context *ctx);

/* Appends at most `most` cuts that the mixture violates: roundings of the balance of sets of
 * nodes, or of single rows of a general matrix. The search sets out from `starts` rows, which
 * vary with `seed`, and adds an estimate of its effort to *work. */
mpf_error mpf_cuts_separate(mpf_cuts *C, const mpf_block *B, const mpf_mixture *M, slong most,
                            slong starts, ulong seed, double *work, mpf_context *ctx);

#endif
