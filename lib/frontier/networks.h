/* A linear program that is a min-cost flow problem, split into its independent parts: on a
 * multicommodity network, the commodities (Yang and Goh, Remark 2).
 *
 * It is one if, with some rows negated, each column has at most one 1, at most one -1 and nothing
 * else. Rows are then nodes and variables arcs; a missing end is at an extra node, the ground. */
#ifndef MPF_FRONTIER_NETWORKS_H
#define MPF_FRONTIER_NETWORKS_H

#include "flow/simplex.h"
#include "frontier/exact_lp.h"

typedef struct {
    mpf_simplex simplex;
    mpf_indices variable; /* of each arc */
} mpf_network_part;

/* A zeroed mpf_networks has no parts. */
typedef struct {
    mpf_network_part *part;
    slong parts;
    slong unbounded; /* a part that the last solve found unbounded */
} mpf_networks;

/* Sets up a zeroed N for P. Leaves it without parts if P is no flow problem. */
mpf_error mpf_networks_init(mpf_networks *N, const mpf_exact_lp *P, mpf_context *ctx);
void mpf_networks_clear(mpf_networks *N);

/* As mpf_exact_lp_solve, mpf_exact_lp_solution and mpf_exact_lp_direction. */
mpf_error mpf_networks_solve(mpf_exact_lp_outcome *outcome, mpf_networks *N, const mpf_exact_lp *P,
                             mpf_context *ctx);
void mpf_networks_solution(fmpz *x, const mpf_networks *N, const mpf_exact_lp *P);
mpf_error mpf_networks_direction(fmpz *x, const mpf_networks *N, const mpf_exact_lp *P,
                                 mpf_context *ctx);

#endif
