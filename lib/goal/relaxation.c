#include "goal/relaxation.h"

#include <flint/fmpz_vec.h>

mpf_error mpf_box_enclose(mpf_box *box, const mpf_objective *O, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_NEW(box->lo, 2 * O->players);
    box->hi = box->lo + O->players;
    for (slong j = 0; j < O->players; j++) {
        fmpz_set(box->lo + j, mpf_objective_lo(O, j));
        fmpz_set(box->hi + j, mpf_objective_hi(O, j));
    }
done:
    return err;
}

mpf_error mpf_relaxation_init(mpf_relaxation *R, const mpf_block *B, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong stretches = B->objective.stretches;
    *R = (mpf_relaxation){.block = B};
    MPF_NEW(R->mixture.share, stretches);
    MPF_NEW(R->mixture.moment, stretches);
    MPF_NEW(R->spread, B->players);
    MPF_NEW(R->row_price, B->rows);
    MPF_NEW(R->reduced, stretches);
    MPF_NEW(R->reply, stretches);
    MPF_NEW(R->choice, B->players);
    MPF_NEW(R->charge, stretches);
    MPF_NEW(R->rebate, stretches);
done:
    return err;
}

void mpf_relaxation_clear(mpf_relaxation *R)
{
    if (R->block == NULL)
        return;
    slong stretches = R->block->objective.stretches;
    mpf_cuts_clear(&R->cuts);
    free(R->mixture.share);
    free(R->mixture.moment);
    for (slong j = 0; R->spread != NULL && j < R->block->players; j++) {
        fmpz_clear(&R->spread[j].low);
        fmpz_clear(&R->spread[j].high);
        fmpz_clear(&R->spread[j].mean);
    }
    free(R->spread);
    fmpz_clear(&R->denominator);
    mpf_fmpz_free(R->row_price, R->block->rows);
    mpf_fmpz_free(R->cut_price, R->price_alloc);
    fmpz_clear(&R->level);
    mpf_fmpz_free(R->reduced, stretches);
    mpf_fmpz_free(R->reply, stretches);
    free(R->choice);
    mpf_fmpz_free(R->charge, stretches);
    mpf_fmpz_free(R->rebate, stretches);
    *R = (mpf_relaxation){0};
}

static void charge_rows(mpf_relaxation *R)
{
    const mpf_block *B = R->block;
    const slong *first = B->objective.first;
    _fmpz_vec_dot(&R->level, R->row_price, B->supply, B->rows);
    for (slong j = 0; j < B->players; j++) {
        fmpz *charge = R->charge + first[j];
        fmpz_zero(charge);
        for (slong k = B->start[j]; k < B->start[j + 1]; k++)
            fmpz_addmul(charge, R->row_price + B->row[k], B->entry + k);
        for (slong k = first[j] + 1; k < first[j + 1]; k++)
            fmpz_set(R->charge + k, charge);
    }
}

static void charge_cuts(mpf_relaxation *R)
{
    _fmpz_vec_zero(R->rebate, R->block->objective.stretches);
    for (slong c = 0; c < R->priced_cuts; c++) {
        const mpf_cut *cut = R->cuts.cut + c;
        const fmpz *price = R->cut_price + c;
        if (fmpz_is_zero(price))
            continue;
        fmpz_addmul_si(&R->level, price, cut->least);
        for (const mpf_cut_term *t = cut->term; t < cut->term + cut->terms; t++) {
            fmpz_addmul_si(R->rebate + t->stretch, price, t->base);
            fmpz_addmul_si(R->charge + t->stretch, price, t->slope);
        }
    }
}

/* The numbers of the stretches that hold the ends of a player's range. */
static void find_ends(slong end[2], const mpf_objective *O, const mpf_box *box, slong player)
{
    end[0] = mpf_objective_find(O, player, box->lo + player) - O->stretch;
    end[1] = mpf_objective_find(O, player, box->hi + player) - O->stretch;
}

void mpf_relaxation_evaluate(mpf_relaxation *R, const mpf_box *box)
{
    const mpf_objective *O = &R->block->objective;
    R->work += 100.0 * (double)O->stretches;
    charge_rows(R);
    charge_cuts(R);
    for (slong j = 0, end[2]; j < O->players; j++) {
        find_ends(end, O, box, j);
        R->choice[j] = end[0];
        for (slong k = end[0]; k <= end[1]; k++) {
            mpf_stretch_minimise(R->reduced + k, R->reply + k, O->stretch + k, box->lo + j,
                                 box->hi + j, &R->denominator, R->charge + k);
            fmpz_sub(R->reduced + k, R->reduced + k, R->rebate + k);
            if (fmpz_cmp(R->reduced + k, R->reduced + R->choice[j]) < 0)
                R->choice[j] = k;
        }
        fmpz_add(&R->level, &R->level, R->reduced + R->choice[j]);
    }
}

void mpf_relaxation_bound(fmpz_t bound, const mpf_relaxation *R)
{
    fmpz_cdiv_q(bound, &R->level, &R->denominator);
}

/* How far the level may rise before it prunes. */
static void find_room(fmpz_t room, const mpf_relaxation *R)
{
    fmpz_sub_ui(room, &R->block->value, 1);
    fmpz_mul(room, room, &R->denominator);
    fmpz_sub(room, room, &R->level);
}

int mpf_relaxation_prunes(const mpf_relaxation *R)
{
    fmpz_t room = {0};
    find_room(room, R);
    int prunes = fmpz_sgn(room) < 0;
    fmpz_clear(room);
    return prunes;
}

void mpf_relaxation_trim(mpf_box *box, const mpf_relaxation *R)
{
    const mpf_objective *O = &R->block->objective;
    fmpz_t room = {0}, most = {0};
    find_room(room, R);
    for (slong j = 0, end[2]; j < O->players && fmpz_sgn(room) >= 0; j++) {
        find_ends(end, O, box, j);
        fmpz_add(most, room, R->reduced + R->choice[j]);
        while (fmpz_cmp(R->reduced + end[0], most) > 0)
            fmpz_set(box->lo + j, &O->stretch[++end[0]].lo);
        while (fmpz_cmp(R->reduced + end[1], most) > 0)
            fmpz_set(box->hi + j, &O->stretch[--end[1]].hi);
    }
    fmpz_clear(room);
    fmpz_clear(most);
}

mpf_error mpf_relaxation_offer(mpf_block *B, const mpf_relaxation *R, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz *flow = NULL;
    MPF_NEW(flow, B->players);
    for (slong j = 0; j < B->players; j++)
        fmpz_add_ui(flow + j, &R->spread[j].mean, R->spread[j].fraction > 0.5);
    MPF_TRY(mpf_block_offer(B, flow, ctx));
done:
    mpf_fmpz_free(flow, B->players);
    return err;
}
