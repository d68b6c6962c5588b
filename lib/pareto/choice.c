#include "pareto/choice.h"

#include "pareto/domains.h"

void mpf_choice_clear(mpf_choice *C)
{
    slong n = C->P != NULL ? C->P->players : 0;
    mpf_intset_free(C->allowed, n);
    mpf_intset_free(C->minimiser, n);
    mpf_intset_free(C->best, n);
    mpf_search_clear(&C->free);
    mpf_search_clear(&C->held);
    free(C->chosen);
    *C = (mpf_choice){0};
}

mpf_error mpf_choice_start(mpf_choice *C, int *feasible, const mpf_problem *P, const fmpz *hint,
                           mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz *wish = NULL;
    C->P = P;
    *feasible = 0;
    if (mpf_problem_barred(P) >= 0)
        return MPF_OK;
    MPF_TRY(mpf_domains_allowed(&C->allowed, P, ctx));
    MPF_TRY(mpf_domains_minimisers(&C->minimiser, P, ctx));
    MPF_NEW(C->best, P->players);
    MPF_NEW(C->chosen, P->players);
    MPF_NEW(wish, P->players);
    for (slong j = 0; j < P->players; j++)
        fmpz_set(wish + j, hint != NULL ? hint + j : mpf_intset_min(C->minimiser + j));
    MPF_TRY(mpf_search_start(&C->free, feasible, P, C->allowed, wish, ctx));
done:
    if (!*feasible)
        mpf_search_clear(&C->free);
    mpf_fmpz_free(wish, P->players);
    return err;
}

mpf_error mpf_choice_find_best(mpf_choice *C, slong player, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset best = {0};
    if (C->best[player].parts > 0)
        return MPF_OK;
    if (mpf_intset_contains(C->minimiser + player, C->free.solution + player))
        return mpf_intset_set(C->best + player, C->minimiser + player, ctx);
    MPF_TRY(mpf_search_cheapest(&best, &C->free, player, ctx));
    mpf_intset_swap(C->best + player, &best);
done:
    mpf_intset_clear(&best);
    return err;
}

mpf_error mpf_choice_is_least(int *least, mpf_choice *C, slong player, const fmpq_t cost,
                              mpf_context *ctx)
{
    int undercut = 0;
    mpf_error err = mpf_search_undercut(&undercut, &C->free, player, cost, ctx);
    *least = err == MPF_OK && !undercut;
    return err;
}

mpf_error mpf_choice_hold(mpf_choice *C, const fmpz *flow, int keep, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_search held = {0};
    int found = 0;
    MPF_TRY(mpf_search_start(&held, &found, C->P, C->allowed, flow, ctx));
    for (slong j = 0; j < C->P->players && found; j++) {
        C->chosen[j] = (char)(keep && mpf_intset_contains(C->best + j, flow + j));
        if (C->chosen[j])
            MPF_TRY(mpf_search_restrict(&found, &held, j, C->best + j, ctx));
    }
    if (!found)
        MPF_FAIL(MPF_EINTERNAL, "A flow that was found to be feasible is not.");
    mpf_search_clear(&C->held);
    C->held = held;
    held = (mpf_search){0};
done:
    mpf_search_clear(&held);
    return err;
}

static mpf_error satisfy(mpf_choice *C, slong player, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_intset *minimiser = C->minimiser + player;
    mpf_intset *best = C->best + player;
    int found = 0, tried = best->parts == 0;
    MPF_TRY(mpf_poll(ctx));
    if (tried) /* D_j usually works, and then saves asking what the best feasible flow is */
        MPF_TRY(mpf_search_restrict(&found, &C->held, player, minimiser, ctx));
    if (found) {
        MPF_TRY(mpf_intset_set(best, minimiser, ctx));
    } else {
        MPF_TRY(mpf_choice_find_best(C, player, ctx));
        if (!tried || !mpf_intset_contains(minimiser, mpf_intset_min(best)))
            MPF_TRY(mpf_search_restrict(&found, &C->held, player, best, ctx));
    }
    C->chosen[player] = (char)found;
done:
    return err;
}

/* When a player's turn comes if the user does not say. Players with separate ties come last: by
 * then most ties are out of reach, and the search has few gaps to branch on. */
static int stage_of(const mpf_choice *C, slong player)
{
    if (C->minimiser[player].parts > 1)
        return 2;
    return !mpf_intset_contains(C->minimiser + player, C->held.solution + player);
}

mpf_error mpf_choice_extend(mpf_choice *C, const slong *order, slong ordered, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong n = C->P->players, decided = 0;
    char *seen = NULL;
    MPF_NEW(seen, n);
    for (int stage = -1; stage <= 2; stage++) {
        for (slong k = 0; k < (stage < 0 ? ordered : n); k++) {
            slong j = stage < 0 ? order[k] : k;
            if (seen[j] || (stage >= 0 && stage_of(C, j) > stage))
                continue;
            seen[j] = 1;
            mpf_progress(ctx, "choosing who is satisfied: %ld of %ld players decided", decided, n);
            decided++;
            if (!C->chosen[j])
                MPF_TRY(satisfy(C, j, ctx));
        }
    }
done:
    free(seen);
    return err;
}

mpf_error mpf_choice_finish(mpf_choice *C, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong j = 0; j < C->P->players; j++)
        if (!C->chosen[j])
            MPF_TRY(mpf_search_keep_cheapest(&C->held, j, ctx));
done:
    return err;
}

mpf_error mpf_choice_basis(mpf_basis *B, int *suits, const mpf_choice *C, const fmpz *flow,
                           mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong n = C->P->players, needy = 0, count = 0, *preference = NULL;
    MPF_NEW(preference, n);
    for (int content = 0; content < 2; content++) {
        needy = count;
        for (slong j = 0; j < n; j++)
            if (mpf_intset_contains(C->minimiser + j, flow + j) == content)
                preference[count++] = j;
    }
    MPF_TRY(mpf_basis_find(B, C->P, preference, ctx));
    *suits = 1;
    for (slong k = 0; k < needy; k++)
        *suits &= mpf_basis_has(B, preference[k]);
done:
    free(preference);
    return err;
}

mpf_error mpf_choice_make(mpf_choice *C, mpf_basis *B, const slong *order, slong ordered,
                          mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong n = C->P->players;
    fmpz *flow = NULL;
    int suits = 0;
    MPF_TRY(mpf_choice_hold(C, C->free.solution, 0, ctx));
    MPF_TRY(mpf_choice_extend(C, order, ordered, ctx));
    MPF_TRY(mpf_choice_basis(B, &suits, C, C->held.solution, ctx));
    if (suits || ordered > 0)
        return MPF_OK;
    MPF_NEW(flow, n);
    MPF_TRY(mpf_choice_find_suited(&suits, B, flow, C, C->held.solution, ctx));
    if (suits) {
        MPF_TRY(mpf_choice_hold(C, flow, 1, ctx));
        MPF_TRY(mpf_choice_extend(C, NULL, 0, ctx));
    }
done:
    mpf_fmpz_free(flow, n);
    return err;
}
