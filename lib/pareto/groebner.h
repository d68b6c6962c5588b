/* The reduced Groebner basis of the q_i and r_j, by the quickest route for each part of F.
 *
 * They generate the radical ideal of F, so every route gives the same basis. Parts that share no
 * variable have coprime leading terms, so their bases are simply joined. */
#ifndef MPF_PARETO_GROEBNER_H
#define MPF_PARETO_GROEBNER_H

#include "pareto/algebra.h"
#include "pareto/engine.h"
#include "pareto/order.h"

typedef enum {
    MPF_ROUTE_DIRECT,        /* a variable in no row: its r_j is its basis */
    MPF_ROUTE_STD,           /* Singular's std */
    MPF_ROUTE_INTERPOLATION, /* from the listed points, in lex */
    MPF_ROUTE_CONVERSION     /* likewise, and on to another ordering */
} mpf_route;

/* What was done. Zeroed, it is initialised. */
typedef struct {
    mpf_system *part; /* in order of their first variables */
    mpf_route *route; /* of each part */
    slong parts;
    int empty; /* F is: the basis is 1, whatever the sink was given */
} mpf_routes;

void mpf_routes_clear(mpf_routes *R);

/* Hands the basis of S for the ordering O to `sink`, each element up to a factor, in no particular
 * order. `algebra` works in the same ordering; with MPF_ENGINE_SEARCH it may be NULL. */
mpf_error mpf_groebner(mpf_routes *R, mpf_sink *sink, const mpf_system *S, const mpf_term_order *O,
                       mpf_engine engine, const mpf_algebra *algebra, mpf_context *ctx);

#endif
