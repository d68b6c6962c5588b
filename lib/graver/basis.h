/* The Graver basis of a plain matrix (Definition 2.2), by 4ti2 in a child process. */
#ifndef MPF_GRAVER_BASIS_H
#define MPF_GRAVER_BASIS_H

#include "graver/matrix.h"

/* The most columns of a matrix that goes to 4ti2. */
enum { MPF_MAX_GRAVER_COLUMNS = 2000 };

/* Sets G to the Graver basis of A: a row per pair, as mpf_matrix_normalise leaves them. Gives up
 * with MPF_ETOOLARGE after `patience` seconds, which may be HUGE_VAL. */
mpf_error mpf_graver_basis(mpf_matrix *G, const mpf_matrix *A, double patience, mpf_context *ctx);

/* The same for A[0] or A[1], whichever 4ti2 finishes first; *winner tells which. A[0] has a head
 * start. Either may be NULL. */
mpf_error mpf_graver_race(mpf_matrix *G, int *winner, const mpf_matrix *const A[2], double patience,
                          mpf_context *ctx);

#endif
