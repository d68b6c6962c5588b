/* Routing the commodities of a network one at a time, in integers: Yang and Goh's P_k(lambda). */
#ifndef MPF_FRONTIER_ROUTING_H
#define MPF_FRONTIER_ROUTING_H

#include "flow/simplex.h"
#include "frontier/commodities.h"
#include "sparse/columns.h"

/* A zeroed mpf_routing can be cleared. */
typedef struct {
    const mpf_commodities *N;
    fmpz_t unit;          /* all amounts here count steps of 1/unit */
    mpf_simplex *simplex; /* by commodity; holds its latest flow */
    fmpz *shared;         /* 0 where infinite */
    fmpz *load, *cost;    /* by arc */
    mpf_columns supply;   /* a column per commodity */
    slong *history;       /* by arc: grows with each sweep that leaves it full */
    slong routed;         /* the commodities before this one have a flow */
    char *cut;            /* by node */
} mpf_routing;

typedef enum {
    MPF_ROUTING_FITS,      /* the flows keep the shared capacities */
    MPF_ROUTING_OVERFLOWS, /* they do not */
    MPF_ROUTING_STRANDED,  /* commodity `routed` has no flow at all, as `cut` shows */
    MPF_ROUTING_BLOCKED    /* more must leave `cut` than the shared capacities let out */
} mpf_routing_outcome;

mpf_error mpf_routing_init(mpf_routing *R, const mpf_commodities *N, mpf_context *ctx);
void mpf_routing_clear(mpf_routing *R);

/* Routes the commodities anew in turn, each through the capacity that the others leave if it can,
 * and away from arcs that are full or have been. Not for use after mpf_routing_cheapest. */
mpf_error mpf_routing_sweep(mpf_routing_outcome *outcome, mpf_routing *R, mpf_context *ctx);

/* Gives each commodity a flow that is cheapest at the arc prices, heedless of the shared
 * capacities; of those, one that uses the arcs least. Ends early if one is `stranded`. */
mpf_error mpf_routing_cheapest(int *stranded, mpf_routing *R, const fmpz *price, mpf_context *ctx);

#endif
