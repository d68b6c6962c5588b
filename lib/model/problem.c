#include "model/problem.h"
#include "model/stand_ins.h"

void mpf_problem_init(mpf_problem *P)
{
    *P = (mpf_problem){0};
    fmpz_one(P->scale);
}

void mpf_problem_clear(mpf_problem *P)
{
    for (slong j = 0; P->curve != NULL && j < P->players; j++)
        mpf_curve_clear(P->curve + j);
    free(P->curve);
    mpf_cost_free(P->cost, P->players);
    mpf_fmpz_free(P->matrix, P->rows * P->players);
    mpf_fmpz_free(P->supply, P->rows);
    mpf_fmpz_free(P->lower, P->players);
    mpf_fmpz_free(P->upper, P->players);
    free(P->tail);
    free(P->head);
    free(P->open);
    fmpz_clear(P->scale);
    mpf_problem_init(P);
}

mpf_error mpf_problem_allocate(mpf_problem *P, slong rows, slong players, int network,
                               mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (players < 1)
        MPF_FAIL(MPF_EINPUT, "A problem needs at least one %s.", network ? "arc" : "column");
    if (players > MPF_MAX_PLAYERS)
        MPF_FAIL(MPF_ETOOLARGE, "%ld players are beyond the limit of %d.", players,
                 MPF_MAX_PLAYERS);
    if (rows > MPF_MAX_ROWS)
        MPF_FAIL(MPF_ETOOLARGE, "%ld %s are beyond the limit of %d.", rows,
                 network ? "nodes" : "rows", MPF_MAX_ROWS);
    if (!network && rows > MPF_MAX_MATRIX_ENTRIES / players)
        MPF_FAIL(MPF_ETOOLARGE, "A %ld x %ld matrix is beyond the limit of %d entries.", rows,
                 players, MPF_MAX_MATRIX_ENTRIES);
    P->rows = rows;
    P->players = players;
    if (network) {
        MPF_NEW(P->tail, players);
        MPF_NEW(P->head, players);
    } else {
        MPF_NEW(P->matrix, rows * players);
    }
    MPF_NEW(P->supply, rows);
    MPF_NEW(P->lower, players);
    MPF_NEW(P->upper, players);
    MPF_NEW(P->open, players);
    MPF_NEW(P->cost, players);
done:
    return err;
}

mpf_error mpf_problem_bind(mpf_problem *P, slong player, mpf_context *ctx)
{
    const fmpz *lo = mpf_problem_lower(P, player), *hi = mpf_problem_upper(P, player);
    if (lo != NULL && hi != NULL && fmpz_cmp(lo, hi) > 0)
        return mpf_fail(ctx, MPF_EINPUT, "The lower bound %s is above the capacity %s.",
                        mpf_show(lo).text, mpf_show(hi).text);
    if (!fmpz_is_one(P->scale))
        fmpz_set(&P->cost[player].scale, P->scale);
    return mpf_cost_bind(P->cost + player, lo, hi, ctx);
}

mpf_error mpf_problem_prepare_player(mpf_problem *P, slong player, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (P->curve == NULL)
        MPF_NEW(P->curve, P->players);
    MPF_TRY(mpf_problem_bind(P, player, ctx));
    err = mpf_curve_build(P->curve + player, P->cost + player, mpf_problem_lower(P, player),
                          mpf_problem_upper(P, player), ctx);
done:
    if (err != MPF_OK && P->curve != NULL)
        mpf_curve_clear(P->curve + player);
    return err;
}

mpf_error mpf_problem_prepare(mpf_problem *P, const fmpz *cover, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong j = 0; j < P->players; j++) {
        MPF_TRY(mpf_poll(ctx));
        if (P->curve == NULL || P->curve[j].pieces == 0)
            MPF_TRY(mpf_locate(ctx, mpf_problem_prepare_player(P, j, ctx), "Player %ld", j + 1));
    }
    MPF_TRY(mpf_problem_find_stand_ins(P, cover, ctx));
done:
    return err;
}

slong mpf_problem_barred(const mpf_problem *P)
{
    for (slong j = 0; j < P->players; j++)
        if (P->curve[j].pieces == 0)
            return j;
    return -1;
}

void mpf_problem_excess(fmpz *excess, const mpf_problem *P, const fmpz *x)
{
    for (slong i = 0; i < P->rows; i++)
        fmpz_set(excess + i, P->supply + i);
    for (slong j = 0; j < P->players; j++) {
        if (mpf_problem_is_network(P)) {
            fmpz_sub(excess + P->tail[j], excess + P->tail[j], x + j);
            fmpz_add(excess + P->head[j], excess + P->head[j], x + j);
            continue;
        }
        for (slong i = 0; i < P->rows; i++)
            fmpz_submul(excess + i, P->matrix + i * P->players + j, x + j);
    }
}
