/* The call into 4ti2. It may print, exit, throw or run for ever: only a child process makes it. */
#ifndef MPF_GRAVER_ZSOLVE_H
#define MPF_GRAVER_ZSOLVE_H

#include "graver/matrix.h"

/* The Graver basis of A, a row per pair. Unless `wide`, it computes in machine words, which is
 * several times faster, and fails where that cannot be trusted. */
mpf_error mpf_zsolve_graver(mpf_matrix *G, const mpf_matrix *A, int wide, mpf_context *ctx);

#endif
