/* Problems in the DIMACS format for minimum cost flows, extended as doc/files.md describes. */
#ifndef MPF_IO_DIMACS_H
#define MPF_IO_DIMACS_H

#include "io/text.h"
#include "model/problem.h"

#include <stdio.h>

/* Written as the comment "c mpflow format 1". A file of a later format is refused. */
enum { MPF_DIMACS_FORMAT = 1 };

/* Fills an initialised problem, and prepares it. A message names the line at fault. */
mpf_error mpf_dimacs_read(mpf_problem *P, mpf_text *T, mpf_context *ctx);

/* Prints a problem whose costs all have a formula. The caller checks the stream for errors. */
void mpf_dimacs_print(FILE *out, const mpf_problem *P);

/* Whether `text` is nothing but numbers. As a cost in a file, it would not be an expression. */
int mpf_dimacs_is_numeric(const char *text);

#endif
