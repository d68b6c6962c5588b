#include "graver/ranking.h"

void mpf_ranking_clear(mpf_ranking *R)
{
    fmpz_clear(&R->scale);
    if (R->moves != NULL)
        mpf_fmpq_free(R->change, R->moves->shift.rows);
    mpf_fmpq_free(R->cost, R->kinds * R->n);
    free(R->winner);
    *R = (mpf_ranking){0};
}

mpf_error mpf_ranking_allocate(mpf_ranking *R, mpf_walk *W, const mpf_moves *M, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    *R = (mpf_ranking){.walk = W, .moves = M, .n = W->program->shape.n, .kinds = M->image.rows};
    if (R->kinds > MPF_MAX_RANKED / R->n)
        MPF_FAIL(MPF_ETOOLARGE,
                 "%ld bricks with %ld kinds of move each are beyond the limit of %d in all.", R->n,
                 R->kinds, MPF_MAX_RANKED);
    MPF_NEW_FMPQ(R->change, R->moves->shift.rows);
    MPF_NEW_FMPQ(R->cost, R->kinds * R->n);
    MPF_NEW(R->winner, 2 * R->kinds * R->n);
done:
    return err;
}

mpf_error mpf_ranking_change(fmpq_t change, const mpf_ranking *R, slong j, slong times,
                             mpf_context *ctx)
{
    fmpz_t shift = {0};
    fmpz_mul_si(shift, &R->scale, times);
    mpf_error err = mpf_walk_change(change, R->walk, j, shift, ctx);
    fmpz_clear(shift);
    return err;
}

static int play(const fmpq *cost, const int *winner, slong node)
{
    const int left = winner[2 * node], right = winner[2 * node + 1];
    return mpf_change_less(cost + right, cost + left) ? right : left;
}

/* Plays the matches that a new cost of `brick` can change. */
static void replay(mpf_ranking *R, slong kind, slong brick)
{
    const fmpq *cost = R->cost + kind * R->n;
    int *winner = R->winner + 2 * kind * R->n;
    for (slong node = (R->n + brick) / 2; node >= 1; node /= 2) {
        const int won = play(cost, winner, node);
        if (won == winner[node] && won != brick)
            break;
        winner[node] = won;
    }
}

static mpf_error rate(mpf_ranking *R, slong brick, int in_tournament, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_nfold *N = &R->walk->program->shape;
    const slong *use = R->moves->uses;
    fmpq_t sum, least;
    fmpq_init(sum);
    fmpq_init(least);
    MPF_TRY(mpf_poll(ctx));
    for (slong i = 0; i < R->moves->shift.rows; i++) {
        const slong *shift = mpf_rowset_row(&R->moves->shift, i);
        MPF_TRY(mpf_ranking_change(R->change + i, R, mpf_nfold_variable(N, brick, shift[0]),
                                   shift[1], ctx));
    }
    for (slong kind = 0; kind < R->kinds; kind++) {
        fmpq *cost = R->cost + kind * R->n + brick;
        mpf_value_set_inf(least);
        for (slong h = R->moves->first[kind]; h < R->moves->first[kind + 1]; h++, use++) {
            for (mpf_change_set_word(sum, 0); *use >= 0; use++)
                mpf_change_add(sum, 1, R->change + *use);
            if (mpf_change_less(sum, least))
                fmpq_swap(sum, least);
        }
        fmpq_swap(cost, least);
        if (in_tournament && (cost->num != least->num || cost->den != least->den))
            replay(R, kind, brick);
    }
done:
    fmpq_clear(sum);
    fmpq_clear(least);
    return err;
}

mpf_error mpf_ranking_rescale(mpf_ranking *R, slong exponent, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_one(&R->scale);
    fmpz_mul_2exp(&R->scale, &R->scale, (ulong)exponent);
    for (slong brick = 0; brick < R->n; brick++)
        MPF_TRY(rate(R, brick, 0, ctx));
    for (slong kind = 0; kind < R->kinds; kind++) {
        int *winner = R->winner + 2 * kind * R->n;
        MPF_TRY(mpf_poll(ctx));
        for (slong node = 2 * R->n - 1; node >= 1; node--)
            winner[node] =
                node >= R->n ? (int)(node - R->n) : play(R->cost + kind * R->n, winner, node);
    }
done:
    return err;
}

mpf_error mpf_ranking_update(mpf_ranking *R, slong brick, mpf_context *ctx)
{
    return rate(R, brick, 1, ctx);
}

slong mpf_ranking_cheapest(slong *brick, fmpq *held, mpf_ranking *R, slong kind, slong most,
                           const fmpq_t bar)
{
    fmpq *cost = R->cost + kind * R->n;
    slong found = 0, hidden = 0;
    while (found < most && mpf_change_less(mpf_ranking_least(R, kind), bar)) {
        brick[found++] = R->winner[2 * kind * R->n + 1];
        if (found < most) {
            mpf_value_set_inf(held + hidden);
            fmpq_swap(held + hidden, cost + brick[hidden]);
            replay(R, kind, brick[hidden++]);
        }
    }
    while (hidden-- > 0) {
        fmpq_swap(held + hidden, cost + brick[hidden]);
        replay(R, kind, brick[hidden]);
    }
    return found;
}
