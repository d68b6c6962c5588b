/* The paper's way from a system to its points: the q_i and r_j, std, and Algorithm 1. */
#ifndef MPF_PARETO_ALGEBRA_H
#define MPF_PARETO_ALGEBRA_H

#include "pareto/ideal.h"
#include "pareto/points.h"
#include "pareto/system.h"

/* What the core asks of Singular. */
typedef struct {
    /* Sets G to the reduced Groebner basis of the r_j and q_i of S, which have a linear factor for
     * each element of a domain. It works in the user's ordering, restricted to the variables of S;
     * with `to_lex` it then converts the basis to lex. */
    mpf_error (*std)(mpf_ideal *G, const mpf_system *S, int to_lex, const void *data,
                     mpf_context *ctx);
    const void *data;
} mpf_algebra;

/* algebra->std on a shrunk system with at least one variable, after checking that the generators
 * can be held. */
mpf_error mpf_basis_by_std(mpf_ideal *G, const mpf_system *S, int to_lex,
                           const mpf_algebra *algebra, mpf_context *ctx);

/* Sets the empty F, of width S->variables, to the sorted points of S: shrinks S, and takes each
 * part through std, Theorem 3's test and Algorithm 1. MPF_ETOOLARGE if they cannot be held. */
mpf_error mpf_points_by_std(mpf_points *F, const mpf_system *S, const mpf_algebra *algebra,
                            mpf_context *ctx);

/* Whether that is sure to be quick: tens of milliseconds. Linear in the size of S. */
int mpf_system_suits_std(const mpf_system *S);

#endif
