#include "goal/queue.h"

#include <flint/fmpz_vec.h>

static const slong MOST_WORDS = WORD(1) << 25;

void mpf_box_node_clear(mpf_box_node *N, slong players)
{
    mpf_fmpz_free(N->box.lo, 2 * players);
    fmpz_clear(&N->bound);
    *N = (mpf_box_node){0};
}

void mpf_box_queue_clear(mpf_box_queue *Q)
{
    for (slong i = 0; i < Q->count; i++)
        mpf_box_node_clear(Q->node + i, Q->players);
    free(Q->node);
    *Q = (mpf_box_queue){0};
}

static int precedes(const mpf_box_node *N, const mpf_box_node *M)
{
    int order = fmpz_cmp(&N->bound, &M->bound);
    return order != 0 ? order < 0 : N->estimate < M->estimate;
}

mpf_error mpf_box_queue_push(mpf_box_queue *Q, const mpf_box_node *N, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_box_node copy = *N;
    MPF_RESERVE(Q->node, Q->alloc, Q->count + 1);
    MPF_NEW(copy.box.lo, 2 * Q->players);
    copy.box.hi = copy.box.lo + Q->players;
    _fmpz_vec_set(copy.box.lo, N->box.lo, Q->players);
    _fmpz_vec_set(copy.box.hi, N->box.hi, Q->players);
    fmpz_init_set(&copy.bound, &N->bound);
    slong i = Q->count++;
    if (i == Q->ordered && i < MOST_WORDS / (2 * Q->players + 12)) {
        for (Q->ordered++; i > 0 && precedes(&copy, Q->node + (i - 1) / 2); i = (i - 1) / 2)
            Q->node[i] = Q->node[(i - 1) / 2];
    }
    Q->node[i] = copy;
done:
    return err;
}

void mpf_box_queue_pop(mpf_box_node *N, mpf_box_queue *Q)
{
    mpf_box_node_clear(N, Q->players);
    mpf_box_node last = Q->node[--Q->count];
    if (Q->count >= Q->ordered) {
        *N = last;
        return;
    }
    *N = Q->node[0];
    Q->ordered--;
    slong i = 0;
    for (slong child = 1; child < Q->count; i = child, child = 2 * i + 1) {
        child += child + 1 < Q->count && precedes(Q->node + child + 1, Q->node + child);
        if (!precedes(Q->node + child, &last))
            break;
        Q->node[i] = Q->node[child];
    }
    Q->node[i] = last;
}

const fmpz *mpf_box_queue_least(const mpf_box_queue *Q, const fmpz *bound)
{
    if (Q->ordered > 0)
        bound = mpf_lesser(bound, &Q->node[0].bound);
    for (slong i = Q->ordered; i < Q->count; i++)
        bound = mpf_lesser(bound, &Q->node[i].bound);
    return bound;
}
