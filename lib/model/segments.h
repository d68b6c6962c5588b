/* A cost as a polynomial on each of a few ranges of flows. Private to lib/model. */
#ifndef MPF_MODEL_SEGMENTS_H
#define MPF_MODEL_SEGMENTS_H

#include "model/curve.h"
#include "model/signs.h"

typedef struct {
    fmpz lo, hi;
    fmpq constant;          /* possibly infinite */
    fmpq_poly_struct *poly; /* of positive degree; if NULL, the value is `constant` */
} mpf_segment;

/* Consecutive segments. Zeroed, it is initialised. */
typedef struct {
    mpf_segment *segment;
    slong count, alloc;
    slong coefficients; /* of their polynomials */
} mpf_segments;

/* The state of cutting one cost on lo..hi. An open end stands for infinity, and the cut is valid
 * there only if `horizon` comes out below its size. */
typedef struct {
    const mpf_cost *cost;
    const fmpz *lo, *hi;
    int open_below, open_above;
    fmpz horizon;    /* no polynomial that decided something has a root farther from 0 */
    slong tabulated; /* how many more flows may be visited one by one */
    slong bits;      /* and how many more bits their values may take */
    mpf_context *ctx;
} mpf_cutter;

void mpf_segments_clear(mpf_segments *S);

/* Appends the segments of the whole cost. */
mpf_error mpf_cutter_run(mpf_segments *S, mpf_cutter *c);

/* mpf_signs_find, which also moves the horizon out if lo..hi reaches an open end. */
mpf_error mpf_cutter_signs(mpf_signs *signs, mpf_cutter *c, const fmpz_poly_t p, const fmpz_t lo,
                           const fmpz_t hi);

/* Takes the flows lo..hi off *budget, or refuses to tabulate them. A NULL end is no bound. */
mpf_error mpf_spend_tabulated(slong *budget, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx);

#endif
