/* A separable convex n-fold program (Theorem 2.8):
 *
 *     min f(W^(n) x) + g(x)   subject to   A^(n) x = b and bounds on x and on W^(n) x.
 *
 * With W^(n) x as further variables, numbered as in nfold.h, every term is of one variable. */
#ifndef MPF_GRAVER_PROGRAM_H
#define MPF_GRAVER_PROGRAM_H

#include "graver/convex.h"
#include "graver/nfold.h"

/* Zeroed, it is initialised. */
typedef struct {
    mpf_nfold shape;
    fmpz *b;
    mpf_range *range;
    const mpf_convex **cost; /* borrowed, and perhaps shared; NULL is no cost */
    slong equations, variables;
} mpf_program;

void mpf_program_clear(mpf_program *P);

/* Sizes P as mpf_nfold_zero does, with b = 0, no bounds and no costs. */
mpf_error mpf_program_allocate(mpf_program *P, slong n, slong t, const slong rows[4],
                               mpf_context *ctx);

/* Sets R, which is all integers, to the bounds of variable j, where a missing bound on W^(n) x is
 * replaced by what those on x imply. */
void mpf_program_implied_range(mpf_range *R, const mpf_program *P, slong j);

/* Gives variable j a prepared cost, and confines it to that cost's domain. */
void mpf_program_set_cost(mpf_program *P, slong j, const mpf_convex *f);

/* MPF_EINPUT, naming what fails, unless the x in `point` satisfies A^(n) x = b, the rest of it is
 * W^(n) x, and all of it is within the bounds. A variable at fault goes to *culprit. */
mpf_error mpf_program_check(slong *culprit, const mpf_program *P, const fmpz *point,
                            mpf_context *ctx);

/* Sets N to the shape of P with a further equation for each variable that is fixed in all bricks,
 * and for each fixed link, and b to its right side, a column. That shrinks the Graver basis. */
mpf_error mpf_program_pin(mpf_nfold *N, mpf_matrix *b, const mpf_program *P, mpf_context *ctx);

#endif
