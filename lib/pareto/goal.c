#include "pareto/goal.h"

#include "goal/convex.h"
#include "goal/incidence.h"
#include "goal/minimise.h"

#include <flint/fmpz_vec.h>

/* Confirms a flow against the problem as the user gave it. */
static mpf_error confirm(const fmpz *flow, const mpf_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz *excess = NULL;
    MPF_NEW(excess, P->rows);
    mpf_problem_excess(excess, P, flow);
    int feasible = _fmpz_vec_is_zero(excess, P->rows);
    for (slong j = 0; j < P->players; j++)
        feasible &= fmpz_cmp(flow + j, P->lower + j) >= 0 && fmpz_cmp(flow + j, P->upper + j) <= 0;
    if (!feasible)
        MPF_FAIL(MPF_EINTERNAL, "The flow that was found for the goal is not feasible.");
done:
    mpf_fmpz_free(excess, P->rows);
    return err;
}

mpf_error mpf_goal_total_convex(mpf_convex_outcome *outcome, fmpz *flow, const mpf_problem *P,
                                mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_problem view;
    mpf_objective O = {0};
    fmpz_t denominator = {0};
    int feasible = 0;
    *outcome = MPF_NOT_CONVEX;
    MPF_TRY(mpf_view_as_network(&view, P, ctx));
    if (!mpf_problem_is_network(&view))
        goto done;
    MPF_TRY(mpf_objective_total(&O, denominator, P, ctx));
    if (!mpf_objective_is_convex(&O))
        goto done;
    const mpf_network N = {view.rows, view.players, view.tail, view.head, view.supply};
    MPF_TRY(mpf_convex_flow(&feasible, flow, &N, &O, ctx));
    *outcome = feasible ? MPF_CONVEX_SOLVED : MPF_CONVEX_INFEASIBLE;
    if (feasible)
        MPF_TRY(confirm(flow, P, ctx));
done:
    mpf_view_clear(&view, P);
    mpf_objective_clear(&O);
    fmpz_clear(denominator);
    return err;
}

/* The sum of the players' least costs: the bound before any search. */
static void sum_least_costs(fmpq_t sum, const mpf_problem *P)
{
    fmpq_zero(sum);
    for (const mpf_curve *C = P->curve; C < P->curve + P->players; C++) {
        const fmpq *least = &C->piece[0].least;
        for (slong i = 1; i < C->pieces; i++)
            if (fmpq_cmp(&C->piece[i].least, least) < 0)
                least = &C->piece[i].least;
        fmpq_add(sum, sum, least);
    }
}

static mpf_error minimise(fmpz *flow, fmpq_t bound, const mpf_problem *P, const mpf_objective *O,
                          const mpf_figure *figure, mpf_context *ctx)
{
    mpf_problem view;
    mpf_error searched = mpf_view_as_network(&view, P, ctx);
    if (searched == MPF_OK)
        searched = mpf_minimise(flow, bound, &view, O, figure, ctx);
    mpf_view_clear(&view, P);
    if (searched != MPF_OK && searched != MPF_STOPPED)
        return searched;
    mpf_error confirmed = confirm(flow, P, ctx);
    return confirmed != MPF_OK ? confirmed : searched;
}

mpf_error mpf_goal_total(fmpz *flow, fmpq_t bound, const mpf_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_objective O = {0};
    fmpq_t zero, unit;
    fmpq_init(zero);
    fmpq_init(unit);
    fmpq_one(unit);
    err = mpf_objective_total(&O, fmpq_denref(unit), P, ctx);
    if (err != MPF_ETOOLARGE)
        sum_least_costs(bound, P);
    MPF_TRY(err);
    MPF_TRY(minimise(flow, bound, P, &O, &(mpf_figure){"total cost", zero, unit}, ctx));
done:
    mpf_objective_clear(&O);
    fmpq_clear(zero);
    fmpq_clear(unit);
    return err;
}

mpf_error mpf_goal_maximum(fmpz *flow, fmpq_t bound, const mpf_problem *P, const mpf_intset *best,
                           mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_objective O = {0};
    fmpq_t everyone, minus_one;
    fmpq_init(everyone);
    fmpq_init(minus_one);
    fmpq_set_si(everyone, P->players, 1);
    fmpq_set_si(minus_one, -1, 1);
    fmpq_set(bound, everyone);
    MPF_TRY(mpf_objective_unsatisfied(&O, P, best, ctx));
    MPF_TRY(minimise(flow, bound, P, &O, &(mpf_figure){"satisfied", everyone, minus_one}, ctx));
done:
    mpf_objective_clear(&O);
    fmpq_clear(everyone);
    fmpq_clear(minus_one);
    return err;
}
