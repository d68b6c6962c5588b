/* Generators of an ideal over the rationals, held with integer coefficients. */
#ifndef MPF_PARETO_IDEAL_H
#define MPF_PARETO_IDEAL_H

#include "base/context.h"

#include <flint/fmpz_mpoly.h>

enum {
    MPF_MAX_RING_VARIABLES = 32767, /* Singular's limit */
    MPF_MAX_DEGREE = 5000           /* in one variable, and of a q_i or an r_j */
};

/* Zeroed, it can be cleared. */
typedef struct {
    fmpz_mpoly_ctx_t ring; /* lex, with the first variable greatest */
    slong variables;
    fmpz_mpoly_struct *poly;
    slong count, alloc;
} mpf_ideal;

/* Empties an ideal that can be cleared, and gives it at least one variable. */
void mpf_ideal_reset(mpf_ideal *I, slong variables);
void mpf_ideal_clear(mpf_ideal *I);

/* Appends the generator 0, and points *g at it until the next one is appended. */
mpf_error mpf_ideal_append(fmpz_mpoly_struct **g, mpf_ideal *I, mpf_context *ctx);

/* Whether a generator is a constant other than 0: Theorem 3's test, on a Groebner basis. */
int mpf_ideal_has_unit(const mpf_ideal *I);

/* The bytes that one ideal may take, here or in Singular: 4 GB, or a quarter of the memory that
 * the process can have if that is less. */
double mpf_ideal_max_bytes(void);

#endif
