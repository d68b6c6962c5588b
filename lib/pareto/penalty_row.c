#include "pareto/penalty_row.h"

void mpf_penalty_row_clear(mpf_penalty_row *row)
{
    mpf_fmpq_free(row->value[0], row->flow.count);
    mpf_fmpq_free(row->value[1], row->flow.count);
    mpf_points_clear(&row->flow);
}

/* Replaces `flows` by every x - h z with x among them and z in D. */
static mpf_error spread(mpf_points *flows, const fmpz_t h, const mpf_intset *D, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_points next;
    mpf_points_init(&next, 1);
    fmpz_t z = {0}, x = {0};
    slong tidy_at = 4 * (slong)MPF_MAX_PENALTY_FLOWS;
    mpf_intset_size(x, D);
    int too_many = fmpz_cmp_si(x, MPF_MAX_PENALTY_FLOWS) > 0;
    for (const mpf_interval *part = D->part; part < D->part + D->parts; part++) {
        for (fmpz_set(z, &part->lo); fmpz_cmp(z, &part->hi) <= 0 && !too_many;
             fmpz_add_ui(z, z, 1)) {
            MPF_TRY(mpf_poll(ctx));
            for (slong k = 0; k < flows->count; k++) {
                fmpz_set(x, flows->entry + k);
                fmpz_submul(x, h, z);
                MPF_TRY(mpf_points_append(&next, x, ctx));
            }
            if (next.count > tidy_at) {
                MPF_TRY(mpf_points_sort(&next, ctx));
                too_many = next.count > MPF_MAX_PENALTY_FLOWS;
            }
        }
    }
    MPF_TRY(mpf_points_sort(&next, ctx));
    if (too_many || next.count > MPF_MAX_PENALTY_FLOWS)
        MPF_FAIL(MPF_ETOOLARGE,
                 "The penalty must be tabulated, and over D this player's flows are beyond the "
                 "limit of %d.",
                 MPF_MAX_PENALTY_FLOWS);
    mpf_points held = *flows;
    *flows = next;
    next = held;
done:
    mpf_points_clear(&next);
    fmpz_clear(z);
    fmpz_clear(x);
    return err;
}

/* q(x) = (x - lower) (x - lower - 1) ... (x - upper). */
static mpf_error evaluate_q(fmpz_t q, const mpf_problem *P, slong player, const fmpz_t x,
                            mpf_context *ctx)
{
    const fmpz *lo = mpf_problem_lower(P, player), *hi = mpf_problem_upper(P, player);
    fmpz_zero(q);
    if ((lo == NULL || fmpz_cmp(x, lo) >= 0) && (hi == NULL || fmpz_cmp(x, hi) <= 0))
        return MPF_OK;
    if (lo != NULL && hi != NULL)
        fmpz_sub(q, hi, lo);
    if (lo == NULL || hi == NULL || fmpz_cmp_si(q, MPF_MAX_PENALTY_DEGREE) >= 0)
        return mpf_fail(ctx, MPF_ETOOLARGE,
                        "The penalty needs q_k, which has a factor for each flow within the "
                        "bounds, and those are beyond the limit of %d.",
                        MPF_MAX_PENALTY_DEGREE);
    ulong degree = fmpz_get_ui(q) + 1;
    fmpz_sub(q, x, hi);
    fmpz_rfac_ui(q, q, degree);
    return MPF_OK;
}

static mpf_error evaluate_p(fmpq_t value, const mpf_penalty *penalty, fmpz_t q, mpf_context *ctx)
{
    if (penalty->kind != MPF_PENALTY_COST)
        fmpz_abs(q, q);
    if (penalty->kind == MPF_PENALTY_SQUARE || penalty->kind == MPF_PENALTY_ABS) {
        fmpz_pow_ui(fmpq_numref(value), q, penalty->kind == MPF_PENALTY_SQUARE ? 2 : 1);
        fmpz_one(fmpq_denref(value));
        return MPF_OK;
    }
    mpf_error err = mpf_cost_evaluate(value, penalty->cost, q, ctx);
    if (err == MPF_OK && fmpq_sgn(value) < 0)
        err = mpf_fail(ctx, MPF_EINPUT, "It is negative at q = %s.", mpf_show(q).text);
    return mpf_locate(ctx, err, "The penalty");
}

mpf_error mpf_penalty_row_build(mpf_penalty_row *row, slong *bits, const mpf_system *S, slong i,
                                const mpf_problem *P, const mpf_penalty *penalty,
                                const fmpq_t gamma, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong player = S->player[S->variables + i];
    fmpz_t q = {0};
    mpf_points_init(&row->flow, 1);
    MPF_TRY(mpf_points_append(&row->flow, S->d + i, ctx));
    for (slong e = S->start[i]; e < S->start[i + 1]; e++)
        MPF_TRY(spread(&row->flow, S->h + e, S->domain + S->column[e], ctx));
    MPF_NEW_FMPQ(row->value[0], row->flow.count);
    MPF_NEW_FMPQ(row->value[1], row->flow.count);
    for (slong k = 0; k < row->flow.count; k++) {
        fmpq *fine = row->value[0] + k, *sum = row->value[1] + k;
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(evaluate_q(q, P, player, row->flow.entry + k, ctx));
        MPF_TRY(evaluate_p(fine, penalty, q, ctx));
        MPF_TRY(mpf_cost_evaluate(sum, P->cost + player, row->flow.entry + k, ctx));
        if (mpf_value_is_inf(fine) || mpf_value_is_inf(sum)) {
            mpf_value_set_inf(fine);
            mpf_value_set_inf(sum);
        } else {
            fmpq_mul(fine, fine, gamma);
            fmpq_add(sum, sum, fine);
        }
        *bits -= 2 * (slong)fmpq_height_bits(sum) + 320;
        if (*bits < 0)
            MPF_FAIL(MPF_ETOOLARGE, "The values of the penalty are too large to tabulate.");
    }
done:
    fmpz_clear(q);
    return mpf_locate(ctx, err, "Player %ld", player + 1);
}

const fmpq *mpf_penalty_row_least(const mpf_penalty_row *row, int own, const fmpz_t lo,
                                  const fmpz_t hi)
{
    slong first = 0, last = row->flow.count;
    while (first < last) {
        slong middle = first + (last - first) / 2;
        if (fmpz_cmp(row->flow.entry + middle, lo) < 0)
            first = middle + 1;
        else
            last = middle;
    }
    const fmpq *least = row->value[own] + first;
    for (slong k = first + 1; k < row->flow.count && fmpz_cmp(row->flow.entry + k, hi) <= 0; k++)
        if (mpf_value_cmp(row->value[own] + k, least) < 0)
            least = row->value[own] + k;
    return least;
}
