/* A binary heap of indices, ordered by the rows of a table, lexicographically. */
#ifndef MPF_FRONTIER_HEAP_H
#define MPF_FRONTIER_HEAP_H

#include "sparse/indices.h"

/* fmpz_cmp, with no call to FLINT for small numbers. */
static inline int mpf_compare(const fmpz *a, const fmpz *b)
{
    return COEFF_IS_MPZ(*a) || COEFF_IS_MPZ(*b) ? fmpz_cmp(a, b) : (*a > *b) - (*a < *b);
}

static inline int mpf_heap_precedes(const fmpz *table, slong width, slong a, slong b)
{
    for (slong i = 0; i < width; i++) {
        int order = mpf_compare(table + a * width + i, table + b * width + i);
        if (order != 0)
            return order < 0;
    }
    return 0;
}

static inline mpf_error mpf_heap_push(mpf_indices *heap, slong row, const fmpz *table, slong width,
                                      mpf_context *ctx)
{
    slong k = heap->count;
    mpf_error err = mpf_indices_push(heap, row, ctx);
    if (err != MPF_OK)
        return err;
    for (; k > 0 && mpf_heap_precedes(table, width, row, heap->at[(k - 1) / 2]); k = (k - 1) / 2)
        heap->at[k] = heap->at[(k - 1) / 2];
    heap->at[k] = (int)row;
    return MPF_OK;
}

static inline slong mpf_heap_pop(mpf_indices *heap, const fmpz *table, slong width)
{
    int least = heap->at[0], row = heap->at[--heap->count];
    slong k = 0;
    for (slong child = 1; child < heap->count; k = child, child = 2 * k + 1) {
        if (child + 1 < heap->count)
            child += mpf_heap_precedes(table, width, heap->at[child + 1], heap->at[child]);
        if (!mpf_heap_precedes(table, width, heap->at[child], row))
            break;
        heap->at[k] = heap->at[child];
    }
    heap->at[k] = row;
    return least;
}

#endif
