/* Calling GLPK from inside an interpreter. Left alone, it prints, and aborts on any error. */
#ifndef MPF_BASE_GLPK_GUARD_H
#define MPF_BASE_GLPK_GUARD_H

#include "base/context.h"

#include <glpk.h>

/* Owns a GLPK problem. A zeroed one holds none yet. */
typedef struct {
    glp_prob *lp;
    ulong failures; /* of GLPK when `lp` was made; a later failure has released it */
} mpf_glpk;

typedef mpf_error mpf_glpk_step(glp_prob *lp, void *data, mpf_context *ctx);

/* Runs `step` on G's problem, an empty one at first, with GLPK silent. Every GLPK call that can
 * fail or print belongs in a step. Steps may nest.
 *
 * If GLPK fails, the step is left by longjmp, so whatever it allocates must be reachable from
 * `data`. The result is then MPF_ENOMEM or MPF_EINTERNAL with GLPK's words, and every problem is
 * lost: each mpf_glpk can only be cleared. */
mpf_error mpf_glpk_run(mpf_glpk *G, mpf_glpk_step *step, void *data, mpf_context *ctx);

void mpf_glpk_clear(mpf_glpk *G);

/* Within a step: glp_simplex for at most so many pivots, in slices short enough to poll between.
 * Sets *code to what it returned last. */
mpf_error mpf_glpk_simplex(int *code, glp_prob *lp, glp_smcp *settings, slong most_pivots,
                           mpf_context *ctx);

#endif
