#include "goal/report.h"

void mpf_reporter_figure(fmpq *figure, const mpf_reporter *reporter, int bounds)
{
    fmpq_zero(figure);
    for (const mpf_block *B = reporter->blocks; B < reporter->blocks + reporter->count; B++)
        fmpq_add_fmpz(figure, figure, bounds ? mpf_lesser(&B->bound, &B->value) : &B->value);
    fmpq_mul(figure, figure, &reporter->factor);
    fmpq_add(figure, figure, &reporter->base);
}

void mpf_reporter_show(const mpf_reporter *reporter, mpf_context *ctx)
{
    if (ctx->progress == NULL || mpf_clock() < ctx->next_progress)
        return;
    fmpq_t best, bound;
    fmpq_init(best);
    fmpq_init(bound);
    mpf_reporter_figure(best, reporter, 0);
    mpf_reporter_figure(bound, reporter, 1);
    mpf_progress(ctx, "%s %.12g, bound %.12g, after %ld branches", reporter->name, fmpq_get_d(best),
                 fmpq_get_d(bound), reporter->branches);
    fmpq_clear(best);
    fmpq_clear(bound);
}
