/* The best step from a point, by branch and bound on the whole matrix B. It needs no Graver element
 * at all, so it serves where even a brick's moves are out of reach, as in a large network; but it
 * has no polynomial bound. Every bound that cuts off a branch is exact; see outline.h. */
#ifndef MPF_GRAVER_WHOLE_H
#define MPF_GRAVER_WHOLE_H

#include "graver/walk.h"

enum { MPF_MAX_WHOLE_VARIABLES = 1000000 };

/* Takes the best steps that it finds, also when it is stopped. Sets *proven if the objective is
 * then least, or the violation cannot be 0. There is no proof where floating point finds no basis,
 * or the search passes its limits on depth and range. */
mpf_error mpf_augment_whole(int *proven, mpf_walk *W, mpf_context *ctx);

#endif
