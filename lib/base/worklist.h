/* A stack of distinct numbers below a fixed size. */
#ifndef MPF_BASE_WORKLIST_H
#define MPF_BASE_WORKLIST_H

#include "base/context.h"

/* Zeroed, it is initialised. */
typedef struct {
    slong *item;
    char *listed;
    slong count;
} mpf_worklist;

static inline mpf_error mpf_worklist_allocate(mpf_worklist *W, slong size, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_NEW(W->item, size);
    MPF_NEW(W->listed, size);
done:
    return err;
}

static inline void mpf_worklist_clear(mpf_worklist *W)
{
    free(W->item);
    free(W->listed);
}

static inline void mpf_worklist_add(mpf_worklist *W, slong i)
{
    if (!W->listed[i]) {
        W->listed[i] = 1;
        W->item[W->count++] = i;
    }
}

/* Removes and returns the item at `position`; the last one takes its place. */
static inline slong mpf_worklist_take(mpf_worklist *W, slong position)
{
    slong i = W->item[position];
    W->item[position] = W->item[--W->count];
    W->listed[i] = 0;
    return i;
}

static inline slong mpf_worklist_pop(mpf_worklist *W)
{
    return mpf_worklist_take(W, W->count - 1);
}

static inline void mpf_worklist_empty(mpf_worklist *W)
{
    while (W->count > 0)
        mpf_worklist_pop(W);
}

#endif
