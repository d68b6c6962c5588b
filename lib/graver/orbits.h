/* The Graver basis of B up to the order of the bricks. */
#ifndef MPF_GRAVER_ORBITS_H
#define MPF_GRAVER_ORBITS_H

#include "graver/patterns.h"

/* Zeroed, it is initialised. */
typedef struct {
    mpf_rowset brick; /* the zero brick, then others: each its variables followed by its image */
    mpf_rowset orbit; /* the numbers of an element's bricks, descending, padded with zeros */
} mpf_orbits;

void mpf_orbits_clear(mpf_orbits *O);

/* Finds the Graver elements, of both signs, with at most n nonzero bricks. P is complete. */
mpf_error mpf_orbits_build(mpf_orbits *O, const mpf_moves *M, const mpf_patterns *P, slong n,
                           mpf_context *ctx);

#endif
