/* A cost over a range of flows, cut into monotone polynomial pieces, so that minima and level sets
 * are found by bisection rather than by visiting every flow. */
#ifndef MPF_MODEL_CURVE_H
#define MPF_MODEL_CURVE_H

#include "base/intset.h"
#include "model/cost.h"

#include <flint/fmpq_poly.h>

/* The most flows at which one cost is evaluated when it is not piecewise polynomial. */
enum { MPF_MAX_TABULATED = 1000000 };

typedef struct {
    fmpz lo, hi;
    int direction;          /* on the integers lo..hi: -1 falling, 0 constant, 1 rising; strictly */
    fmpq least;             /* the least value, which a constant piece has throughout */
    fmpq_poly_struct *poly; /* the cost as a polynomial in the flow; NULL on a constant piece */
} mpf_piece;

/* The pieces are sorted, and cover exactly the flows of finite cost. Zeroed, it is initialised. */
typedef struct {
    mpf_piece *piece;
    slong pieces, alloc;
    int open_below; /* the first piece continues, with its formula and direction, to -infinity */
    int open_above; /* and the last to +infinity */
} mpf_curve;

void mpf_curve_init(mpf_curve *C);
void mpf_curve_clear(mpf_curve *C);

/* Cuts the bound cost f on lo..hi. A piecewise polynomial takes time logarithmic in hi - lo; any
 * other cost is tabulated, or refused with MPF_ETOOLARGE beyond MPF_MAX_TABULATED flows.
 * A NULL end is no bound: the pieces then reach past the last change of formula or direction. */
mpf_error mpf_curve_build(mpf_curve *C, const mpf_cost *f, const fmpz_t lo, const fmpz_t hi,
                          mpf_context *ctx);

void mpf_piece_evaluate(fmpq_t value, const mpf_piece *p, const fmpz_t flow);

/* The piece that holds `flow`, or NULL. */
const mpf_piece *mpf_curve_piece(const mpf_curve *C, const fmpz_t flow);

/* The cost of `flow`; infinite where there is no piece. */
void mpf_curve_evaluate(fmpq_t value, const mpf_curve *C, const fmpz_t flow);

/* The following look at lo..hi of each piece only, also on an open curve. */

/* The flows of finite cost. */
mpf_error mpf_curve_allowed(mpf_intset *S, const mpf_curve *C, mpf_context *ctx);

/* The least cost of a flow in `within`; infinite if none has a finite cost. */
void mpf_curve_least(fmpq_t least, const mpf_curve *C, const mpf_intset *within);

/* The flows in `within` that cost at most `level`, or less than it if `strict`. S may be `within`.
 */
mpf_error mpf_curve_below(mpf_intset *S, const mpf_curve *C, const mpf_intset *within,
                          const fmpq_t level, int strict, mpf_context *ctx);

/* The flows of least finite cost in `within`. S may be `within`. */
mpf_error mpf_curve_minimisers(mpf_intset *S, const mpf_curve *C, const mpf_intset *within,
                               mpf_context *ctx);

#endif
