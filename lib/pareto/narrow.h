/* Bound propagation on a system, with undo: what shrinking, listing and counting share. */
#ifndef MPF_PARETO_NARROW_H
#define MPF_PARETO_NARROW_H

#include "pareto/system.h"

typedef struct {
    slong variable;
    fmpz lo, hi;
} mpf_narrowing;

/* A box around the points of a system. Zeroed, it can be cleared. */
typedef struct {
    const mpf_system *S;
    /* Of each variable, two elements of its domain; then of each row, its range over the box. */
    fmpz *lo, *hi;
    int empty;    /* the box holds no point */
    slong blamed; /* then, the place in S->domain that could not be met */

    slong *first; /* variable j is in entry[first[j]] .. entry[first[j + 1] - 1] of S */
    slong *entry;
    slong *row;           /* of each entry of S */
    mpf_narrowing *trail; /* earlier bounds, oldest first */
    slong changes, trail_alloc;
    slong *queue, head, waiting; /* rows to revise, in a circle */
    unsigned char *queued;
} mpf_box;

/* Starts from the whole domains of S, which must outlive the box, and propagates. */
mpf_error mpf_box_init(mpf_box *B, const mpf_system *S, mpf_context *ctx);
void mpf_box_clear(mpf_box *B);

/* Keeps the lower or the upper half of the range of a variable that is not fixed, and propagates.
 * Propagation that only creeps is cut short, but a box of one point is always decided. */
mpf_error mpf_box_halve(mpf_box *B, slong variable, int upper, mpf_context *ctx);

/* Goes back to the box that was not empty when B->changes was `mark`. */
void mpf_box_undo(mpf_box *B, slong mark);

static inline int mpf_box_fixes(const mpf_box *B, slong variable)
{
    return fmpz_equal(B->lo + variable, B->hi + variable);
}

/* Whether the whole range of a row lies in its domain, so that it cannot be violated. */
int mpf_box_satisfies(const mpf_box *B, slong row);

#endif
