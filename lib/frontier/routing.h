/* Routing the commodities of a network one at a time, in integers: Yang and Goh's P_k(lambda). */
#ifndef MPF_FRONTIER_ROUTING_H
#define MPF_FRONTIER_ROUTING_H

#include "flow/simplex.h"
#include "frontier/commodities.h"

/* A zeroed mpf_routing can be cleared. */
typedef struct {
    const mpf_commodities *N;
    fmpz_t unit;          /* all amounts here count steps of 1/unit */
    mpf_simplex *simplex; /* by commodity; holds its latest flow */
    fmpz *shared;         /* 0 where infinite */
    fmpz *load, *cost;    /* by arc */
} mpf_routing;

mpf_error mpf_routing_init(mpf_routing *R, const mpf_commodities *N, mpf_context *ctx);
void mpf_routing_clear(mpf_routing *R);

/* Routes the commodities in turn, each through the capacity that those before have left if it can,
 * and away from full arcs. Sets `stranded` to one that has no flow at all, or -1, and `fits` to
 * whether the flows keep the shared capacities. */
mpf_error mpf_routing_greedy(slong *stranded, int *fits, mpf_routing *R, mpf_context *ctx);

/* Gives each commodity, of which none is stranded, a flow that is cheapest at the arc prices,
 * heedless of the shared capacities; of those, one that uses the arcs least. */
mpf_error mpf_routing_cheapest(mpf_routing *R, const fmpz *price, mpf_context *ctx);

#endif
