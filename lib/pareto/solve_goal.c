/* Without a given basis: the domains and the basis that each goal calls for. */
#include "pareto/solver.h"

#include "pareto/domains.h"

#include <flint/fmpz_vec.h>

/* Algorithm 2 for the players that were not chosen to be satisfied. */
static mpf_error select_for_the_rest(mpf_solver *s)
{
    s->has_flow = 0; /* the held solution is as good, and only gets better */
    for (slong j = 0; j < s->P->players; j++)
        s->contends[j] = (char)!s->choice.chosen[j];
    return mpf_solver_select(s, &s->choice.held, s->choice.held.domain);
}

/* A maximal Pareto point, from which the goals start. */
static mpf_error find_starting_flow(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_choice *C = &s->choice;
    MPF_TRY(mpf_choice_hold(C, C->free.solution, 0, s->ctx));
    MPF_TRY(mpf_choice_extend(C, s->options->order, s->options->ordered, s->ctx));
    MPF_TRY(mpf_choice_finish(C, s->ctx));
    _fmpz_vec_set(s->flow, C->held.solution, s->P->players);
    s->has_flow = 1;
done:
    return err;
}

static mpf_error reach_maximum(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_choice *C = &s->choice;
    int suits = 0;
    MPF_TRY(find_starting_flow(s));
    MPF_TRY(mpf_goal_maximum(s->flow, &s->R->bound, s->P, C->best, s->ctx));
    MPF_TRY(mpf_choice_hold(C, s->flow, 1, s->ctx));
    MPF_TRY(mpf_choice_basis(&s->R->basis, &suits, C, C->held.solution, s->ctx));
    MPF_TRY(select_for_the_rest(s));
done:
    return err;
}

/* Reports s->flow, of least total, or the first flows that cost each player the same. */
static mpf_error report_total(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = s->ctx;
    mpf_intset cheaper = {0};
    fmpq_t cost;
    fmpq_init(cost);
    int suits = 0;
    MPF_TRY(mpf_choice_basis(&s->R->basis, &suits, &s->choice, s->flow, ctx));
    if (s->options->maxpoints == 1) {
        MPF_TRY(mpf_points_append(&s->R->flows, s->flow, ctx));
        s->R->outcome = MPF_OUTCOME_PARETO;
        goto done;
    }
    MPF_TRY(mpf_domains_allowed(&s->domain, s->P, ctx));
    for (slong j = 0; j < s->P->players; j++) {
        mpf_curve_evaluate(cost, s->P->curve + j, s->flow + j);
        MPF_TRY(mpf_curve_below(s->domain + j, s->P->curve + j, s->domain + j, cost, 0, ctx));
        MPF_TRY(mpf_curve_below(&cheaper, s->P->curve + j, s->domain + j, cost, 1, ctx));
        MPF_TRY(mpf_intset_subtract(s->domain + j, s->domain + j, &cheaper, ctx));
    }
    MPF_TRY(mpf_search_start(&s->paper, &suits, s->P, s->domain, s->flow, ctx));
    MPF_TRY(mpf_solver_select(s, &s->paper, s->domain));
done:
    mpf_intset_clear(&cheaper);
    fmpq_clear(cost);
    return err;
}

static void add_costs(fmpq_t total, const mpf_problem *P, const fmpz *flow)
{
    fmpq_t cost;
    fmpq_init(cost);
    fmpq_zero(total);
    for (slong j = 0; j < P->players; j++) {
        mpf_curve_evaluate(cost, P->curve + j, flow + j);
        fmpq_add(total, total, cost);
    }
    fmpq_clear(cost);
}

/* Every player at its minimum at once. */
static void set_trivial_bound(mpf_solver *s)
{
    s->R->has_bound = 1;
    fmpq_set_si(&s->R->bound, s->P->players, 1);
    if (s->options->goal != MPF_GOAL_TOTAL)
        return;
    for (slong j = 0; j < s->P->players; j++)
        fmpz_set(s->flow + j, mpf_intset_min(s->choice.minimiser + j));
    add_costs(&s->R->bound, s->P, s->flow);
}

static mpf_error reach_total(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_convex_outcome convex = MPF_NOT_CONVEX;
    MPF_TRY(mpf_goal_total_convex(&convex, s->flow, s->P, s->ctx));
    s->has_flow = convex == MPF_CONVEX_SOLVED;
    if (s->has_flow) {
        add_costs(&s->R->bound, s->P, s->flow);
    } else {
        MPF_TRY(find_starting_flow(s));
        MPF_TRY(mpf_goal_total(s->flow, &s->R->bound, s->P, s->ctx));
    }
    MPF_TRY(report_total(s));
done:
    return err;
}

mpf_error mpf_solver_reach_goal(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    const mpf_options *options = s->options;
    if (options->goal != MPF_GOAL_MAXIMAL) {
        set_trivial_bound(s);
        return options->goal == MPF_GOAL_TOTAL ? reach_total(s) : reach_maximum(s);
    }
    MPF_TRY(mpf_choice_make(&s->choice, &s->R->basis, options->order, options->ordered, s->ctx));
    MPF_TRY(select_for_the_rest(s));
done:
    return err;
}
