/* The boxes that branch and bound has yet to look into. They come out least bound first; while
 * they take too much memory, last in first out. */
#ifndef MPF_GOAL_QUEUE_H
#define MPF_GOAL_QUEUE_H

#include "goal/relaxation.h"

/* Zeroed, it is initialised. */
typedef struct {
    mpf_box box;
    fmpz bound;
    double estimate; /* the floating relaxation's value for its parent */
    slong stretch;   /* where its parent was split */
    int side;
    double moved; /* as in mpf_split; 0 if there is nothing to learn from it */
    int depth;
} mpf_box_node;

/* Zeroed but for `players`, it is initialised. */
typedef struct {
    slong players;
    mpf_box_node *node; /* a heap of `ordered` nodes, and then a stack */
    slong count, ordered, alloc;
} mpf_box_queue;

void mpf_box_node_clear(mpf_box_node *N, slong players);
void mpf_box_queue_clear(mpf_box_queue *Q);

/* Adds a copy of N. */
mpf_error mpf_box_queue_push(mpf_box_queue *Q, const mpf_box_node *N, mpf_context *ctx);

/* Replaces N by the next node of a queue that is not empty. */
void mpf_box_queue_pop(mpf_box_node *N, mpf_box_queue *Q);

/* The least of `bound` and the nodes' bounds. */
const fmpz *mpf_box_queue_least(const mpf_box_queue *Q, const fmpz *bound);

#endif
