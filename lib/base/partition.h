/* Disjoint sets over 0..count-1 (union-find), held in the caller's array. */
#ifndef MPF_BASE_PARTITION_H
#define MPF_BASE_PARTITION_H

#include "base/context.h"

static inline void mpf_partition_reset(slong *parent, slong count)
{
    for (slong i = 0; i < count; i++)
        parent[i] = i;
}

static inline slong mpf_partition_find(slong *parent, slong i)
{
    while (parent[i] != i) {
        parent[i] = parent[parent[i]];
        i = parent[i];
    }
    return i;
}

/* Joins the sets of i and k under the lesser root. Returns 0 if they were one set already. */
static inline int mpf_partition_join(slong *parent, slong i, slong k)
{
    i = mpf_partition_find(parent, i);
    k = mpf_partition_find(parent, k);
    parent[FLINT_MAX(i, k)] = FLINT_MIN(i, k);
    return i != k;
}

#endif
