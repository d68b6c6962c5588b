/* Every nondominated cost of a path between two nodes (Yang and Goh, Example 1). */
#ifndef MPF_FRONTIER_PATHS_H
#define MPF_FRONTIER_PATHS_H

#include "model/linear.h"
#include "sparse/indices.h"

/* The most numbers that the costs of all partial paths may take. */
enum { MPF_MAX_LABEL_ENTRIES = 100000000 };

/* Borrows its arrays. */
typedef struct {
    slong nodes, arcs, criteria, source, sink;
    const slong *tail, *head;
    const fmpq *cost; /* a row per criterion */
} mpf_path_problem;

/* A zeroed mpf_paths is empty. */
typedef struct {
    int complete; /* if not, it was stopped, and has the first of the paths */
    slong count, criteria;
    fmpq *cost;      /* a row per path, sorted */
    mpf_indices end; /* path p is the arcs from end.at[p - 1], or 0, up to end.at[p] */
    mpf_indices arcs;
} mpf_paths;

/* Fills in a zeroed R with a simple path for each nondominated cost. Costs may be negative, but a
 * cycle of negative cost between source and sink is refused. */
mpf_error mpf_paths_solve(mpf_paths *R, const mpf_path_problem *P, mpf_context *ctx);
void mpf_paths_clear(mpf_paths *R);

#endif
