/* A global monomial ordering, as rows of weights: the first row on which two monomials weigh
 * differently decides. */
#ifndef MPF_PARETO_ORDER_H
#define MPF_PARETO_ORDER_H

#include "base/context.h"

typedef struct {
    slong row, variable, weight;
} mpf_weight;

/* The weights that are not 0, row by row. Zeroed, it can be cleared. */
typedef struct {
    mpf_weight *entry;
    slong count, alloc;
} mpf_term_order;

void mpf_term_order_clear(mpf_term_order *O);

/* Adds a weight to the last row, or to a later one. */
mpf_error mpf_term_order_append(mpf_term_order *O, slong row, slong variable, slong weight,
                                mpf_context *ctx);

/* Sets the zeroed `part` to the ordering of the monomials in `count` variables, given ascending. */
mpf_error mpf_term_order_restrict(mpf_term_order *part, const mpf_term_order *O,
                                  const slong *variable, slong count, mpf_context *ctx);

/* Whether the rows are plainly those of lex, with the first variable greatest. */
int mpf_term_order_is_lex(const mpf_term_order *O);

/* The sign of a - b, for two vectors of exponents. */
int mpf_term_order_compare(const mpf_term_order *O, const ulong *a, const ulong *b);

#endif
