/* The efficient frontier of a linear program with any number of criteria. */
#ifndef MPF_FRONTIER_FRONTIER_H
#define MPF_FRONTIER_FRONTIER_H

#include "model/image.h"
#include "model/linear.h"

/* The most numbers that the solutions of all points found may take. */
enum { MPF_MAX_SOLUTION_ENTRIES = 250000000 };

typedef enum {
    MPF_WEIGHTED_AUTO,    /* the network simplex for a flow problem, and otherwise GLPK */
    MPF_WEIGHTED_NETWORK, /* any other problem is refused */
    MPF_WEIGHTED_LP
} mpf_weighted_engine;

typedef struct {
    mpf_weighted_engine engine; /* on return, the one that was used */
    int without_solutions;
    slong solved; /* on return, the number of weighted problems */
} mpf_frontier_run;

/* Fills in a zeroed image. If stopped, it returns MPF_OK with the outcome MPF_IMAGE_LIMIT, the
 * vertices and rays of the hull found so far, and those of its facets that are proven. */
mpf_error mpf_frontier_solve(mpf_image *I, mpf_frontier_run *run, const mpf_linear *L,
                             mpf_context *ctx);

#endif
