/* Each facet of the hull found so far gives the weights of the next problem, whose answer either
 * settles the facet, or is a point or ray beyond it and joins the hull.
 *
 * With two criteria the facets are the segments between neighbouring points, and this is the search
 * of Aneja and Nair. With more it refines the weight space, as in the dual variant of Benson's
 * algorithm (Ehrgott, Loehne and Shao). Yang and Goh's Algorithm 2 is the same with simplices in
 * place of the hull's facets, and so misses points. */
#include "frontier/frontier.h"

#include "frontier/hull.h"
#include "frontier/order.h"
#include "frontier/weighted.h"

#include <flint/fmpz_vec.h>

typedef struct {
    mpf_frontier_run *run;
    mpf_weighted weighted;
    mpf_hull hull;
    fmpz *y, *x; /* the latest generator and its solution */
    slong settled;
} search;

static void clear_search(search *S, const mpf_linear *L)
{
    mpf_weighted_clear(&S->weighted);
    mpf_cone_clear(&S->hull.cone);
    mpf_cone_clear(&S->hull.order);
    for (slong c = 0; c < S->hull.solution_alloc; c++)
        mpf_fmpz_free(S->hull.solution[c], 1 + L->columns);
    free(S->hull.solution);
    mpf_fmpz_free(S->y, 1 + L->criteria);
    mpf_fmpz_free(S->x, 1 + L->columns);
}

/* Files S->x as the solution of generator c. */
static mpf_error keep_solution(search *S, slong c, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong length = 1 + S->weighted.columns;
    if (S->run->without_solutions)
        return MPF_OK;
    if (c > MPF_MAX_SOLUTION_ENTRIES / length)
        MPF_FAIL(MPF_ETOOLARGE,
                 "The solutions of %ld points exceed the limit of %d numbers; the option "
                 "\"solutions\", 0 leaves them out.",
                 c, MPF_MAX_SOLUTION_ENTRIES);
    MPF_RESERVE(S->hull.solution, S->hull.solution_alloc, c + 1);
    MPF_NEW(S->hull.solution[c], length);
    _fmpz_vec_swap(S->hull.solution[c], S->x, length);
done:
    return err;
}

static mpf_error solve_weighted(mpf_exact_lp_outcome *outcome, search *S, const fmpz *weights,
                                mpf_context *ctx)
{
    S->run->solved++;
    return mpf_weighted_solve(outcome, &S->weighted, weights, ctx);
}

/* Starts the hull as one point and all that it dominates. Leaves it empty if there is no point. */
static mpf_error find_first_point(search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_cone *order = &S->hull.order;
    slong q = order->dimension, count = 1 + order->constraints;
    fmpz *generator = NULL;
    mpf_exact_lp_outcome outcome = MPF_EXACT_LP_INFEASIBLE;
    for (slong slot = 0; slot < order->slots; slot++)
        if (order->ray[slot].alive)
            _fmpz_vec_add(S->y, S->y, order->ray[slot].vector, q);
    MPF_TRY(solve_weighted(&outcome, S, S->y, ctx));
    if (outcome == MPF_EXACT_LP_INFEASIBLE)
        return MPF_OK;
    MPF_NEW(generator, count * (1 + q));
    mpf_weighted_point(generator, S->x, &S->weighted);
    for (slong g = 1; g < count; g++)
        _fmpz_vec_set(generator + g * (1 + q) + 1, order->constraint + (g - 1) * q, q);
    MPF_TRY(keep_solution(S, 0, ctx));
    MPF_TRY(mpf_cone_init(&S->hull.cone, generator, count, 1 + q, ctx));
done:
    mpf_fmpz_free(generator, count * (1 + q));
    return err;
}

static mpf_error examine_facet(search *S, slong slot, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_cone *K = &S->hull.cone;
    mpf_exact_lp_outcome outcome = MPF_EXACT_LP_INFEASIBLE;
    MPF_TRY(solve_weighted(&outcome, S, K->ray[slot].vector + 1, ctx));
    if (outcome == MPF_EXACT_LP_UNBOUNDED)
        MPF_TRY(mpf_weighted_ray(S->y, S->x, &S->weighted, ctx));
    else if (outcome == MPF_EXACT_LP_OPTIMAL)
        mpf_weighted_point(S->y, S->x, &S->weighted);
    int side = outcome == MPF_EXACT_LP_INFEASIBLE ? 1 : mpf_cone_side(K, slot, S->y);
    if (side > 0 || (side == 0 && outcome == MPF_EXACT_LP_UNBOUNDED))
        MPF_FAIL(MPF_EINTERNAL, "A weighted problem contradicts the points already found.");
    if (side == 0) {
        K->ray[slot].settled = 1;
        S->settled++;
    } else {
        MPF_TRY(keep_solution(S, K->constraints, ctx));
        MPF_TRY(mpf_cone_cut(K, S->y, slot, ctx));
    }
done:
    return err;
}

/* Takes the newest facet first: its weights are near the last ones, and so is its optimal basis. */
static mpf_error refine(search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_cone *K = &S->hull.cone;
    while (K->fresh.count > 0) {
        slong slot = K->fresh.at[--K->fresh.count];
        const mpf_cone_ray *ray = K->ray + slot;
        if (!ray->alive || ray->settled || _fmpz_vec_is_zero(ray->vector + 1, K->dimension - 1))
            continue;
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(examine_facet(S, slot, ctx));
        mpf_progress(ctx, "frontier: %ld points and rays, %ld of %ld facets proven", K->constraints,
                     S->settled, K->rays - 1);
    }
done:
    return err;
}

static mpf_error run_search(search *S, const mpf_linear *L, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_frontier_run *run = S->run;
    MPF_NEW(S->y, 1 + L->criteria);
    MPF_NEW(S->x, 1 + L->columns);
    MPF_TRY(mpf_order_dual(&S->hull.order, L, ctx));
    MPF_TRY(mpf_weighted_init(&S->weighted, L, run->engine != MPF_WEIGHTED_LP, ctx));
    if (run->engine == MPF_WEIGHTED_NETWORK && S->weighted.networks.parts == 0)
        MPF_FAIL(MPF_EINPUT, "The engine \"network\" needs the constraints of a flow problem, in "
                             "which each variable leaves one row and enters another.");
    run->engine = S->weighted.networks.parts > 0 ? MPF_WEIGHTED_NETWORK : MPF_WEIGHTED_LP;
    MPF_TRY(find_first_point(S, ctx));
    MPF_TRY(refine(S, ctx));
done:
    return err;
}

mpf_error mpf_frontier_solve(mpf_image *I, mpf_frontier_run *run, const mpf_linear *L,
                             mpf_context *ctx)
{
    search S = {.run = run};
    run->solved = 0;
    I->maximise = L->maximise;
    I->criteria = L->criteria;
    I->columns = L->columns;
    mpf_error err = run_search(&S, L, ctx);
    if (err == MPF_OK || err == MPF_STOPPED)
        err = mpf_hull_report(I, &S.hull, err == MPF_OK, !run->without_solutions, ctx);
    clear_search(&S, L);
    return err;
}
