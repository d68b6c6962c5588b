#include "goal/minimise.h"

#include "goal/tree.h"

static mpf_error improve(mpf_block *B, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_annealer A = {0};
    MPF_TRY(mpf_annealer_init(&A, B, ctx));
    MPF_TRY(mpf_annealer_run(&A, ctx));
done:
    mpf_annealer_clear(&A);
    return err;
}

static mpf_error prove(mpf_block *B, const mpf_reporter *reporter, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_annealer A = {0};
    MPF_TRY(mpf_annealer_init(&A, B, ctx));
    MPF_TRY(mpf_block_tighten(B, ctx));
    if (!mpf_block_is_solved(B))
        MPF_TRY(mpf_tree_solve(B, &A, reporter, ctx));
done:
    mpf_annealer_clear(&A);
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
    for (slong b = 0; b < reporter.count && err == MPF_OK; b++)
        err = improve(blocks + b, ctx);
    for (slong b = 0; b < reporter.count && err == MPF_OK; b++)
        err = prove(blocks + b, &reporter, ctx);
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
