/* The weighted problems of a linear program with several criteria: minimise weights . C x, which
 * is Yang and Goh's Q(lambda). The criteria of a program that maximises are negated. */
#ifndef MPF_FRONTIER_WEIGHTED_H
#define MPF_FRONTIER_WEIGHTED_H

#include "frontier/networks.h"

/* A zeroed mpf_weighted can be cleared. */
typedef struct {
    slong criteria, columns;
    mpf_exact_lp lp;
    mpf_networks networks; /* which solve the problems, if there are parts */
    mpf_columns C;         /* in steps of 1/unit */
    fmpz_t unit;
} mpf_weighted;

/* Sets up a zeroed W. With `as_network`, a flow problem gets the network simplex. */
mpf_error mpf_weighted_init(mpf_weighted *W, const mpf_linear *L, int as_network, mpf_context *ctx);
void mpf_weighted_clear(mpf_weighted *W);

mpf_error mpf_weighted_solve(mpf_exact_lp_outcome *outcome, mpf_weighted *W, const fmpz *weights,
                             mpf_context *ctx);

/* After a solve that was optimal or unbounded: a feasible x and y = C x, as rational rows. */
void mpf_weighted_point(fmpz *y, fmpz *x, const mpf_weighted *W);

/* After an unbounded solve: y is 0 and then coprime integers with weights . y < 0, and x is a
 * rational row with C x = y, along which solutions stay feasible. */
mpf_error mpf_weighted_ray(fmpz *y, fmpz *x, const mpf_weighted *W, mpf_context *ctx);

#endif
