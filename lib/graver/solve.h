/* Solves a separable convex n-fold program by Graver augmentation (Theorems 2.1 and 2.8). */
#ifndef MPF_GRAVER_SOLVE_H
#define MPF_GRAVER_SOLVE_H

#include "graver/engine.h"

typedef struct {
    mpf_graver_engine engine;
    double patience;   /* see mpf_engine */
    const fmpz *start; /* a feasible x, or NULL */
    slong traced;      /* how many steps to record */
} mpf_convex_options;

typedef enum {
    MPF_CONVEX_OPTIMAL,
    MPF_CONVEX_INFEASIBLE,
    MPF_CONVEX_UNBOUNDED,
    MPF_CONVEX_LIMIT
} mpf_convex_outcome;

typedef struct {
    mpf_convex_outcome outcome;
    int feasible;  /* whether walk.point is */
    int costed;    /* whether walk.total is its cost */
    mpf_walk walk; /* also holds the ray and the trace */
} mpf_convex_result;

void mpf_convex_result_init(mpf_convex_result *R);

/* The program must still exist. */
void mpf_convex_result_clear(mpf_convex_result *R);

/* At a limit of time or reach, returns MPF_OK with MPF_CONVEX_LIMIT, the best point so far, and the
 * reason as the context's message. MPF_EINPUT without R->feasible rejects the start. If a
 * cost or the start fails in one variable, that is R->walk.culprit. */
mpf_error mpf_program_solve(mpf_convex_result *R, const mpf_program *P,
                            const mpf_convex_options *options, mpf_context *ctx);

#endif
