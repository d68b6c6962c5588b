#include "pareto/infeasible.h"

#include "flow/feasible.h"
#include "pareto/search.h"

#include <flint/fmpz_vec.h>

static void measure_cut(mpf_result *R, const mpf_problem *P)
{
    for (slong v = 0; v < P->rows; v++)
        if (R->cut[v])
            fmpz_add(&R->cut_supply, &R->cut_supply, P->supply + v);
    for (slong j = 0; j < P->players; j++) {
        if (R->cut[P->tail[j]] && !R->cut[P->head[j]])
            fmpz_add(&R->cut_capacity, &R->cut_capacity, P->upper + j);
        else if (!R->cut[P->tail[j]] && R->cut[P->head[j]])
            fmpz_sub(&R->cut_capacity, &R->cut_capacity, P->lower + j);
    }
}

static mpf_error explain_network(mpf_result *R, const mpf_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz *flow = NULL;
    int feasible = 0;
    _fmpz_vec_sum(&R->cut_supply, P->supply, P->rows);
    R->why = MPF_WHY_UNBALANCED;
    if (!fmpz_is_zero(&R->cut_supply))
        return MPF_OK;
    MPF_NEW(flow, P->players);
    MPF_NEW(R->cut, P->rows);
    _fmpz_vec_set(flow, P->lower, P->players);
    MPF_TRY(mpf_flow_feasible(&feasible, flow, R->cut, P, P->lower, P->upper, ctx));
    R->why = feasible ? MPF_WHY_FORBIDDEN : MPF_WHY_CUT;
    measure_cut(R, P);
    if (!feasible && fmpz_cmp(&R->cut_supply, &R->cut_capacity) <= 0)
        MPF_FAIL(MPF_EINTERNAL, "The cut that was found does not prove infeasibility.");
done:
    mpf_fmpz_free(flow, P->players);
    return err;
}

static mpf_error explain_matrix(mpf_result *R, const mpf_problem *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset *box = NULL, allowed = {0};
    mpf_tableau tableau = {0};
    mpf_search search = {0};
    int solvable = 0, forbids = 0, feasible = 0;
    MPF_NEW(box, P->players);
    for (slong j = 0; j < P->players; j++) {
        MPF_TRY(mpf_intset_set_range(box + j, P->lower + j, P->upper + j, ctx));
        MPF_TRY(mpf_curve_allowed(&allowed, P->curve + j, ctx));
        forbids |= !mpf_intset_equal(&allowed, box + j);
    }
    MPF_TRY(mpf_tableau_start(&tableau, &solvable, P, box, P->lower, ctx));
    if (solvable && forbids)
        MPF_TRY(mpf_search_start(&search, &feasible, P, box, NULL, ctx));
    R->why = !solvable ? MPF_WHY_INCONSISTENT : feasible ? MPF_WHY_FORBIDDEN : MPF_WHY_BOUNDS;
done:
    mpf_tableau_clear(&tableau);
    mpf_search_clear(&search);
    mpf_intset_free(box, P->players);
    mpf_intset_clear(&allowed);
    return err;
}

mpf_error mpf_explain_infeasible(mpf_result *R, const mpf_problem *P, mpf_context *ctx)
{
    mpf_error err =
        mpf_problem_is_network(P) ? explain_network(R, P, ctx) : explain_matrix(R, P, ctx);
    if (err != MPF_OK)
        R->why = MPF_WHY_FEASIBLE;
    return err;
}
