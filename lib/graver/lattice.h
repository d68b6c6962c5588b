/* The integer solutions of A x = b, through the Hermite normal form. */
#ifndef MPF_GRAVER_LATTICE_H
#define MPF_GRAVER_LATTICE_H

#include "graver/matrix.h"

/* Zeroed, it is initialised. */
typedef struct {
    mpf_matrix image;    /* its rows are an echelon basis of the lattice of all A x */
    mpf_matrix preimage; /* an x for each of them */
    mpf_matrix kernel;   /* its rows are an echelon basis of the x with A x = 0 */
} mpf_lattice;

void mpf_lattice_clear(mpf_lattice *L);

mpf_error mpf_lattice_build(mpf_lattice *L, const mpf_matrix *A, mpf_context *ctx);

/* Sets x to an integer solution of A x = b and returns 1, or returns 0. Destroys b. */
int mpf_lattice_solve(fmpz *x, const mpf_lattice *L, fmpz *b);

#endif
