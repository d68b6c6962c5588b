/* Where a polynomial is negative, zero and positive on a range of integers. */
#ifndef MPF_MODEL_SIGNS_H
#define MPF_MODEL_SIGNS_H

#include "base/context.h"

#include <flint/fmpz_poly.h>

/* The polynomial has `sign` from `lo` to `hi`. */
typedef struct {
    fmpz lo, hi;
    int sign;
} mpf_run;

/* Consecutive runs, neighbours differing in sign. Zeroed, it is initialised. */
typedef struct {
    mpf_run *run;
    slong runs, alloc;
} mpf_signs;

void mpf_signs_clear(mpf_signs *S);

/* The signs of p on the integers lo..hi, by bisection where the signs of p(x+1) - p(x) show p to
 * be monotone. O(degree^2 log(hi - lo)) evaluations at worst. */
mpf_error mpf_signs_find(mpf_signs *S, const fmpz_poly_t p, const fmpz_t lo, const fmpz_t hi,
                         mpf_context *ctx);

/* Sets `step` to p(x+1) - p(x). It may not be p. */
void mpf_poly_difference(fmpz_poly_t step, const fmpz_poly_t p);

#endif
