/* Linear programs with several criteria in the vlp format, as doc/frontiers.md describes it. */
#ifndef MPF_IO_VLP_H
#define MPF_IO_VLP_H

#include "io/text.h"
#include "model/linear.h"

/* Fills in a zeroed program. A message names the line at fault. */
mpf_error mpf_vlp_read(mpf_linear *L, mpf_text *T, mpf_context *ctx);

#endif
