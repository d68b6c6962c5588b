#include "pareto/check.h"

#include "pareto/choice.h"
#include "pareto/domains.h"

void mpf_verdict_clear(mpf_verdict *V)
{
    fmpz_clear(&V->amount);
    free(V->satisfied);
    mpf_points_clear(&V->better);
    mpf_fmpq_free(V->cost, V->players);
    mpf_fmpq_free(V->better_cost, V->players);
    *V = (mpf_verdict){0};
}

mpf_error mpf_flow_dominated(int *dominated, mpf_points *better, const mpf_problem *P,
                             const fmpz *x, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset *domain = NULL;
    mpf_search S = {0};
    fmpq_t cost;
    fmpq_init(cost);
    int feasible = 0;
    *dominated = 0;
    MPF_TRY(mpf_domains_allowed(&domain, P, ctx));
    for (slong j = 0; j < P->players; j++) {
        mpf_curve_evaluate(cost, P->curve + j, x + j);
        MPF_TRY(mpf_curve_below(domain + j, P->curve + j, domain + j, cost, 0, ctx));
    }
    MPF_TRY(mpf_search_start(&S, &feasible, P, domain, x, ctx));
    for (slong j = 0; j < P->players && !*dominated; j++) {
        mpf_progress(ctx, "checking Pareto optimality: player %ld of %ld", j + 1, P->players);
        mpf_curve_evaluate(cost, P->curve + j, x + j);
        MPF_TRY(mpf_search_undercut(dominated, &S, j, cost, ctx));
    }
    for (slong j = 0; j < P->players && *dominated && better != NULL; j++)
        MPF_TRY(mpf_search_keep_cheapest(&S, j, ctx));
done:
    if (*dominated && better != NULL && (err == MPF_OK || err == MPF_STOPPED)) {
        mpf_error appending = mpf_points_append(better, S.solution, ctx);
        err = appending != MPF_OK ? appending : err;
    }
    mpf_search_clear(&S);
    mpf_intset_free(domain, P->players);
    fmpq_clear(cost);
    return err;
}

static mpf_error find_fault(mpf_verdict *V, const mpf_problem *P, const fmpz *x, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz *excess = NULL;
    MPF_NEW(excess, P->rows);
    for (slong j = 0; j < P->players && V->fault == MPF_FAULT_NONE; j++) {
        int low = fmpz_cmp(x + j, P->lower + j) < 0;
        V->where = j;
        fmpz_set(&V->amount, low ? P->lower + j : P->upper + j);
        if (low || fmpz_cmp(x + j, P->upper + j) > 0)
            V->fault = MPF_FAULT_BOUND;
        else if (mpf_curve_piece(P->curve + j, x + j) == NULL)
            V->fault = MPF_FAULT_FORBIDDEN;
    }
    mpf_problem_excess(excess, P, x);
    for (slong i = 0; i < P->rows && V->fault == MPF_FAULT_NONE; i++) {
        V->where = i;
        fmpz_sub(&V->amount, P->supply + i, excess + i);
        if (!fmpz_is_zero(excess + i))
            V->fault = MPF_FAULT_BALANCE;
    }
    V->feasible = V->fault == MPF_FAULT_NONE;
done:
    mpf_fmpz_free(excess, P->rows);
    return err;
}

static mpf_error find_satisfied(mpf_verdict *V, mpf_choice *C, const fmpz *x, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong j = 0; j < V->players; j++) {
        mpf_progress(ctx, "checking who is satisfied: player %ld of %ld", j + 1, V->players);
        if (mpf_intset_contains(C->minimiser + j, x + j))
            MPF_TRY(mpf_intset_set(C->best + j, C->minimiser + j, ctx));
        MPF_TRY(mpf_choice_find_best(C, j, ctx));
        V->satisfied[j] = (char)mpf_intset_contains(C->best + j, x + j);
    }
done:
    return err;
}

static mpf_error judge(mpf_verdict *V, mpf_choice *C, const mpf_problem *P, const fmpz *x,
                       mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    int solvable = 0, dominated = 0;
    MPF_TRY(mpf_choice_start(C, &solvable, P, x, ctx));
    if (!solvable)
        return MPF_OK;
    if (V->feasible)
        MPF_TRY(find_satisfied(V, C, x, ctx));
    MPF_TRY(mpf_choice_hold(C, V->feasible ? x : C->free.solution, V->feasible, ctx));
    MPF_TRY(mpf_choice_extend(C, NULL, 0, ctx));
    if (V->feasible) {
        V->maximal = 1;
        for (slong j = 0; j < V->players; j++)
            V->maximal &= C->chosen[j] == V->satisfied[j];
        err = mpf_flow_dominated(&dominated, &V->better, P, x, ctx);
        if (err == MPF_OK || dominated)
            V->pareto = !dominated;
        MPF_TRY(err);
    }
    if (!V->maximal && !dominated) {
        MPF_TRY(mpf_choice_finish(C, ctx));
        MPF_TRY(mpf_points_append(&V->better, C->held.solution, ctx));
    }
done:
    return err;
}

mpf_error mpf_check(mpf_verdict *V, mpf_problem *P, const fmpz *x, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_choice C = {0};
    V->players = P->players;
    V->feasible = V->pareto = V->maximal = -1;
    mpf_points_init(&V->better, P->players);
    MPF_NEW(V->satisfied, P->players);
    MPF_NEW_FMPQ(V->cost, P->players);
    MPF_NEW_FMPQ(V->better_cost, P->players);
    MPF_TRY(mpf_problem_prepare(P, x, ctx));
    MPF_TRY(find_fault(V, P, x, ctx));
    if (!V->feasible)
        V->pareto = V->maximal = 0;
    err = judge(V, &C, P, x, ctx);
    for (slong j = 0; j < P->players; j++) {
        if (V->feasible)
            mpf_curve_evaluate(V->cost + j, P->curve + j, x + j);
        if (V->better.count > 0)
            mpf_curve_evaluate(V->better_cost + j, P->curve + j, V->better.entry + j);
    }
done:
    mpf_choice_clear(&C);
    V->stopped = err == MPF_STOPPED;
    return V->stopped ? MPF_OK : err;
}
