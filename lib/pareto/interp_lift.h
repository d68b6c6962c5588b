/* From images modulo primes to an element of the basis.
 *
 * Let g have integer coefficients and agree, up to a factor, with an image modulo each prime. Then
 * its values on the points are multiples of the product of the primes. If its coefficients are too
 * small for any value to reach that product, g vanishes on the points: the lift is proven. */
#ifndef MPF_PARETO_INTERP_LIFT_H
#define MPF_PARETO_INTERP_LIFT_H

#include "pareto/ideal.h"
#include "pareto/interp_modular.h"
#include "pareto/interp_staircase.h"

/* denominator * corner - the terms, in Newton's basis. Zeroed, it is initialised. */
typedef struct {
    slong terms;
    int *monomial;     /* descending */
    fmpz *coefficient; /* until it is lifted, residues */
    fmpz denominator;  /* 0 until it is lifted */
} mpf_element;

/* Zeroed, it is initialised. */
typedef struct {
    const mpf_staircase *stairs;
    const mpf_trie *trie;
    mpf_element *element; /* one per corner */
    slong elements, open; /* and how many are not lifted */
    fmpz modulus;         /* the product of the primes before the current one */
    slong *height;        /* per monomial: bits that bound its values */
    fmpz *dense;          /* per monomial; 0 between calls */
    int *list;
    ulong *listed; /* a bit per monomial */
} mpf_lift;

mpf_error mpf_lift_init(mpf_lift *L, const mpf_staircase *S, const mpf_trie *T, mpf_context *ctx);
void mpf_lift_clear(mpf_lift *L);

static inline int mpf_lift_is_open(const mpf_lift *L, slong corner)
{
    return fmpz_is_zero(&L->element[corner].denominator);
}

/* Takes in a corner's normal form modulo the next prime and, with `attempt`, tries to lift it. Once
 * every open corner has had its turn, the caller multiplies L->modulus by the prime. */
mpf_error mpf_lift_add(mpf_lift *L, slong corner, const mpf_residues *f, nmod_t mod, int attempt,
                       mpf_context *ctx);

/* How many terms the element will have at most when it is multiplied out. */
slong mpf_lift_count_terms(mpf_lift *L, slong corner);

/* Appends a lifted element to G, multiplied out, and releases it. */
mpf_error mpf_lift_expand(mpf_ideal *G, mpf_lift *L, slong corner, mpf_context *ctx);

#endif
