/* The Graver basis of an n-fold product, written out (Lemmas 2.5 and 2.7). */
#ifndef MPF_GRAVER_LIFT_H
#define MPF_GRAVER_LIFT_H

#include "graver/nfold.h"

/* Sets G to the Graver basis of B, as mpf_graver_basis would. Once the patterns are known, this
 * takes time about proportional to the size of G; a G that is too large is refused unwritten. */
mpf_error mpf_graver_lift(mpf_matrix *G, const mpf_nfold *N, double patience, mpf_context *ctx);

#endif
