/* A flow that meets a network's supplies, kept between the least and greatest elements of a set
 * per arc while those sets change. One arc is moved at a time, by augmenting around cycles.
 *
 * Edge 2j raises the flow of arc j and is blocked by its upper end; edge 2j + 1 lowers it and is
 * blocked by its lower end. */
#ifndef MPF_FLOW_RESIDUAL_H
#define MPF_FLOW_RESIDUAL_H

#include "base/intset.h"
#include "base/worklist.h"
#include "model/problem.h"

#include <stdint.h>

typedef struct mpf_edge mpf_edge;
typedef struct mpf_vertex mpf_vertex;

/* Zeroed, it is initialised. */
typedef struct {
    const mpf_problem *P;
    const mpf_intset *domain; /* borrowed */
    fmpz *flow;
    mpf_worklist moved; /* arcs whose flow has changed; the owner empties it */
    mpf_worklist stray; /* every arc whose flow is not in its set, and perhaps others */

    mpf_edge *edge;    /* by the node they leave */
    int32_t *position; /* of each edge there */
    mpf_vertex *vertex;
    int32_t *queue[2]; /* of the searches from a path's start and from its end */
    slong reached[2];
    uint32_t *mark, stamp;
    slong scanned; /* edges looked at; the owner may reset it */
    int enclosed;  /* after a failure, which search was shut in */
} mpf_residual;

void mpf_residual_clear(mpf_residual *R);

/* Starts from a copy of `flow`, which meets the supplies and lies between the ends of the sets. */
mpf_error mpf_residual_start(mpf_residual *R, const mpf_problem *P, const mpf_intset *domain,
                             const fmpz *flow, mpf_context *ctx);

/* Takes note that the set or the flow of `arc` has changed. O(log of the set's intervals). */
void mpf_residual_update(mpf_residual *R, slong arc);

/* Moves the flow of `arc` between the ends of its set, where the other arcs already are. Prefers
 * cycles on which each arc stays in its set. If that cannot be done, *repaired is 0, and the arc is
 * left as near as it can get. Shortest augmenting paths, searched from both ends. */
mpf_error mpf_residual_repair(int *repaired, mpf_residual *R, slong arc, mpf_context *ctx);

/* With every arc in its set, moves the flow along edge e as far as it goes while each arc stays in
 * its interval. *walled if it fell short, and leaving the intervals would not take it farther. */
mpf_error mpf_residual_stretch(int *walled, mpf_residual *R, slong e, mpf_context *ctx);

/* After a failed repair, adds the blocked edges across the cut that stopped it. */
void mpf_residual_cut(mpf_worklist *edges, const mpf_residual *R);

#endif
