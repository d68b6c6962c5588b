/* Algorithm 1 of Das Gupta and Pavel: the points of a lex Groebner basis. */
#ifndef MPF_PARETO_BACKSUB_H
#define MPF_PARETO_BACKSUB_H

#include "pareto/ideal.h"
#include "pareto/points.h"

/* Sets the empty F, of width G->variables, to the sorted zeros of G, last variable first. Every
 * generator is checked at every point, so the answer is right even if G is only triangular.
 * MPF_EINPUT if a variable is left free or takes a value that is not an integer; the message then
 * calls variable j name[j], if `name` is not NULL. */
mpf_error mpf_points_by_backsub(mpf_points *F, const mpf_ideal *G, const char *const *name,
                                mpf_context *ctx);

/* Points in some of the coordinates. */
typedef struct {
    mpf_points points;
    slong *column; /* where each of its coordinates goes */
} mpf_zero_block;

/* Clears and releases an array of factors that came from MPF_NEW. NULL is fine. */
void mpf_zero_block_free(mpf_zero_block *factors, slong count);

/* Sets the empty F to the sorted product of factors whose columns partition those of F. */
mpf_error mpf_points_product(mpf_points *F, const mpf_zero_block *factors, slong count,
                             mpf_context *ctx);

#endif
