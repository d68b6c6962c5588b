/* The concurrent flow problem (Yang and Goh's CCFP): flows for all commodities at once, within the
 * shared capacities. */
#ifndef MPF_FRONTIER_CONCURRENT_H
#define MPF_FRONTIER_CONCURRENT_H

#include "frontier/commodities.h"

typedef enum {
    MPF_CONCURRENT_FEASIBLE,
    MPF_CONCURRENT_INFEASIBLE,
    MPF_CONCURRENT_LIMIT
} mpf_concurrent_outcome;

/* A zeroed mpf_concurrent can be cleared. */
typedef struct {
    mpf_concurrent_outcome outcome;
    slong arcs, count;
    fmpq *flow; /* a row per commodity, or NULL; at a limit it exceeds some shared capacities */

    /* The proof of infeasibility. Either one commodity cannot be routed even alone and with no
     * shared capacities, and the prices are 0. Or the commodities' cheapest flows at these prices
     * cost `needed`, which is more than all the shared capacity is worth, `available`. */
    slong stranded; /* that commodity, or -1 */
    char *cut;      /* by node: marks a set whose net supply its own capacities cannot carry out */
    fmpz *price;    /* of each arc, at least 0 and coprime */
    fmpq *needed, *available;
} mpf_concurrent;

/* Fills in a zeroed R. N must have shared capacities. Being stopped is an outcome, not an error. */
mpf_error mpf_concurrent_solve(mpf_concurrent *R, const mpf_commodities *N, mpf_context *ctx);
void mpf_concurrent_clear(mpf_concurrent *R);

#endif
