#include "pareto/solve.h"

#include "pareto/check.h"
#include "pareto/domains.h"
#include "pareto/infeasible.h"
#include "pareto/penalty.h"
#include "pareto/select.h"
#include "pareto/solver.h"

#include <flint/fmpz_vec.h>

/* However short the time limit, this many seconds go into finding a first feasible flow. */
static const double GRACE = 1;

static mpf_error start_choice(mpf_solver *s, const fmpz *hint)
{
    if (s->choice.P != NULL)
        return MPF_OK;
    return mpf_choice_start(&s->choice, &s->feasible, s->P, hint, s->ctx);
}

static mpf_error first_basis(mpf_basis *B, const mpf_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong *preference = NULL;
    MPF_NEW(preference, P->players);
    for (slong j = 0; j < P->players; j++)
        preference[j] = j;
    MPF_TRY(mpf_basis_find(B, P, preference, ctx));
done:
    free(preference);
    return err;
}

/* F is empty: says whether that is the basis's fault, and applies the penalty if there is one. */
static mpf_error handle_empty(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_result *R = s->R;
    MPF_TRY(start_choice(s, NULL));
    if (s->options->penalty != NULL && mpf_problem_barred(s->P) < 0) {
        if (R->basis.players == 0)
            MPF_TRY(first_basis(&R->basis, s->P, s->ctx));
        MPF_TRY(mpf_penalize(R, s->P, s->options, s->ctx));
    }
    if (!s->feasible)
        MPF_TRY(mpf_explain_infeasible(R, s->P, s->ctx));
    if (R->flows.count == 0) {
        fmpz_zero(&R->npoints);
        fmpz_zero(&R->ncandidates);
    }
    R->outcome = R->flows.count > 0 ? MPF_OUTCOME_PENALIZED
                 : s->feasible      ? MPF_OUTCOME_EMPTY
                                    : MPF_OUTCOME_INFEASIBLE;
done:
    return err;
}

mpf_error mpf_solver_select(mpf_solver *s, mpf_search *search, const mpf_intset *domain)
{
    mpf_error err = mpf_select(s->R, search, s->P, domain, s->contends, s->options, s->ctx);
    if (err == MPF_OK && s->R->flows.count > 0)
        s->R->outcome = MPF_OUTCOME_PARETO;
    return err;
}

static mpf_error follow_paper(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_basis *B = &s->R->basis;
    MPF_TRY(mpf_basis_set(B, s->P, s->options->basis, s->options->basics, s->ctx));
    if (mpf_problem_barred(s->P) >= 0)
        return handle_empty(s);
    MPF_TRY(mpf_domains_paper(&s->domain, s->P, B, s->ctx));
    for (slong j = 0; j < s->P->players; j++)
        s->contends[j] = (char)mpf_basis_has(B, j);
    MPF_TRY(mpf_solver_select(s, &s->paper, s->domain));
    if (s->R->flows.count == 0)
        MPF_TRY(handle_empty(s));
done:
    return err;
}

/* After a stop, makes the best feasible flow at hand the result's only row. */
static mpf_error salvage(mpf_solver *s)
{
    const fmpz *candidates[] = {s->has_flow ? s->flow : NULL, s->paper.solution,
                                s->choice.held.solution, s->choice.free.solution};
    size_t count = sizeof candidates / sizeof *candidates;
    if (s->options->basis != NULL)
        count = 2; /* a flow outside F is no answer */
    for (size_t i = 0; i < count && s->R->flows.count == 0; i++)
        if (candidates[i] != NULL)
            return mpf_points_append(&s->R->flows, candidates[i], s->ctx);
    return MPF_OK;
}

/* Checks the rows against the problem, and gives the first one's costs. */
static mpf_error confirm(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = s->ctx;
    const mpf_problem *P = s->P;
    mpf_result *R = s->R;
    fmpz *excess = NULL;
    MPF_NEW(excess, P->rows);
    for (slong r = 0; r < R->flows.count; r++) {
        const fmpz *x = mpf_points_row(&R->flows, r);
        mpf_problem_excess(excess, P, x);
        int sound = _fmpz_vec_is_zero(excess, P->rows);
        for (slong j = 0; j < P->players && s->options->penalty == NULL; j++)
            sound &= mpf_curve_piece(P->curve + j, x + j) != NULL;
        if (!sound)
            MPF_FAIL(MPF_EINTERNAL, "A flow that was found fails its check.");
    }
    for (slong j = 0; j < P->players && R->flows.count > 0; j++) {
        const mpf_curve *C = P->curve + j;
        mpf_curve_evaluate(R->cost + j, C, R->flows.entry + j);
        R->at_minimum[j] = (char)!mpf_value_is_inf(R->cost + j);
        for (slong i = 0; i < C->pieces && R->at_minimum[j]; i++)
            R->at_minimum[j] = (char)(mpf_value_cmp(R->cost + j, &C->piece[i].least) <= 0);
        R->satisfied[j] = (char)(R->at_minimum[j] ||
                                 (s->choice.best != NULL &&
                                  mpf_intset_contains(s->choice.best + j, R->flows.entry + j)));
        if (mpf_value_is_inf(R->cost + j)) /* beyond its bounds, under the penalty */
            MPF_TRY(mpf_cost_evaluate(R->cost + j, P->cost + j, R->flows.entry + j, ctx));
    }
done:
    mpf_fmpz_free(excess, P->rows);
    return err;
}

/* Finds out who else is satisfied. */
static mpf_error judge(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_result *R = s->R;
    for (slong j = 0; j < R->players && R->flows.count > 0; j++) {
        if (R->satisfied[j] || (s->choice.best != NULL && s->choice.best[j].parts > 0))
            continue;
        int least = 0;
        MPF_TRY(start_choice(s, R->flows.entry));
        if (s->feasible)
            MPF_TRY(mpf_choice_is_least(&least, &s->choice, j, R->cost + j, s->ctx));
        R->satisfied[j] = (char)least;
    }
done:
    return err;
}

static mpf_error begin(mpf_solver *s)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = s->ctx;
    double deadline = ctx->deadline;
    MPF_TRY(mpf_result_allocate(s->R, s->P->players, ctx));
    s->R->given_basis = s->options->basis != NULL;
    MPF_NEW(s->contends, s->P->players);
    MPF_NEW(s->flow, s->P->players);
    ctx->deadline = FLINT_MAX(deadline, mpf_clock() + GRACE);
    MPF_TRY(mpf_problem_prepare(s->P, NULL, ctx));
    if (s->options->basis == NULL)
        MPF_TRY(start_choice(s, NULL));
done:
    ctx->deadline = deadline;
    return err;
}

static mpf_error end(mpf_solver *s, mpf_error err)
{
    int stopped = err == MPF_STOPPED;
    if (stopped)
        err = salvage(s);
    if (err == MPF_OK)
        err = confirm(s);
    if (err == MPF_OK && !stopped)
        err = judge(s);
    if (stopped || err == MPF_STOPPED)
        s->R->outcome = MPF_OUTCOME_LIMIT;
    mpf_choice_clear(&s->choice);
    mpf_search_clear(&s->paper);
    mpf_intset_free(s->domain, s->P->players);
    mpf_fmpz_free(s->flow, s->P->players);
    free(s->contends);
    return err == MPF_STOPPED ? MPF_OK : err;
}

mpf_error mpf_solve(mpf_result *R, mpf_problem *P, const mpf_options *options, mpf_context *ctx)
{
    mpf_solver s = {.R = R, .P = P, .options = options, .ctx = ctx};
    mpf_error err = begin(&s);
    if (err == MPF_OK && options->basis != NULL)
        err = follow_paper(&s);
    else if (err == MPF_OK)
        err = s.feasible ? mpf_solver_reach_goal(&s) : handle_empty(&s);
    return end(&s, err);
}

mpf_error mpf_solve_points(mpf_result *R, mpf_problem *P, const mpf_points *Z,
                           const mpf_options *options, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_solver s = {.R = R, .P = P, .options = options, .ctx = ctx};
    mpf_system S = {0};
    int solvable = 0, dominated = 0;
    MPF_TRY(begin(&s));
    R->given_basis = 1;
    MPF_TRY(mpf_solve_basis(&R->basis, P, options, ctx));
    MPF_TRY(mpf_domains_paper(&s.domain, P, &R->basis, ctx));
    if (mpf_problem_barred(P) < 0)
        MPF_TRY(mpf_system_build(&S, &solvable, P, &R->basis, s.domain, 0, ctx));
    if (Z->count == 0 || !solvable) {
        err = handle_empty(&s);
        goto done;
    }
    /* A ring cannot do without variables, so the step procedures add one that is 0. */
    int placeholder = S.variables == 0 && Z->width == 1 && _fmpz_vec_is_zero(Z->entry, Z->count);
    if (Z->width != S.variables && !placeholder)
        MPF_FAIL(MPF_EINPUT, "F has %ld columns but needs %ld, one per non-basic player.", Z->width,
                 S.variables);
    MPF_TRY(mpf_select_points(R, P, &S, Z, options, ctx));
    /* Theorem 4 holds for all of F, and Z may be only part of it. */
    MPF_TRY(mpf_flow_dominated(&dominated, NULL, P, R->flows.entry, ctx));
    R->outcome = dominated ? MPF_OUTCOME_DOMINATED : MPF_OUTCOME_PARETO;
done:
    mpf_system_clear(&S);
    return end(&s, err);
}

mpf_error mpf_solve_basis(mpf_basis *B, const mpf_problem *P, const mpf_options *options,
                          mpf_context *ctx)
{
    if (options->basis != NULL)
        return mpf_basis_set(B, P, options->basis, options->basics, ctx);
    mpf_choice C = {0};
    int feasible = 0;
    mpf_error err = mpf_choice_start(&C, &feasible, P, NULL, ctx);
    if (err == MPF_OK)
        err = feasible ? mpf_choice_make(&C, B, options->order, options->ordered, ctx)
                       : first_basis(B, P, ctx);
    mpf_choice_clear(&C);
    return err;
}
