/* The ways to minimise a walk's objective, and the choice between them. */
#ifndef MPF_GRAVER_ENGINE_H
#define MPF_GRAVER_ENGINE_H

#include "graver/patterns.h"
#include "graver/walk.h"

typedef enum {
    MPF_BY_BASIS,       /* as in the paper: Graver-best steps over the whole basis */
    MPF_BY_PATTERNS,    /* see descent.h */
    MPF_BY_LP,          /* see whole.h */
    MPF_BY_BASIS_OR_LP, /* the last takes turns with computing the basis */
    MPF_BY_ANY /* patterns; but whole.h and branch.h take turns with what is slow about them */
} mpf_graver_engine;

/* With the first three set, and the rest zeroed, it is initialised. The rest is what is known of
 * the Graver basis; each part is computed when it is first needed. */
typedef struct {
    mpf_graver_engine choice;
    double patience; /* seconds for any one Graver basis or proof, which is then out of reach */
    mpf_nfold shape;

    int has_moves, needs_basis, has_basis;
    int lp_leads; /* whether the linear program has won a round of turns */
    mpf_moves moves;
    mpf_patterns quick, patterns; /* the short ones and those that have helped; and all */
    mpf_matrix basis;
    fmpq *price; /* one per entry of an image */
} mpf_engine;

void mpf_engine_clear(mpf_engine *E);

/* Lowers W's objective until it is proven least, or the violation is proven not to reach 0.
 * MPF_ETOOLARGE with no culprit in W means that this is out of reach. */
mpf_error mpf_engine_minimise(mpf_engine *E, mpf_walk *W, mpf_context *ctx);

#endif
