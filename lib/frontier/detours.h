/* A path problem restated in detours: what an arc adds, in each criterion, to the least cost of
 * going on to the sink. Detours are integers and never negative, and they order the paths from
 * source to sink as the costs do. */
#ifndef MPF_FRONTIER_DETOURS_H
#define MPF_FRONTIER_DETOURS_H

#include "frontier/paths.h"

/* The arcs at node v are arc[start[v]..start[v + 1]). */
typedef struct {
    slong *start, *arc;
} mpf_star;

/* A zeroed mpf_detours can be cleared. Only arcs that may lie between source and sink are listed.
 */
typedef struct {
    mpf_star out, in;
    fmpz *detour; /* a row per arc */
    slong entries;
} mpf_detours;

mpf_error mpf_detours_init(mpf_detours *D, const mpf_path_problem *P, mpf_context *ctx);
void mpf_detours_clear(mpf_detours *D);

#endif
