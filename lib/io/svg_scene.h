/* The geometry of a frontier's picture: the axes, and everything else in the unit cube that they
 * span. Data are scaled exactly before they are rounded, so their size does not matter. */
#ifndef MPF_IO_SVG_SCENE_H
#define MPF_IO_SVG_SCENE_H

#include "io/svg.h"

/* Tick t, for t in 0..steps, is at (first + t) * mantissa * 10^exponent. */
typedef struct {
    fmpz first;
    slong mantissa, exponent;
    int steps;
} mpf_svg_axis;

typedef struct {
    double at[MPF_SVG_MAX_AXES];
    int is_vertex; /* of the image */
} mpf_svg_point;

/* A zeroed polygon has no corners. */
typedef struct {
    mpf_svg_point *corner;
    slong count, alloc;
} mpf_svg_polygon;

/* A zeroed scene can be cleared. */
typedef struct {
    const mpf_image *image;
    mpf_svg_axis axis[MPF_SVG_MAX_AXES];
    mpf_svg_point *generator;
    mpf_svg_point *normal; /* by facet: the unit vector into the image */
} mpf_svg_scene;

/* The image must have a point. */
mpf_error mpf_svg_scene_init(mpf_svg_scene *S, const mpf_image *I, mpf_context *ctx);
void mpf_svg_scene_clear(mpf_svg_scene *S);

mpf_shown mpf_svg_tick(const mpf_svg_axis *axis, int tick);

/* Sets P to the part of a facet in the cube; for facet -1, to that of a whole image in the plane.
 */
mpf_error mpf_svg_outline(mpf_svg_polygon *P, const mpf_svg_scene *S, slong facet,
                          mpf_context *ctx);

#endif
