/* Vectors of which none covers another, that is, is at most as large in every entry. */
#ifndef MPF_FRONTIER_FRONT_H
#define MPF_FRONTIER_FRONT_H

#include "base/context.h"

/* A zeroed mpf_front is empty; release `row` with free. It borrows the large numbers that it is
 * given, so their owner must keep them as they are. */
typedef struct {
    fmpz *row; /* sorted by their first entries */
    slong count, alloc;
} mpf_front;

/* Whether some vector of F covers v. O(log count) for a width up to 2. */
int mpf_front_covers(const mpf_front *F, const fmpz *v, slong width);

/* Adds a vector that is not covered, and drops those that it covers. */
mpf_error mpf_front_add(mpf_front *F, const fmpz *v, slong width, mpf_context *ctx);

#endif
