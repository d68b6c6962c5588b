/* Augmentation by brick patterns, which never writes out the Graver basis of B.
 *
 * Steps are made at a scale that halves down to 1. Each is the best one among the smallest patterns
 * that help at all, and is stretched by a line search. When no listed pattern helps, the point is
 * optimal if the list is complete. If it is not, a linear program over the kinds' least costs gives
 * either prices that prove the point optimal, or a further pattern to try. */
#ifndef MPF_GRAVER_DESCENT_H
#define MPF_GRAVER_DESCENT_H

#include "graver/patterns.h"
#include "graver/walk.h"

/* Lowers W's objective, and sets *proven if it is then least. An incomplete P may grow, and
 * `price`, one per entry of an image, is then left at the linear program's last prices. */
mpf_error mpf_augment_patterns(int *proven, fmpq *price, mpf_walk *W, const mpf_moves *M,
                               mpf_patterns *P, mpf_context *ctx);

#endif
