/* Branch and cut over boxes of flows, for a block of any matrix and any range of flows. */
#ifndef MPF_GOAL_TREE_H
#define MPF_GOAL_TREE_H

#include "goal/anneal.h"

/* Solves the tightened block B, giving part of the time to A. On MPF_STOPPED, B has the best flow
 * and bound so far. MPF_ETOOLARGE if B suits neither the floating nor the exact linear program. */
mpf_error mpf_tree_solve(mpf_block *B, mpf_annealer *A, mpf_context *ctx);

#endif
