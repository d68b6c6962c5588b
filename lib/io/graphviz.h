/* Rendering DOT with Graphviz's program dot, which is started without a shell. */
#ifndef MPF_IO_GRAPHVIZ_H
#define MPF_IO_GRAPHVIZ_H

#include "base/context.h"

#include <stdio.h>

/* Prints the picture of `dot` in a format of Graphviz's, such as "svg". If the context asks to
 * stop, the program is killed. The caller checks the stream for errors. */
mpf_error mpf_graphviz_render(FILE *out, const char *dot, const char *format, mpf_context *ctx);

#endif
