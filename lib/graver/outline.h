/* An outline of a program around the walk's point: for each variable, chords of its cost between
 * some of its shifts. Shifts count steps of `scale`, and are measured from that point.
 *
 * Prices on the rows of B put a toll on each variable. Whatever they are, no step costs less than
 * the sum over the variables of the least cost net of toll, since the tolls of a step cancel. */
#ifndef MPF_GRAVER_OUTLINE_H
#define MPF_GRAVER_OUTLINE_H

#include "graver/walk.h"

/* No chord goes beyond this shift, so that floating point can still tell integers from fractions.
 */
enum { MPF_OUTLINE_REACH = 1 << 30 };

/* Where the variable is, seen from a chord. */
typedef enum { MPF_CHORD_BEFORE, MPF_CHORD_ON, MPF_CHORD_PAST } mpf_chord_place;

typedef struct {
    slong variable, from, to; /* from < to, and 0 is not between them */
    slong next;               /* the variable's chord before this one in the list, or -1 */
    mpf_chord_place place;
    fmpq slope;
} mpf_chord;

typedef struct {
    slong lo, hi;      /* the box: bounds on the shift; -WORD_MAX and WORD_MAX for none */
    slong left, right; /* the ends of its chords */
    slong last;        /* its last chord in the list, or -1 */
    double shift;      /* where the linear program has it */
} mpf_outline_variable;

/* Zeroed, it is initialised. */
typedef struct {
    mpf_walk *walk;
    fmpz scale;
    slong variables, chords, alloc;
    mpf_outline_variable *variable;
    mpf_chord *chord;
    fmpq *toll;
    int pulled;  /* see mpf_outline_allocate */
    int cramped; /* whether a variable has been drawn to the end of the reach */
} mpf_outline;

void mpf_outline_clear(mpf_outline *O);

/* Starts with a few short chords, no tolls, and a box that holds every feasible point.
 * `pulled` is for MPF_VIOLATION, which has so many ties that its linear programs come out
 * fractional all over. It breaks them by a slight cost on the size of each variable, and so proves
 * nothing. */
mpf_error mpf_outline_allocate(mpf_outline *O, mpf_walk *W, slong exponent, int pulled,
                               mpf_context *ctx);

/* What shifting variable j costs. */
mpf_error mpf_outline_cost(fmpq *cost, mpf_outline *O, slong j, slong shift, mpf_context *ctx);

/* Makes a chord of variable j end at `shift`, which lies between the ends of its chords. */
mpf_error mpf_outline_break(mpf_outline *O, slong j, slong shift, mpf_context *ctx);

/* Seeks each variable's cheapest shift in the box, net of toll, and adds chords that lead there.
 * Sets `bound` to the sum of these costs, and *settled unless some variable would go farther. */
mpf_error mpf_outline_refine(fmpq_t bound, int *settled, mpf_outline *O, mpf_context *ctx);

#endif
