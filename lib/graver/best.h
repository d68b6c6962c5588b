/* Graver-best augmentation over a basis that is written out (Lemma 2.3). */
#ifndef MPF_GRAVER_BEST_H
#define MPF_GRAVER_BEST_H

#include "graver/walk.h"

/* Takes the best step along any row of G, of either sign and any length, until none helps. With G
 * the Graver basis, W then minimises its objective, after polynomially many steps. */
mpf_error mpf_augment_best(mpf_walk *W, const mpf_matrix *G, mpf_context *ctx);

#endif
