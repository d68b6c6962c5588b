/* A linear program with one objective, solved exactly: GLPK proposes a basis in floating point,
 * and a simplex method in integers confirms it, or pivots on from it.
 *
 * It minimises cost . x subject to A x = 0 and bounds on x, which count steps of 1/unit. The first
 * `rows` variables are the rows' own: variable i has the lone entry -1 in row i. */
#ifndef MPF_FRONTIER_EXACT_LP_H
#define MPF_FRONTIER_EXACT_LP_H

#include "base/glpk_guard.h"
#include "sparse/lu.h"

typedef enum {
    MPF_EXACT_LP_OPTIMAL,
    MPF_EXACT_LP_INFEASIBLE,
    MPF_EXACT_LP_UNBOUNDED
} mpf_exact_lp_outcome;

/* A variable with no bounds rests at 0, which counts as its lower bound here. */
typedef enum { MPF_AT_LOWER, MPF_AT_UPPER, MPF_BASIC } mpf_exact_lp_place;

typedef struct {
    fmpz bound[2];         /* lower and upper; 0 where infinite */
    unsigned char open[2]; /* whether that bound is infinite */
    unsigned char fixed;
    mpf_exact_lp_place place;
    fmpz cost;
} mpf_exact_lp_variable;

/* A zeroed mpf_exact_lp can be cleared. */
typedef struct {
    slong rows;
    mpf_columns A;
    mpf_exact_lp_variable *variable;
    slong variables, alloc;
    fmpz_t unit;
    int crossed; /* some lower bound exceeds its upper bound */

    slong *basis;
    mpf_lu lu;
    int factored, evaluated; /* whether lu, and then value, belong to the present basis */
    fmpz *value, *price, *edge, *right;
    fmpz_t value_unit, price_unit, edge_unit; /* the denominators of the first three */
    slong entering;                           /* as it rises, the basic values fall by `edge` */
    int rising;
    slong repairs; /* exact pivots so far */

    mpf_glpk glpk;
    int without_glpk;
    slong loaded;     /* variables that GLPK has */
    slong *row_shift; /* GLPK has row i divided by 2^row_shift[i] */
    int *glpk_index;
    double *glpk_value;
} mpf_exact_lp;

/* Sets up a zeroed program with the rows' own variables, free, and unit 1. */
mpf_error mpf_exact_lp_init(mpf_exact_lp *P, slong rows, mpf_context *ctx);
void mpf_exact_lp_clear(mpf_exact_lp *P);

/* Sets up a zeroed program with the constraints of L, scaled to integers. */
mpf_error mpf_exact_lp_init_linear(mpf_exact_lp *P, const mpf_linear *L, mpf_context *ctx);

/* Gives each column newly appended to P->A a variable, with cost 0 and bounds 0..infinity. */
mpf_error mpf_exact_lp_adopt_columns(mpf_exact_lp *P, mpf_context *ctx);

/* NULL is an infinite bound. Only for a variable that no solve has seen. */
void mpf_exact_lp_set_bounds(mpf_exact_lp *P, slong j, const fmpz *lower, const fmpz *upper);

static inline const fmpz *mpf_exact_lp_bound(const mpf_exact_lp *P, slong j, int upper)
{
    return P->variable[j].open[upper] ? NULL : P->variable[j].bound + upper;
}

/* Starts from the last basis; costs may have changed, and columns been added. If optimal, each
 * variable's reduced cost is cost - (price . its column) / price_unit. */
mpf_error mpf_exact_lp_solve(mpf_exact_lp_outcome *outcome, mpf_exact_lp *P, mpf_context *ctx);

/* The two halves of a solve. The first only moves the basis; the second proves the outcome from
 * any basis. */
mpf_error mpf_exact_lp_propose(mpf_exact_lp *P, mpf_context *ctx);
mpf_error mpf_exact_lp_confirm(mpf_exact_lp_outcome *outcome, mpf_exact_lp *P, mpf_context *ctx);

/* After an optimal or unbounded solve: a denominator, and the numerators of a feasible value of
 * each variable but the rows' own. */
void mpf_exact_lp_solution(fmpz *x, const mpf_exact_lp *P);

/* After an unbounded solve: 0, and then a direction of those variables that lowers the cost. */
void mpf_exact_lp_direction(fmpz *x, const mpf_exact_lp *P);

#endif
