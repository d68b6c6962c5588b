/* The network simplex's inner loop. */
#ifndef MPF_FLOW_SIMPLEX_PIVOT_H
#define MPF_FLOW_SIMPLEX_PIVOT_H

#include "flow/simplex.h"

/* Pivots from a strongly feasible tree with its potentials until no arc improves the flow, or a
 * cycle does so without bound; S->cycle_length is positive in that case alone. */
mpf_error mpf_simplex_optimise(mpf_simplex *S, mpf_context *ctx);

/* Pivots on the arc in `slot` if that improves the flow. */
void mpf_simplex_offer(mpf_simplex *S, int slot);

#endif
