#include "pareto/penalty_part.h"

#include "pareto/domains.h"

/* Steps 1 and 2 of Algorithm 2. `turn` gets each basic player's round. */
static mpf_error tabulate_rows(mpf_penalty_row *table, slong *turn, mpf_result *R,
                               const mpf_system *S, const mpf_problem *P,
                               const mpf_options *options, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_penalty *penalty = options->penalty;
    slong bits = WORD(1) << 32, *rank = NULL;
    MPF_TRY(mpf_order_ranks(&rank, P->players, options, ctx));
    for (slong i = 0; i < S->rows; i++) {
        slong j = R->order[i] = S->player[S->variables + i];
        MPF_TRY(mpf_penalty_row_build(table + j, &bits, S, i, P, penalty,
                                      penalty->gamma + (penalty->gamma_per_player ? j : i), ctx));
        fmpz_set_si(R->size + j, table[j].flow.count);
    }
    MPF_TRY(mpf_order_sort(R->order, S->rows, rank, R->size, ctx));
    for (R->rounds = 0; R->rounds < S->rows; R->rounds++)
        turn[R->order[R->rounds]] = R->rounds;
done:
    free(rank);
    return err;
}

/* Sets R->penalty for `flow`, and says whether it is finite. */
static int add_up(mpf_result *R, const mpf_penalty_row *table, const fmpz *flow)
{
    for (slong t = 0; t < R->rounds; t++) {
        slong j = R->order[t];
        const fmpq *fine = mpf_penalty_row_least(table + j, 0, flow + j, flow + j);
        if (mpf_value_is_inf(fine))
            return 0;
        fmpq_add(&R->penalty, &R->penalty, fine);
    }
    return 1;
}

/* The flow with each variable at its least minimiser; and |D|. */
static void take_corner(fmpz *flow, fmpz_t size, const mpf_system *S, const mpf_intset *domain,
                        slong players)
{
    fmpz_t factor = {0};
    for (slong j = 0; j < players; j++)
        fmpz_set(flow + j, mpf_intset_min(domain + j));
    for (slong i = 0; i < S->rows; i++) {
        fmpz *x = flow + S->player[S->variables + i];
        fmpz_set(x, S->d + i);
        for (slong e = S->start[i]; e < S->start[i + 1]; e++)
            fmpz_submul(x, S->h + e, mpf_intset_min(S->domain + S->column[e]));
    }
    fmpz_one(size);
    for (slong v = 0; v < S->variables; v++) {
        mpf_intset_size(factor, S->domain + v);
        fmpz_mul(size, size, factor);
    }
    fmpz_clear(factor);
}

mpf_error mpf_penalize(mpf_result *R, const mpf_problem *P, const mpf_options *options,
                       mpf_context *ctx)
{
    mpf_error err = MPF_OK, stopped = MPF_OK;
    slong n = P->players, count = 0, solved = 0, room = mpf_result_room(R, options), *turn = NULL;
    mpf_intset *domain = NULL;
    mpf_system S = {0}, *parts = NULL;
    mpf_penalty_row *table = NULL;
    mpf_factor *factors = NULL;
    fmpz *flow = NULL;
    int solvable = 0;
    MPF_TRY(mpf_domains_paper(&domain, P, &R->basis, ctx));
    MPF_TRY(mpf_system_build(&S, &solvable, P, &R->basis, domain, 1, ctx));
    if (!solvable)
        goto done;
    MPF_NEW(table, n);
    MPF_NEW(turn, n);
    MPF_NEW(flow, n);
    MPF_TRY(tabulate_rows(table, turn, R, &S, P, options, ctx));
    MPF_TRY(mpf_system_split(&parts, &count, &S, ctx));
    MPF_NEW(factors, count);
    take_corner(flow, &R->ncandidates, &S, domain, n);
    fmpz_one(&R->npoints);
    for (slong c = 0; c < count && stopped == MPF_OK && !fmpz_is_zero(&R->npoints); c++) {
        stopped = mpf_penalty_solve_part(factors + c, R, parts + c, table, turn, room, ctx);
        MPF_TRY(stopped == MPF_STOPPED ? MPF_OK : stopped);
        solved += factors[c].rows.count > 0;
    }
    MPF_TRY(mpf_factor_product(&R->flows, flow, factors, solved, stopped ? 1 : room, ctx));
    if ((stopped == MPF_OK && solved < count) || !add_up(R, table, R->flows.entry)) {
        R->flows.count = R->rounds = 0;
        fmpq_zero(&R->penalty);
        fmpz_zero(&R->npoints);
        fmpz_zero(&R->ncandidates);
    }
    err = stopped;
done:
    if (err != MPF_OK)
        fmpz_set_si(&R->npoints, -1);
    for (slong j = 0; table != NULL && j < n; j++)
        mpf_penalty_row_clear(table + j);
    free(table);
    free(turn);
    mpf_factor_free(factors, count);
    mpf_system_free(parts, count);
    mpf_system_clear(&S);
    mpf_intset_free(domain, n);
    mpf_fmpz_free(flow, n);
    return err;
}
