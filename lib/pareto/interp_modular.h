/* Interpolation in the lex staircase, modulo a prime, in Newton's basis. */
#ifndef MPF_PARETO_INTERP_MODULAR_H
#define MPF_PARETO_INTERP_MODULAR_H

#include "pareto/interp_trie.h"

#include <flint/nmod_vec.h>

/* A polynomial modulo a prime: its terms that are not 0, descending by the monomials' numbers. */
typedef struct {
    slong terms;
    int *monomial;
    ulong *coefficient;
} mpf_residues;

/* Gives a zeroed image room for that many terms. */
mpf_error mpf_residues_allocate(mpf_residues *f, slong terms, mpf_context *ctx);
void mpf_residues_clear(mpf_residues *f);

/* A function on the tails of a level: where it is not 0, ascending. Few tails are. */
typedef struct {
    slong count;
    int *tail;
    ulong *value;
} mpf_samples;

typedef struct {
    ulong *value;
    ulong *newton; /* at 2 (k values + a): z^k at value a, and its quotient for Shoup's product */
    ulong *weight; /* for each fibre, those of its divided difference */
    mpf_samples wanted; /* what a node is to interpolate */
    mpf_samples left;   /* that, less the terms found so far, on all the tails */
    mpf_samples found;  /* the values of the answer, on all the tails */
} mpf_modular_level;

/* Zeroed, it can be cleared. */
typedef struct {
    const mpf_trie *trie;
    nmod_t mod;
    mpf_modular_level *level;
    ulong *scratch;
    mpf_residues result;
    mpf_context *ctx;
    slong work; /* since the last poll */
} mpf_modular;

/* MPF_ETOOLARGE if its tables need more than `room` bytes. */
mpf_error mpf_modular_init(mpf_modular *M, const mpf_trie *T, double room, mpf_context *ctx);
void mpf_modular_clear(mpf_modular *M);

/* Moves on to the first prime above `after` that keeps the values of each variable apart. */
mpf_error mpf_modular_next_prime(mpf_modular *M, ulong after);

/* Sets M->result to the combination of standard monomials that has the values of the given
 * monomial. The work is in the values other than 0 that its parts take. */
mpf_error mpf_modular_reduce(mpf_modular *M, const ulong *exponent);

#endif
