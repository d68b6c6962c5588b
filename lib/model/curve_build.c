#include "model/expr.h"
#include "model/segments.h"

/* Appends the part lo..hi of `s`, on which it runs in `direction`. */
static mpf_error add_piece(mpf_curve *C, const mpf_segment *s, const fmpz_t lo, const fmpz_t hi,
                           int direction, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(C->piece, C->alloc, C->pieces + 1);
    mpf_piece *p = C->piece + C->pieces++;
    fmpz_set(&p->lo, lo);
    fmpz_set(&p->hi, hi);
    fmpq_init(&p->least);
    if (s->poly == NULL)
        fmpq_set(&p->least, &s->constant);
    else
        fmpq_poly_evaluate_fmpz(&p->least, s->poly, direction < 0 ? hi : lo);
    if (direction != 0 && !fmpz_equal(lo, hi)) {
        MPF_NEW(p->poly, 1);
        fmpq_poly_init(p->poly);
        fmpq_poly_set(p->poly, s->poly);
        p->direction = direction;
    }
done:
    return err;
}

static mpf_error add_monotone_pieces(mpf_curve *C, mpf_cutter *c, const mpf_segment *s)
{
    mpf_error err = MPF_OK;
    mpf_signs slopes = {0};
    fmpz_poly_t numerator, step;
    fmpz_poly_init(numerator);
    fmpz_poly_init(step);
    fmpq_poly_get_numerator(numerator, s->poly);
    mpf_poly_difference(step, numerator);
    MPF_TRY(mpf_cutter_signs(&slopes, c, step, &s->lo, &s->hi));
    for (const mpf_run *r = slopes.run; r < slopes.run + slopes.runs; r++)
        MPF_TRY(add_piece(C, s, &r->lo, &r->hi, r->sign, c->ctx));
done:
    mpf_signs_clear(&slopes);
    fmpz_poly_clear(numerator);
    fmpz_poly_clear(step);
    return err;
}

static mpf_error build(mpf_curve *C, mpf_cutter *c)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = c->ctx;
    mpf_segments S = {0};
    mpf_curve_clear(C);
    MPF_TRY(mpf_cutter_run(&S, c));
    MPF_RESERVE(C->piece, C->alloc, S.count);
    for (slong i = 0; i < S.count; i++) {
        const mpf_segment *s = S.segment + i;
        if (s->poly != NULL)
            MPF_TRY(add_monotone_pieces(C, c, s));
        else if (!mpf_value_is_inf(&s->constant))
            MPF_TRY(add_piece(C, s, &s->lo, &s->hi, 0, ctx));
    }
    if (C->pieces > 0) {
        C->open_below = c->open_below && fmpz_equal(&C->piece[0].lo, c->lo);
        C->open_above = c->open_above && fmpz_equal(&C->piece[C->pieces - 1].hi, c->hi);
    }
done:
    mpf_segments_clear(&S);
    return err;
}

/* The c of a cost c*x with a plain number c, as every arc of an ordinary DIMACS file has; or NULL.
 */
static const fmpq *plain_slope(const mpf_cost *f)
{
    const mpf_expr *E = f->expr;
    int plain = E != NULL && E->nodes == 3 && fmpz_cmp_si(&f->scale, 1) <= 0 &&
                E->node[0].kind == MPF_NODE_NUMBER && E->node[1].kind == MPF_NODE_X &&
                E->node[1].op == MPF_MULTIPLY && !mpf_value_is_inf(E->number) &&
                fmpq_height_bits(E->number) <= FLINT_BITS;
    return plain ? E->number : NULL;
}

static mpf_error build_line(mpf_curve *C, const fmpq_t slope, const fmpz_t lo, const fmpz_t hi,
                            mpf_context *ctx)
{
    fmpz coefficients[] = {0, *fmpq_numref(slope)}; /* borrowed */
    fmpq_poly_struct line = {.coeffs = coefficients,
                             .den = {*fmpq_denref(slope)},
                             .length = fmpq_is_zero(slope) ? 0 : 2};
    mpf_curve_clear(C);
    return add_piece(C, &(mpf_segment){.poly = &line}, lo, hi, fmpq_sgn(slope), ctx);
}

mpf_error mpf_curve_build(mpf_curve *C, const mpf_cost *f, const fmpz_t lo, const fmpz_t hi,
                          mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (lo != NULL && hi != NULL && plain_slope(f) != NULL)
        return build_line(C, plain_slope(f), lo, hi, ctx);
    fmpz_t far_below = {0}, far_above = {0}, used = {0};
    mpf_cutter c = {.cost = f,
                    .lo = lo != NULL ? lo : far_below,
                    .hi = hi != NULL ? hi : far_above,
                    .open_below = lo == NULL,
                    .open_above = hi == NULL,
                    .ctx = ctx};
    /* An open end starts beyond the other end and any table, and moves out until nothing changes
     * beyond it. */
    fmpz_abs(&c.horizon, c.open_above ? c.lo : c.hi);
    fmpz_add_ui(&c.horizon, &c.horizon, MPF_MAX_TABULATED);
    do {
        fmpz_set(used, &c.horizon);
        fmpz_add_ui(far_above, used, 4);
        fmpz_neg(far_below, far_above);
        MPF_TRY(build(C, &c));
    } while (!fmpz_equal(used, &c.horizon));
done:
    fmpz_clear(far_below);
    fmpz_clear(far_above);
    fmpz_clear(used);
    fmpz_clear(&c.horizon);
    return err;
}
