/* The revised simplex method with integer pivoting. The first basis is an artificial variable for
 * each row of M, which leaves before it could become nonzero, and the slack of the sum. */
#include "graver/circuit.h"
#include "graver/matrix.h"

#include <flint/fmpz_vec.h>

enum { ARTIFICIAL = -2, SLACK = -1 };

/* After so many pivots per row, Bland's rule replaces Dantzig's, so that cycling ends. */
enum { GREEDY_PIVOTS = 50 };

typedef struct {
    const slong *M;
    slong rows, count; /* row `rows` is the sum, and row `rows` + 1 the objective */
    const fmpq *w;
    fmpz *cost, common; /* w in integers, and their denominator */
    mpf_matrix inverse; /* of the basis, times `det`; its last column is the basic solution */
    fmpz det;
    slong *basic;
    fmpz *column; /* of the entering variable, in the basis */
} simplex;

/* Entry i of variable j's column in the basis. */
static void transform(fmpz_t entry, const simplex *S, slong i, slong j)
{
    const fmpz *row = mpf_matrix_row(&S->inverse, i);
    const slong *a = S->M + j * S->rows;
    fmpz_set(entry, row + S->rows);
    if (i > S->rows)
        fmpz_addmul(entry, &S->det, S->cost + j);
    for (slong k = 0; k < S->rows; k++)
        if (a[k] > 0)
            fmpz_addmul_ui(entry, row + k, (ulong)a[k]);
        else if (a[k] < 0)
            fmpz_submul_ui(entry, row + k, (ulong)-a[k]);
}

static slong find_entering(const simplex *S, int bland)
{
    slong entering = -1;
    fmpz_t reduced = {0}, least = {0};
    for (slong j = 0; j < S->count && !(bland && entering >= 0); j++) {
        if (mpf_value_is_inf(S->w + j))
            continue;
        transform(reduced, S, S->rows + 1, j);
        if (fmpz_cmp(reduced, least) < 0) {
            fmpz_swap(reduced, least);
            entering = j;
        }
    }
    fmpz_clear(reduced);
    fmpz_clear(least);
    return entering;
}

static const fmpz *basic_value(const simplex *S, slong i)
{
    return mpf_matrix_row(&S->inverse, i) + S->rows;
}

/* The ratio test. The sum bounds every variable, so there is a leaving row. */
static slong find_leaving(const simplex *S)
{
    slong leaving = -1;
    fmpz_t cross = {0};
    for (slong i = 0; i <= S->rows; i++) {
        if (S->basic[i] == ARTIFICIAL && !fmpz_is_zero(S->column + i)) {
            leaving = i;
            break;
        }
        if (fmpz_sgn(S->column + i) <= 0)
            continue;
        if (leaving >= 0) {
            fmpz_mul(cross, basic_value(S, i), S->column + leaving);
            fmpz_submul(cross, basic_value(S, leaving), S->column + i);
        }
        if (leaving < 0 || fmpz_sgn(cross) < 0 ||
            (fmpz_is_zero(cross) && S->basic[i] < S->basic[leaving]))
            leaving = i;
    }
    fmpz_clear(cross);
    return leaving;
}

static void pivot(simplex *S, slong entering)
{
    const slong length = S->inverse.columns;
    for (slong i = 0; i < S->inverse.rows; i++)
        transform(S->column + i, S, i, entering);
    const slong leaving = find_leaving(S);
    for (slong i = 0; i < S->inverse.rows; i++) {
        fmpz *row = mpf_matrix_row(&S->inverse, i);
        if (i == leaving)
            continue;
        _fmpz_vec_scalar_mul_fmpz(row, row, length, S->column + leaving);
        _fmpz_vec_scalar_submul_fmpz(row, mpf_matrix_row(&S->inverse, leaving), length,
                                     S->column + i);
        _fmpz_vec_scalar_divexact_fmpz(row, row, length, &S->det);
    }
    if (fmpz_sgn(S->column + leaving) < 0)
        _fmpz_vec_neg(S->inverse.entry, S->inverse.entry, S->inverse.rows * length);
    fmpz_abs(&S->det, S->column + leaving);
    S->basic[leaving] = entering;
}

static void clear_denominators(fmpz *cost, fmpz_t common, const fmpq *w, slong count)
{
    fmpz_one(common);
    for (slong j = 0; j < count; j++)
        if (!mpf_value_is_inf(w + j))
            fmpz_lcm(common, common, fmpq_denref(w + j));
    for (slong j = 0; j < count; j++)
        if (!mpf_value_is_inf(w + j)) {
            fmpz_divexact(cost + j, common, fmpq_denref(w + j));
            fmpz_mul(cost + j, cost + j, fmpq_numref(w + j));
        }
}

mpf_error mpf_negative_circuit(fmpz *c, fmpq *price, const slong *M, slong rows, slong count,
                               const fmpq *w, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    simplex S = {.M = M, .rows = rows, .count = count, .w = w, .det = 1};
    MPF_NEW(S.cost, count);
    MPF_NEW(S.basic, rows + 1);
    MPF_NEW(S.column, rows + 2);
    MPF_TRY(mpf_matrix_zero(&S.inverse, rows + 2, rows + 1, ctx));
    clear_denominators(S.cost, &S.common, w, count);
    for (slong i = 0; i <= rows; i++) {
        fmpz_one(mpf_matrix_row(&S.inverse, i) + i);
        S.basic[i] = i < rows ? ARTIFICIAL : SLACK;
    }
    for (slong pivots = 0;; pivots++) {
        const slong entering = find_entering(&S, pivots > GREEDY_PIVOTS * rows);
        if (entering < 0)
            break;
        MPF_TRY(mpf_poll(ctx));
        pivot(&S, entering);
    }
    fmpz_mul(&S.common, &S.common, &S.det);
    fmpz_neg(&S.common, &S.common);
    for (slong i = 0; i < rows; i++)
        fmpq_set_fmpz_frac(price + i, mpf_matrix_row(&S.inverse, rows + 1) + i, &S.common);
    _fmpz_vec_zero(c, count);
    for (slong i = 0; i <= rows; i++)
        if (S.basic[i] >= 0)
            fmpz_set(c + S.basic[i], basic_value(&S, i));
    _fmpz_vec_content(&S.det, c, count);
    if (!fmpz_is_zero(&S.det))
        _fmpz_vec_scalar_divexact_fmpz(c, c, count, &S.det);
done:
    mpf_fmpz_free(S.cost, count);
    mpf_fmpz_free(S.column, rows + 2);
    mpf_matrix_clear(&S.inverse);
    fmpz_clear(&S.det);
    fmpz_clear(&S.common);
    free(S.basic);
    return err;
}
