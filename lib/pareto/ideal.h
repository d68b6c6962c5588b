/* Generators of an ideal over the rationals, held with integer coefficients. */
#ifndef MPF_PARETO_IDEAL_H
#define MPF_PARETO_IDEAL_H

#include "base/context.h"

#include <flint/fmpz_mpoly.h>

enum {
    MPF_MAX_RING_VARIABLES = 32767, /* Singular's limit */
    MPF_MAX_DEGREE = 5000,          /* in one variable, and of a q_i or an r_j */
    MPF_NUMBER_BYTES = 64           /* that a fraction or a long integer takes besides its digits */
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

/* Where the elements of a basis go, one batch after another, so that none is held twice. */
typedef struct {
    /* Takes a copy of G, whose variable j is the variable index[j] of the whole ring. */
    mpf_error (*take)(const mpf_ideal *G, const slong *index, void *data, mpf_context *ctx);
    void *data;
    const slong *index; /* for the batches to come */
    double term_bytes;  /* that a term takes there, besides its coefficient */
    double room;        /* in bytes, in all */
    double used, terms; /* so far */
} mpf_sink;

/* MPF_ETOOLARGE unless the sink has room for that many more terms, with that many bytes in their
 * coefficients. */
mpf_error mpf_sink_check(const mpf_sink *sink, double terms, double bytes, mpf_context *ctx);

mpf_error mpf_sink_put(mpf_sink *sink, const mpf_ideal *G, mpf_context *ctx);

#endif
