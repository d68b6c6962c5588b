/* A growing list of indices. A zeroed one is empty. */
#ifndef MPF_SPARSE_INDICES_H
#define MPF_SPARSE_INDICES_H

#include "base/context.h"

typedef struct {
    int *at;
    slong count, alloc;
} mpf_indices;

mpf_error mpf_indices_reserve(mpf_indices *list, slong needed, mpf_context *ctx);

static inline mpf_error mpf_indices_push(mpf_indices *list, slong index, mpf_context *ctx)
{
    if (list->count == list->alloc && mpf_indices_reserve(list, list->count + 4, ctx) != MPF_OK)
        return MPF_ENOMEM;
    list->at[list->count++] = (int)index;
    return MPF_OK;
}

mpf_error mpf_indices_set(mpf_indices *list, const mpf_indices *other, mpf_context *ctx);

/* Keeps those entries of a sorted list that the sorted `other` has too. */
void mpf_indices_intersect(mpf_indices *list, const mpf_indices *other);

#endif
