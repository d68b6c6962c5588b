/* The annealer's copy of a block, in machine numbers. */
#include "goal/anneal.h"

#include <math.h>

enum { FLOW_BITS = 52, LONGEST_TABLE = 64 };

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

double mpf_rough_cost(const mpf_annealer *A, const mpf_rough_arc *a, slong flow)
{
    slong first = a->first, last = a->last;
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

static mpf_error copy_arcs(mpf_annealer *A, const mpf_block *B, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong entries = 0;
    MPF_NEW(A->arc, B->players);
    for (slong j = 0; j < B->players; j++) {
        mpf_rough_arc *a = A->arc + j;
        a->first = B->objective.first[j];
        a->last = B->objective.first[j + 1] - 1;
        a->lo = A->stretch[a->first].lo;
        a->hi = A->stretch[a->last].hi;
        entries += a->hi - a->lo < LONGEST_TABLE ? a->hi - a->lo + 1 : 0;
    }
    MPF_NEW(A->tables, entries);
    double *entry = A->tables;
    for (mpf_rough_arc *a = A->arc; a < A->arc + B->players; a++) {
        a->table = a->hi - a->lo < LONGEST_TABLE ? entry : NULL;
        for (slong flow = a->lo; a->table != NULL && flow <= a->hi; flow++)
            *entry++ = mpf_rough_cost(A, a, flow);
    }
done:
    return err;
}

mpf_error mpf_annealer_init(mpf_annealer *A, mpf_block *B, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    *A = (mpf_annealer){0};
    if (B->tail == NULL || B->rows < 2)
        return MPF_OK;
    MPF_TRY(copy_stretches(A, B, ctx));
    MPF_TRY(copy_arcs(A, B, ctx));
    MPF_NEW(A->up, B->rows);
    MPF_NEW(A->chord, B->players);
    MPF_NEW(A->mark, B->rows);
    MPF_NEW(A->cycle, B->rows);
    MPF_NEW(A->changed, B->players);
    MPF_NEW(A->offer, B->players);
    A->block = B;
done:
    return err;
}

void mpf_annealer_clear(mpf_annealer *A)
{
    free(A->arc);
    free(A->stretch);
    free(A->coefficient);
    free(A->tables);
    free(A->up);
    free(A->chord);
    free(A->mark);
    free(A->cycle);
    free(A->changed);
    free(A->offer); /* words only */
    *A = (mpf_annealer){0};
}
