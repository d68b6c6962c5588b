/* From lex to another ordering, modulo a prime.
 *
 * This is Buchberger and Moeller's algorithm in the coordinates of the lex staircase. A monomial
 * that is standard in both orderings is a unit vector there, so the elimination is only as large as
 * the difference between the two staircases. */
#ifndef MPF_PARETO_INTERP_CONVERT_H
#define MPF_PARETO_INTERP_CONVERT_H

#include "pareto/interp_modular.h"
#include "pareto/interp_staircase.h"

/* A row ends with 1 in its pivot column. */
typedef struct {
    ulong *entry; /* from column `floor` on */
    slong floor;
    ulong *multiplier; /* of each earlier row, and then the inverse of the pivot */
} mpf_echelon_row;

typedef struct {
    slong columns, rows;
    int *column;   /* of each standard monomial of lex, or -1 */
    int *pivot_of; /* of each column: its row, or -1 */
    mpf_echelon_row *row;
    ulong *vector, *multiplier;
} mpf_echelon;

/* Zeroed, it can be cleared. */
typedef struct {
    mpf_modular *M;
    const mpf_staircase *stairs;
    double room, used; /* bytes */
    int *kept;         /* for each standard monomial of lex, its number in `stairs`, or -1 */
    int *entering;     /* the monomials of `stairs` that are not standard in lex, ascending */
    slong exchanged;
    mpf_residues *form; /* of those, in lex */
    mpf_echelon echelon;
    ulong *sum;
    mpf_residues result;
} mpf_conversion;

/* Sets the zeroed S to the staircase of the ordering modulo M's prime, which is the true one for
 * all but finitely many primes, and starts a conversion to it. */
mpf_error mpf_conversion_init(mpf_conversion *C, mpf_staircase *S, mpf_modular *M,
                              const mpf_term_order *O, double room, mpf_context *ctx);
void mpf_conversion_clear(mpf_conversion *C);

/* Prepares for M's current prime. Not *usable if the standard monomials are dependent there. */
mpf_error mpf_conversion_factor(int *usable, mpf_conversion *C, mpf_context *ctx);

/* Sets C->result to the combination of standard monomials that has the values of a corner. If one
 * of them is greater than the corner, the staircase is not the true one. */
mpf_error mpf_conversion_reduce(mpf_conversion *C, slong corner, mpf_context *ctx);

#endif
