/* A pointed cone {f : f . g >= 0 for each constraint g}, with its extreme rays and their graph,
 * kept up to date as constraints are added. This is the double description method (Fukuda and
 * Prodon, Double description method revisited); the graph confines each step to the rays it cuts.
 */
#ifndef MPF_FRONTIER_CONE_H
#define MPF_FRONTIER_CONE_H

#include "sparse/indices.h"

enum { MPF_MAX_CONE_RAYS = 5000000 };

typedef struct {
    fmpz *vector;           /* coprime */
    mpf_indices tight;      /* the constraints that it meets with equality, ascending */
    mpf_indices neighbours; /* the rays with which it spans a face */
    int alive;
    int settled; /* the caller's mark; 0 on a new ray */
    slong seen;  /* the constraint at which `value` was taken */
    fmpz value;
} mpf_cone_ray;

/* A zeroed mpf_cone can be cleared. */
typedef struct {
    slong dimension;
    fmpz *constraint; /* row by row */
    slong constraints, constraint_alloc;
    mpf_cone_ray *ray; /* slots, of which `rays` are alive */
    slong slots, slot_alloc, rays;
    mpf_indices fresh; /* each new ray's slot is pushed here, for the caller to take */
    mpf_indices vacant, cut, face;
    slong *bit, bit_alloc; /* work space by constraint, zero between uses */
} mpf_cone;

/* Sets up a zeroed cone from the rows of `constraint`, of which it keeps those it needs. If they
 * do not have full rank, the cone is not pointed, and is left with no constraints. */
mpf_error mpf_cone_init(mpf_cone *K, const fmpz *constraint, slong count, slong dimension,
                        mpf_context *ctx);
void mpf_cone_clear(mpf_cone *K);

/* The sign of f . g for the ray in `slot`. */
int mpf_cone_side(const mpf_cone *K, slong slot, const fmpz *g);

/* Adds a constraint that the ray in `slot` violates. After MPF_STOPPED the rays and their tight
 * constraints are right, but no further cut is possible. */
mpf_error mpf_cone_cut(mpf_cone *K, const fmpz *g, slong slot, mpf_context *ctx);

/* Adds to the graph the edges between the rays of K->face, which are all the rays of a face. */
mpf_error mpf_cone_link_face(mpf_cone *K, mpf_context *ctx);

typedef enum {
    MPF_CONSTRAINT_REDUNDANT,
    MPF_CONSTRAINT_FACET,   /* meaningful only if there is no equation */
    MPF_CONSTRAINT_EQUATION /* tight on the whole cone */
} mpf_constraint_kind;

mpf_error mpf_cone_classify(mpf_constraint_kind *kind, const mpf_cone *K, mpf_context *ctx);

#endif
