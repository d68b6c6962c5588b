/* A list of integer points. */
#ifndef MPF_PARETO_POINTS_H
#define MPF_PARETO_POINTS_H

#include "base/context.h"

typedef struct {
    slong count, width;
    fmpz *entry; /* row by row */
    slong alloc; /* entries */
} mpf_points;

void mpf_points_init(mpf_points *F, slong width);
void mpf_points_clear(mpf_points *F);

static inline fmpz *mpf_points_row(const mpf_points *F, slong i)
{
    return F->entry + i * F->width;
}

/* Appends a copy of `point`, which may not be a row of F. */
mpf_error mpf_points_append(mpf_points *F, const fmpz *point, mpf_context *ctx);

/* Sorts the rows lexicographically and drops repeats. */
mpf_error mpf_points_sort(mpf_points *F, mpf_context *ctx);

#endif
