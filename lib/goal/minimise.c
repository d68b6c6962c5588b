#include "goal/minimise.h"

#include "goal/relaxation.h"
#include "goal/tree.h"

enum { ESTIMATE_ROUNDS = 8, FIRST_RUNS = 2 };

/* A first bound for a network, and often a better flow, for the price of a min-cost flow. */
static mpf_error estimate(mpf_block *B, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_relaxation R = {0};
    mpf_box box = {0};
    fmpz_t bound = {0};
    if (B->tail == NULL || mpf_block_is_solved(B))
        return MPF_OK;
    MPF_TRY(mpf_relaxation_init(&R, B, ctx));
    MPF_TRY(mpf_box_enclose(&box, &B->objective, ctx));
    MPF_TRY(mpf_relaxation_solve_network(&R, &box, ESTIMATE_ROUNDS, ctx));
    mpf_relaxation_bound(bound, &R);
    fmpz_set(&B->bound, mpf_greater(&B->bound, bound));
    if (!mpf_block_is_solved(B))
        MPF_TRY(mpf_relaxation_offer(B, &R, ctx));
done:
    mpf_relaxation_clear(&R);
    mpf_fmpz_free(box.lo, 2 * B->players);
    fmpz_clear(bound);
    return err;
}

/* Every block gets the cheap steps before any gets a proof, which may never end. */
static mpf_error solve_blocks(mpf_block *blocks, mpf_reporter *reporter, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_annealer *annealer = NULL;
    MPF_NEW(annealer, reporter->count);
    for (slong b = 0; b < reporter->count; b++)
        MPF_TRY(estimate(blocks + b, ctx));
    for (slong b = 0; b < reporter->count; b++) {
        if (mpf_block_is_solved(blocks + b))
            continue;
        MPF_TRY(mpf_annealer_init(annealer + b, blocks + b, reporter, ctx));
        for (int i = 0; i < FIRST_RUNS; i++)
            MPF_TRY(mpf_annealer_run(annealer + b, ctx));
    }
    for (slong b = 0; b < reporter->count; b++) {
        MPF_TRY(mpf_block_tighten(blocks + b, ctx));
        MPF_TRY(estimate(blocks + b, ctx));
        if (!mpf_block_is_solved(blocks + b))
            MPF_TRY(mpf_tree_solve(blocks + b, annealer + b, ctx));
    }
done:
    for (slong b = 0; annealer != NULL && b < reporter->count; b++)
        mpf_annealer_clear(annealer + b);
    free(annealer);
    return err;
}

mpf_error mpf_minimise(fmpz *flow, fmpq *bound, const mpf_problem *P, const mpf_objective *O,
                       const mpf_figure *figure, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_block *blocks = NULL;
    mpf_reporter reporter = {.name = figure->name};
    fmpz_t rest = {0};
    fmpq_init(&reporter.base);
    fmpq_init(&reporter.factor);
    MPF_TRY(mpf_blocks_find(&blocks, &reporter.count, P, O, flow, ctx));
    reporter.blocks = blocks;
    if (!mpf_objective_sum(rest, O, flow))
        MPF_FAIL(MPF_EINTERNAL, "The flow to improve is not feasible.");
    for (slong b = 0; b < reporter.count; b++)
        fmpz_sub(rest, rest, &blocks[b].value);
    fmpq_set(&reporter.factor, figure->factor);
    fmpq_mul_fmpz(&reporter.base, figure->factor, rest);
    fmpq_add(&reporter.base, &reporter.base, figure->base);
    err = solve_blocks(blocks, &reporter, ctx);
    mpf_reporter_figure(bound, &reporter, 1);
    for (const mpf_block *B = blocks; B < blocks + reporter.count; B++)
        for (slong j = 0; j < B->players; j++)
            fmpz_add(flow + B->player[j], B->origin + j, B->flow + j);
done:
    mpf_blocks_free(blocks, reporter.count);
    fmpq_clear(&reporter.base);
    fmpq_clear(&reporter.factor);
    fmpz_clear(rest);
    return err;
}
