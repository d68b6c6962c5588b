#include "graver/solve.h"
#include "graver/best.h"
#include "graver/branch.h"
#include "graver/descent.h"
#include "graver/lift.h"

#include <flint/fmpz_vec.h>
#include <math.h>

/* The seconds of the first turn at a proof, and how much longer each next one is. */
enum { FIRST_TURN = 1, GROWTH = 3 };

/* What is known of the Graver basis. Each part is computed when it is first needed. */
typedef struct {
    mpf_nfold shape;
    mpf_graver_engine engine;
    double patience;
    int has_moves, has_basis;
    mpf_moves moves;
    mpf_patterns quick, patterns; /* the short ones and those that have helped; and all */
    mpf_matrix basis;
    fmpq *price; /* one per entry of an image */
} test_set;

void mpf_convex_result_init(mpf_convex_result *R)
{
    *R = (mpf_convex_result){.outcome = MPF_CONVEX_LIMIT};
    mpf_walk_init(&R->walk);
}

void mpf_convex_result_clear(mpf_convex_result *R)
{
    mpf_walk_clear(&R->walk);
}

/* A way to end the search. It may hand over to the whole basis. */
typedef mpf_error finisher(int *proven, mpf_walk *W, test_set *T, mpf_context *ctx);

static mpf_error finish_by_patterns(int *proven, mpf_walk *W, test_set *T, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (!T->patterns.complete)
        MPF_TRY(
            mpf_patterns_complete(&T->patterns, &T->basis, &T->moves, &T->shape, T->patience, ctx));
    T->has_basis = !T->patterns.complete;
    if (T->patterns.complete)
        MPF_TRY(mpf_augment_patterns(proven, T->price, W, &T->moves, &T->patterns, ctx));
done:
    return err;
}

static mpf_error finish_by_branching(int *proven, mpf_walk *W, test_set *T, mpf_context *ctx)
{
    return mpf_augment_branching(proven, W, &T->moves, T->price, ctx);
}

/* Branching is mostly much the quicker, but only the patterns are sure to take polynomial time. */
static mpf_error take_turns(int *proven, mpf_walk *W, test_set *T, mpf_context *ctx)
{
    static finisher *const way[] = {finish_by_branching, finish_by_patterns};
    int spent[2] = {0};
    const double deadline = ctx->deadline, end = mpf_clock() + T->patience;
    double seconds = FIRST_TURN;
    for (int i = 0; !(spent[0] && spent[1]) && mpf_clock() < end; i = !i) {
        if (spent[i])
            continue;
        ctx->deadline = fmin(deadline, spent[!i] ? end : fmin(end, mpf_clock() + seconds));
        mpf_error err = way[i](proven, W, T, ctx);
        ctx->deadline = deadline;
        if (err == MPF_STOPPED)
            err = mpf_poll(ctx);
        else
            spent[i] = 1;
        if (err == MPF_ETOOLARGE && W->culprit < 0)
            continue;
        if (err != MPF_OK || *proven || T->has_basis)
            return err;
        seconds *= i == 1 ? GROWTH : 1;
    }
    return mpf_fail(ctx, MPF_ETOOLARGE,
                    "The Graver complexity is out of reach, and branching found no proof.%s",
                    mpf_clock() < end ? "" : " The option \"seconds\" allows longer.");
}

/* Leaves *proven 0 only where the whole basis has to take over. */
static mpf_error minimise_by_patterns(int *proven, mpf_walk *W, test_set *T, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (!T->has_moves) {
        MPF_TRY(mpf_moves_build(&T->moves, &T->has_moves, &T->shape, T->patience, ctx));
        if (!T->has_moves)
            goto done;
        MPF_NEW_FMPQ(T->price, T->moves.image.width);
        MPF_TRY(mpf_patterns_short(&T->quick, &T->moves, ctx));
    }
    MPF_TRY(mpf_augment_patterns(proven, T->price, W, &T->moves, &T->quick, ctx));
    if (*proven)
        goto done;
    if (T->engine == MPF_BY_ANY && W->objective != MPF_RECESSION)
        MPF_TRY(take_turns(proven, W, T, ctx));
    else
        MPF_TRY(finish_by_patterns(proven, W, T, ctx));
done:
    return err;
}

static mpf_error minimise(mpf_walk *W, test_set *T, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    int proven = mpf_walk_is_done(W);
    if (!proven && T->engine != MPF_BY_BASIS && !T->has_basis)
        MPF_TRY(minimise_by_patterns(&proven, W, T, ctx));
    if (proven)
        goto done;
    if (!T->has_basis)
        MPF_TRY(mpf_graver_lift(&T->basis, &T->shape, T->patience, ctx));
    T->has_basis = 1;
    MPF_TRY(mpf_augment_best(W, &T->basis, ctx));
done:
    return err;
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
static mpf_error find_feasible(mpf_convex_result *R, test_set *T, const fmpz *b, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    int solvable = !has_empty_range(R->walk.program);
    if (solvable)
        MPF_TRY(mpf_nfold_solve(R->walk.point, &solvable, &T->shape, b, ctx));
    if (solvable) {
        MPF_TRY(mpf_walk_aim(&R->walk, MPF_VIOLATION, ctx));
        MPF_TRY(minimise(&R->walk, T, ctx));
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

static mpf_error optimise(mpf_convex_result *R, test_set *T, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_walk *W = &R->walk;
    if (may_be_unbounded(W->program)) {
        MPF_TRY(mpf_walk_aim(W, MPF_RECESSION, ctx));
        err = minimise(W, T, ctx);
    }
    if (W->ray.rows > 0) {
        R->outcome = MPF_CONVEX_UNBOUNDED;
        return MPF_OK;
    }
    /* Even at a limit, the point that there is gets its cost. */
    const mpf_error costing = mpf_walk_aim(W, MPF_COST, ctx);
    R->costed = costing == MPF_OK;
    MPF_TRY(R->costed ? err : costing);
    MPF_TRY(minimise(W, T, ctx));
    MPF_TRY(check_assumed_costs(W, ctx));
    R->outcome = MPF_CONVEX_OPTIMAL;
done:
    return err;
}

mpf_error mpf_program_solve(mpf_convex_result *R, const mpf_program *P,
                            const mpf_convex_options *options, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    test_set T = {.engine = options->engine, .patience = options->patience};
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
    mpf_nfold_clear(&T.shape);
    mpf_fmpq_free(T.price, T.moves.image.width);
    mpf_moves_clear(&T.moves);
    mpf_patterns_clear(&T.quick);
    mpf_patterns_clear(&T.patterns);
    mpf_matrix_clear(&T.basis);
    mpf_matrix_clear(&b);
    return err;
}
