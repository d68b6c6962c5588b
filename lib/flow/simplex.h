/* Min-cost flow by the primal network simplex method, exact for integers of any size.
 *
 * Minimises cost . flow subject to outflow - inflow = supply and lower <= flow <= upper. Costs may
 * be negative and bounds infinite; self-loops and parallel arcs are fine. Nodes and arcs count
 * from 0. Change any data between solves: each starts from the spanning tree of the one before.
 *
 * Source: Ahuja, Magnanti and Orlin, Network Flows, chapter 11, with block-search pricing. */
#ifndef MPF_FLOW_SIMPLEX_H
#define MPF_FLOW_SIMPLEX_H

#include "flow/simplex_tree.h"

enum { MPF_SIMPLEX_MAX_SIZE = 1000000000 }; /* nodes and arcs together */

typedef enum {
    MPF_SIMPLEX_OPTIMAL,
    MPF_SIMPLEX_INFEASIBLE,
    MPF_SIMPLEX_UNBOUNDED /* feasible, and a cycle of negative cost has no bound */
} mpf_simplex_outcome;

typedef struct {
    fmpz flow;
    fmpz bound[2];         /* lower and upper */
    unsigned char open[2]; /* whether that bound is infinite */
} mpf_simplex_arc;

/* Use the functions below, not the members. A zeroed mpf_simplex can be cleared. */
typedef struct {
    int nodes, arcs;
    int *slot;        /* where each arc is held; slot arcs + v joins node v to the root */
    int *held;        /* the inverse of slot */
    int *tail, *head; /* these five by slot */
    fmpz *cost;
    mpf_simplex_arc *arc;
    signed char *state; /* 1 at the lower bound, -1 at the upper, 0 where pricing passes it over */
    fmpz *supply, *potential, *excess;
    mpf_simplex_tree tree;
    int stale;  /* supplies or bounds have changed since the flows were computed */
    int cursor; /* where pricing goes on */
    int wide_flows, wide_costs;
    int *cycle, cycle_length; /* of the last unbounded solve: slots, complemented if backwards */
    slong pivots;             /* so far, over all solves */
} mpf_simplex;

/* Sets up a network with all supplies and costs 0 and all bounds 0..infinity. S can be cleared
 * whatever this returns. */
mpf_error mpf_simplex_init(mpf_simplex *S, slong nodes, slong arcs, const slong *tail,
                           const slong *head, mpf_context *ctx);
void mpf_simplex_clear(mpf_simplex *S);

void mpf_simplex_set_supply(mpf_simplex *S, slong node, const fmpz_t supply);

/* NULL is an infinite bound. lower > upper makes the problem infeasible. */
void mpf_simplex_set_bounds(mpf_simplex *S, slong arc, const fmpz *lower, const fmpz *upper);

static inline void mpf_simplex_set_cost(mpf_simplex *S, slong arc, const fmpz_t cost)
{
    fmpz_set(S->cost + S->slot[arc], cost);
}

/* Takes O(nodes + arcs) besides its pivots. Works in machine words when the data prove that
 * nothing can overflow. After MPF_STOPPED, another call goes on from where this one stopped. */
mpf_error mpf_simplex_solve(mpf_simplex_outcome *outcome, mpf_simplex *S, mpf_context *ctx);

/* A feasible flow after an optimal or unbounded solve. */
static inline const fmpz *mpf_simplex_flow(const mpf_simplex *S, slong arc)
{
    return &S->arc[S->slot[arc]].flow;
}

/* The certificate of an optimal solve: cost + potential(tail) - potential(head) is >= 0 on each arc
 * below its upper bound, and <= 0 on each arc above its lower bound. */
static inline const fmpz *mpf_simplex_potential(const mpf_simplex *S, slong node)
{
    return S->potential + node;
}

/* cost . flow */
void mpf_simplex_total(fmpz_t total, const mpf_simplex *S);

/* The certificate of an unbounded solve: sets each arc's entry to 1 or -1 if the cycle passes it
 * forwards or backwards, and to 0 otherwise. */
void mpf_simplex_cycle(fmpz *direction, const mpf_simplex *S);

/* The certificate of an infeasible solve in which no bounds cross: marks a set of nodes whose net
 * supply the arcs across cannot carry out, or all nodes if the supplies do not add up to 0. */
void mpf_simplex_cut(char *inside, const mpf_simplex *S);

#endif
