/* The cheapest fractional step along an outline's chords. GLPK proposes a basis, and that basis's
 * prices are computed exactly. It sees costs net of the last tolls, so each solve sharpens them.
 *
 * The box is not a constraint: a chord outside it is dearer by `fine`. So the zero step is always
 * a solution, and an empty box shows in its bound. */
#ifndef MPF_GRAVER_OUTLINE_LP_H
#define MPF_GRAVER_OUTLINE_LP_H

#include "base/glpk_guard.h"
#include "graver/outline.h"
#include "sparse/lu.h"

/* Zeroed, it is initialised. */
typedef struct {
    mpf_outline *outline;
    mpf_columns B; /* and after its columns, the unit vectors */
    slong rows;
    fmpq fine;
    int solved;  /* whether the last solve found a basis */
    int optimal; /* whether its tolls show, exactly, that no step along the chords is cheaper */

    mpf_glpk glpk;
    mpf_lu lu;
    slong loaded; /* chords that GLPK has */
    slong *basis; /* columns of B */
    fmpq *net;    /* by chord: its slope, fined and net of toll */
    slong net_count;
    int *index; /* room for a column */
    double *value;
} mpf_outline_lp;

void mpf_outline_lp_clear(mpf_outline_lp *L);

mpf_error mpf_outline_lp_allocate(mpf_outline_lp *L, mpf_outline *O, mpf_context *ctx);

/* Solves for the chords, box and fine as they now are, and sets the outline's shifts and tolls.
 * Each bound of the box must be the end of a chord, or beyond them all. */
mpf_error mpf_outline_lp_solve(mpf_outline_lp *L, mpf_context *ctx);

#endif
