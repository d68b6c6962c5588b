#include "pareto/algebra.h"

#include "base/sorted.h"
#include "pareto/backsub.h"
#include "pareto/generators.h"
#include "pareto/shrink.h"

/* std is quick on a grid of this many points, with this many rows, and numbers of these bits. */
enum { QUICK_GRID = 100, QUICK_ROWS = 200, QUICK_GRID_TIMES_BITS = 4000 };

mpf_error mpf_basis_by_std(mpf_ideal *G, const mpf_system *S, int to_lex,
                           const mpf_algebra *algebra, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (S->variables > MPF_MAX_RING_VARIABLES)
        MPF_FAIL(MPF_ETOOLARGE,
                 "There are %ld coupled variables, too many for std: a ring has at most %d.",
                 S->variables, MPF_MAX_RING_VARIABLES);
    for (slong place = 0; place < S->variables + S->rows; place++)
        MPF_TRY(mpf_system_check_degree(S, place, ctx));
    MPF_TRY(mpf_poll(ctx));
    err = algebra->std(G, S, to_lex, algebra->data, ctx);
done:
    return err;
}

/* The points of one part of the shrunk system T. */
static mpf_error solve_part(mpf_zero_block *factor, const mpf_system *part, const mpf_system *T,
                            const mpf_algebra *algebra, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_ideal G = {0};
    mpf_points_init(&factor->points, part->variables);
    MPF_NEW(factor->column, part->variables);
    for (slong j = 0; j < part->variables; j++)
        factor->column[j] = mpf_sorted_position(T->player, T->variables, part->player[j]);
    if (part->variables == 1 && mpf_intset_is_point(part->domain)) {
        err = mpf_points_append(&factor->points, mpf_intset_min(part->domain), ctx);
    } else {
        MPF_TRY(mpf_basis_by_std(&G, part, 1, algebra, ctx));
        err = mpf_points_by_backsub(&factor->points, &G, NULL, ctx);
    }
done:
    mpf_ideal_clear(&G);
    return err;
}

mpf_error mpf_points_by_std(mpf_points *F, const mpf_system *S, const mpf_algebra *algebra,
                            mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_system T = {0}, *parts = NULL;
    mpf_zero_block *factors = NULL;
    slong blamed, count = 0;
    MPF_TRY(mpf_system_shrink(&T, &blamed, S, ctx));
    if (blamed >= 0)
        goto done;
    MPF_TRY(mpf_system_split(&parts, &count, &T, ctx));
    MPF_NEW(factors, count);
    for (slong k = 0; k < count; k++) {
        MPF_TRY(solve_part(factors + k, parts + k, &T, algebra, ctx));
        if (factors[k].points.count == 0)
            goto done;
    }
    err = mpf_points_product(F, factors, count, ctx);
done:
    mpf_zero_block_free(factors, count);
    mpf_system_free(parts, count);
    mpf_system_clear(&T);
    return err;
}

static slong most_bits(const mpf_system *S)
{
    slong bits = FLINT_ABS(_fmpz_vec_max_bits(S->h, S->start[S->rows]));
    for (slong j = 0; j < S->variables; j++) {
        const mpf_intset *D = S->domain + j;
        if (D->parts == 0 || mpf_intset_is_point(D))
            continue;
        bits = FLINT_MAX(bits, (slong)fmpz_bits(mpf_intset_min(D)));
        bits = FLINT_MAX(bits, (slong)fmpz_bits(mpf_intset_max(D)));
    }
    return bits;
}

int mpf_system_suits_std(const mpf_system *S)
{
    slong grid = mpf_system_grid_size(S, QUICK_GRID);
    return grid <= QUICK_GRID && grid * S->rows <= QUICK_GRID * QUICK_ROWS &&
           grid * most_bits(S) <= QUICK_GRID_TIMES_BITS;
}
