/* A picture of a frontier with two or three criteria. */
#ifndef MPF_IO_SVG_H
#define MPF_IO_SVG_H

#include "model/image.h"

#include <stdio.h>

enum { MPF_SVG_MAX_AXES = 3 };

/* Any text, in UTF-8. NULL gives no title, and an axis its number. */
typedef struct {
    const char *title;
    const char *axis[MPF_SVG_MAX_AXES];
} mpf_svg_labels;

/* Prints an SVG document with the image's points, and its facets as far as they lie within the
 * axes. The caller checks the stream for errors. */
mpf_error mpf_svg_print(FILE *out, const mpf_image *I, const mpf_svg_labels *labels,
                        mpf_context *ctx);

#endif
