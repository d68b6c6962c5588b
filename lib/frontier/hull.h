/* The hull of the points and rays found so far, which grows into the upper image.
 *
 * A generator is a row (denominator, numerators), with denominator 0 for a ray. The inequalities
 * (-level, weights) that hold on all of them form a cone, whose extreme rays are the hull's facets
 * and (1, 0, ..., 0). A facet is settled once it is known to hold on the whole image. */
#ifndef MPF_FRONTIER_HULL_H
#define MPF_FRONTIER_HULL_H

#include "frontier/cone.h"
#include "model/image.h"

/* A zeroed mpf_hull is empty. */
typedef struct {
    mpf_cone cone;   /* whose constraints are the generators */
    mpf_cone order;  /* the dual of the ordering cone */
    fmpz **solution; /* by generator; NULL for a ray of the ordering cone, or if none are kept */
    slong solution_alloc;
} mpf_hull;

/* Fills in an image whose criteria, columns and sense are set. With `complete`, every facet is
 * settled. The solutions are moved, not copied. */
mpf_error mpf_hull_report(mpf_image *I, mpf_hull *H, int complete, int with_solutions,
                          mpf_context *ctx);

#endif
