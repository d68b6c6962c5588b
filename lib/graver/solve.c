#include "graver/solve.h"

#include <flint/fmpz_vec.h>

void mpf_convex_result_init(mpf_convex_result *R)
{
    *R = (mpf_convex_result){.outcome = MPF_CONVEX_LIMIT};
    mpf_walk_init(&R->walk);
}

void mpf_convex_result_clear(mpf_convex_result *R)
{
    mpf_walk_clear(&R->walk);
}

/* Whether the cost of any one variable is known to fall for ever. */
static int may_be_unbounded(const mpf_program *P)
{
    for (slong j = 0; j < P->variables; j++) {
        const mpf_convex *f = P->cost[j];
        if (f != NULL && (fmpq_sgn(&f->far_down) < 0 || fmpq_sgn(&f->far_up) < 0))
            return 1;
    }
    return 0;
}

static int has_empty_range(const mpf_program *P)
{
    for (slong j = 0; j < P->variables; j++)
        if (mpf_range_is_empty(P->range + j))
            return 1;
    return 0;
}

/* An integer solution of the equations, and from there the least violation of the bounds. */
static mpf_error find_feasible(mpf_convex_result *R, mpf_engine *T, const fmpz *b, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    int solvable = !has_empty_range(R->walk.program);
    if (solvable)
        MPF_TRY(mpf_nfold_solve(R->walk.point, &solvable, &T->shape, b, ctx));
    if (solvable) {
        MPF_TRY(mpf_walk_aim(&R->walk, MPF_VIOLATION, ctx));
        MPF_TRY(mpf_engine_minimise(T, &R->walk, ctx));
        R->feasible = mpf_walk_is_done(&R->walk);
    }
done:
    return err;
}

static mpf_error take_start(mpf_convex_result *R, const fmpz *start, mpf_context *ctx)
{
    const mpf_program *P = R->walk.program;
    _fmpz_vec_set(R->walk.point, start, mpf_nfold_link(&P->shape, 0));
    mpf_nfold_extend(R->walk.point, &P->shape);
    mpf_error err = mpf_program_check(&R->walk.culprit, P, R->walk.point, ctx);
    R->feasible = err == MPF_OK;
    return err;
}

/* The proof of optimality leans on convexity at the optimum most of all. */
static mpf_error check_assumed_costs(mpf_walk *W, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong j = 0; err == MPF_OK && j < W->program->variables; j++) {
        const mpf_convex *f = W->program->cost[j];
        if (f != NULL && f->assumed)
            err = mpf_convex_check_at(f, W->point + j, ctx);
        W->culprit = err == MPF_OK ? -1 : j;
    }
    return err;
}

static mpf_error optimise(mpf_convex_result *R, mpf_engine *T, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_walk *W = &R->walk;
    if (may_be_unbounded(W->program)) {
        MPF_TRY(mpf_walk_aim(W, MPF_RECESSION, ctx));
        err = mpf_engine_minimise(T, W, ctx);
    }
    if (W->ray.rows > 0) {
        R->outcome = MPF_CONVEX_UNBOUNDED;
        return MPF_OK;
    }
    /* Even at a limit, the point that there is gets its cost. */
    const mpf_error costing = mpf_walk_aim(W, MPF_COST, ctx);
    R->costed = costing == MPF_OK;
    MPF_TRY(R->costed ? err : costing);
    MPF_TRY(mpf_engine_minimise(T, W, ctx));
    MPF_TRY(check_assumed_costs(W, ctx));
    R->outcome = MPF_CONVEX_OPTIMAL;
done:
    return err;
}

mpf_error mpf_program_solve(mpf_convex_result *R, const mpf_program *P,
                            const mpf_convex_options *options, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_engine T = {.choice = options->engine, .patience = options->patience};
    mpf_matrix b = {0};
    R->walk.trace.kept = options->traced;
    MPF_TRY(mpf_walk_allocate(&R->walk, P, ctx));
    MPF_TRY(mpf_program_pin(&T.shape, &b, P, ctx));
    if (options->start != NULL)
        MPF_TRY(take_start(R, options->start, ctx));
    else
        MPF_TRY(find_feasible(R, &T, b.entry, ctx));
    if (R->feasible)
        MPF_TRY(optimise(R, &T, ctx));
    else
        R->outcome = MPF_CONVEX_INFEASIBLE;
done:
    if (err == MPF_STOPPED || (err == MPF_ETOOLARGE && R->walk.culprit < 0))
        err = MPF_OK;
    if (err == MPF_OK && R->feasible) {
        err = mpf_locate(ctx, mpf_program_check(&R->walk.culprit, P, R->walk.point, ctx),
                         "The point found");
        err = err == MPF_EINPUT ? MPF_EINTERNAL : err;
    }
    mpf_engine_clear(&T);
    mpf_matrix_clear(&b);
    return err;
}
