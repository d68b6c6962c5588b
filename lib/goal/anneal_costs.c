/* The annealer's copy of a block, in machine numbers. */
#include "goal/anneal.h"

#include <math.h>

enum { FLOW_BITS = 52, SHORT_TABLE = 64 };

static slong clamp(const fmpz_t flow)
{
    return fmpz_bits(flow) <= FLOW_BITS ? *flow : fmpz_sgn(flow) * (WORD(1) << FLOW_BITS);
}

static double scaled(const fmpz_t cost, slong shift)
{
    slong exponent = 0;
    double mantissa = fmpz_get_d_2exp(&exponent, cost);
    return ldexp(mantissa, (int)FLINT_MIN(exponent - shift, 200));
}

double mpf_rough_cost(const mpf_annealer *A, const mpf_rough_player *p, slong flow)
{
    slong first = p->first, last = p->last;
    while (first < last) {
        slong middle = (first + last) / 2;
        if (A->stretch[middle].hi < flow)
            first = middle + 1;
        else
            last = middle;
    }
    const mpf_rough_stretch *s = A->stretch + first;
    if (flow < s->lo)
        return HUGE_VAL;
    double cost = 0;
    for (slong k = s->first + s->length - 1; k >= s->first; k--)
        cost = cost * (double)flow + A->coefficient[k];
    return cost;
}

static mpf_error copy_stretches(mpf_annealer *A, const mpf_block *B, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_objective *O = &B->objective;
    slong used = 0, alloc = 0, shift = (slong)fmpz_bits(&B->value);
    MPF_NEW(A->stretch, O->stretches);
    for (slong k = 0; k < O->stretches; k++) {
        const mpf_stretch *s = O->stretch + k;
        const fmpz line[] = {s->base, s->slope}, *exact = s->poly != NULL ? s->poly->coeffs : line;
        slong length = s->poly != NULL ? s->poly->length : 2;
        A->stretch[k] = (mpf_rough_stretch){clamp(&s->lo), clamp(&s->hi), used, length};
        MPF_RESERVE(A->coefficient, alloc, used + length);
        for (slong i = 0; i < length; i++)
            A->coefficient[used++] = scaled(exact + i, shift);
    }
done:
    return err;
}

/* A table is worth its memory if it is short, or little longer than the list of stretches. */
static int gets_table(const mpf_rough_player *p)
{
    return p->hi - p->lo < SHORT_TABLE + 4 * (p->last - p->first);
}

static mpf_error copy_players(mpf_annealer *A, const mpf_block *B, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong entries = 0;
    MPF_NEW(A->player, B->players);
    for (slong j = 0; j < B->players; j++) {
        mpf_rough_player *p = A->player + j;
        p->first = B->objective.first[j];
        p->last = B->objective.first[j + 1] - 1;
        p->lo = A->stretch[p->first].lo;
        p->hi = A->stretch[p->last].hi;
        entries += gets_table(p) ? p->hi - p->lo + 1 : 0;
    }
    MPF_NEW(A->tables, entries);
    double *entry = A->tables;
    for (mpf_rough_player *p = A->player; p < A->player + B->players; p++) {
        p->table = gets_table(p) ? entry : NULL;
        A->lookup += (p->table != NULL ? 3.0 : 10.0) / (double)B->players;
        for (slong flow = p->lo; p->table != NULL && flow <= p->hi; flow++)
            *entry++ = mpf_rough_cost(A, p, flow);
    }
done:
    return err;
}

mpf_error mpf_annealer_init(mpf_annealer *A, mpf_block *B, mpf_reporter *reporter, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    *A = (mpf_annealer){.block = B, .reporter = reporter};
    MPF_TRY(copy_stretches(A, B, ctx));
    MPF_TRY(copy_players(A, B, ctx));
    MPF_NEW(A->changed, B->players);
    MPF_NEW(A->offer, B->players);
    MPF_TRY(mpf_directions_init(&A->directions, B, ctx));
done:
    return err;
}

void mpf_annealer_clear(mpf_annealer *A)
{
    free(A->player);
    free(A->stretch);
    free(A->coefficient);
    free(A->tables);
    mpf_directions_clear(&A->directions);
    free(A->changed);
    free(A->offer); /* words only */
    *A = (mpf_annealer){0};
}
