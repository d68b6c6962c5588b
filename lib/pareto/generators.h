/* The q_i and r_j of equations (11) and (12), written out. */
#ifndef MPF_PARETO_GENERATORS_H
#define MPF_PARETO_GENERATORS_H

#include "pareto/ideal.h"
#include "pareto/system.h"

#include <flint/fmpz_poly.h>

/* MPF_ETOOLARGE unless the r_j or q_i at `place` in S->domain is within MPF_MAX_DEGREE. */
mpf_error mpf_system_check_degree(const mpf_system *S, slong place, mpf_context *ctx);

/* An upper bound on the bytes of that polynomial, at `term_bytes` a term besides its digits.
 * HUGE_VAL beyond MPF_MAX_DEGREE. */
double mpf_generator_bytes(const mpf_system *S, slong place, double term_bytes);

/* Sets G to that polynomial alone, in its own variables: z_j, or those of h_i in their order. */
mpf_error mpf_generator_expand(mpf_ideal *G, const mpf_system *S, slong place, mpf_context *ctx);

/* Sets u so that u(d_i - h_i z) has the zeros of q_i on D. Where the flow has few values there, u
 * is the same at all that break a bound. The values of q_i itself differ widely, and swell the
 * coefficients in std. */
mpf_error mpf_generator_in_flow(fmpz_poly_t u, const mpf_system *S, slong i, mpf_context *ctx);

#endif
