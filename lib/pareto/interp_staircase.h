/* The standard monomials of an ideal of points, and the corners: the leading terms of its basis. */
#ifndef MPF_PARETO_INTERP_STAIRCASE_H
#define MPF_PARETO_INTERP_STAIRCASE_H

#include "pareto/interp_trie.h"
#include "pareto/order.h"

/* Monomials are numbered in ascending order, the standard ones from 0 and the corners after them.
 * Zeroed, it is initialised. */
typedef struct {
    slong variables, standard, corners;
    ulong *exponent; /* monomial by monomial */
    int *below;      /* likewise: the monomial divided by each variable, or -1 */
    int *smaller;    /* for each corner, how many standard monomials are less */
    slong exponent_alloc, below_alloc, smaller_alloc;
} mpf_staircase;

void mpf_staircase_clear(mpf_staircase *S);

static inline const ulong *mpf_staircase_monomial(const mpf_staircase *S, slong number)
{
    return S->exponent + number * S->variables;
}

/* Decides whether a monomial is standard. It is asked in ascending order, and only of monomials
 * whose divisors all are. */
typedef mpf_error (*mpf_standard_test)(int *standard, const ulong *exponent, void *data,
                                       mpf_context *ctx);

/* Sets the zeroed S to the staircase that `test` describes, which has exactly `points` monomials.
 */
mpf_error mpf_staircase_walk(mpf_staircase *S, slong variables, slong points,
                             const mpf_term_order *O, mpf_standard_test test, void *data,
                             mpf_context *ctx);

/* Likewise for the staircase of lex, with its monomials in the order O. */
mpf_error mpf_staircase_of_lex(mpf_staircase *S, const mpf_trie *T, const mpf_term_order *O,
                               mpf_context *ctx);

#endif
