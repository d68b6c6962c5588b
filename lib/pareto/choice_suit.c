/* The search for a basis whose F is not empty: each player either keeps to its D_j or joins the
 * basis. The question is NP-hard and only a matter of convenience, so the search is cut short; it
 * is exhaustive up to about twenty players. */
#include "pareto/choice.h"

#include <flint/fmpz_vec.h>

enum { SUIT_STEPS = 6000, MAX_SUIT_PLAYERS = 400 };

typedef struct {
    const mpf_choice *C;
    mpf_search search;
    slong *order; /* of the players */
    slong *basic; /* those who have joined */
    slong joined;
    slong *kept; /* per player: `joined` at the time that a cycle made it keep to D_j; or 0 */
    mpf_basis *B;
    int found;
    mpf_context *ctx;
} suit;

static mpf_error decide(suit *s, slong k);

static mpf_error keep_to_minimisers(int *possible, suit *s, slong player)
{
    s->search.steps++;
    return mpf_search_restrict(possible, &s->search, player, s->C->minimiser + player, s->ctx);
}

static mpf_error can_join(int *possible, suit *s, slong player)
{
    const mpf_problem *P = s->C->P;
    slong length = 0;
    s->basic[s->joined] = player;
    s->search.steps += mpf_problem_is_network(P) ? 0 : s->joined / 4;
    mpf_error err = mpf_basis_prefix(&length, P, s->basic, s->joined + 1, s->ctx);
    *possible = length > s->joined;
    return err;
}

/* Lets order[k] join, makes those who then cannot keep to their D_j at once, and goes on. */
static mpf_error join(suit *s, slong k)
{
    mpf_error err = MPF_OK;
    slong n = s->C->P->players, mark = s->search.changes;
    int possible = 0;
    MPF_TRY(can_join(&possible, s, s->order[k]));
    if (!possible)
        return MPF_OK;
    s->joined++;
    s->search.steps += (n - k) / 4;
    for (slong later = k + 1; later < n && possible; later++) {
        slong j = s->order[later];
        int free_to_join = 1;
        if (s->kept[j] == 0)
            MPF_TRY(can_join(&free_to_join, s, j));
        if (!free_to_join) {
            s->kept[j] = s->joined;
            MPF_TRY(keep_to_minimisers(&possible, s, j));
        }
    }
    if (possible)
        MPF_TRY(decide(s, k + 1));
    if (s->found)
        return MPF_OK;
    for (slong j = 0; j < n; j++)
        s->kept[j] = s->kept[j] == s->joined ? 0 : s->kept[j];
    s->joined--;
    mpf_search_undo(&s->search, mark);
done:
    return err;
}

static mpf_error decide(suit *s, slong k)
{
    mpf_error err = MPF_OK;
    slong n = s->C->P->players, mark = s->search.changes;
    int possible = 0;
    while (k < n && s->kept[s->order[k]] != 0)
        k++;
    if (mpf_search_spent(&s->search))
        return MPF_OK;
    if (k == n) {
        s->search.steps += n;
        return mpf_choice_basis(s->B, &s->found, s->C, s->search.solution, s->ctx);
    }
    MPF_TRY(keep_to_minimisers(&possible, s, s->order[k]));
    if (possible)
        MPF_TRY(decide(s, k + 1));
    if (!s->found) {
        mpf_search_undo(&s->search, mark);
        MPF_TRY(join(s, k));
    }
done:
    return err;
}

/* The players in most trouble go first: those whose D_j no feasible flow reaches, and then those
 * that `near` leaves outside it. */
static int trouble_of(const mpf_choice *C, const fmpz *near, slong j)
{
    if (!mpf_intset_contains(C->minimiser + j, mpf_intset_min(C->best + j)))
        return 2;
    return !mpf_intset_contains(C->minimiser + j, near + j);
}

mpf_error mpf_choice_find_suited(int *found, mpf_basis *B, fmpz *flow, const mpf_choice *C,
                                 const fmpz *near, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong n = C->P->players, count = 0;
    mpf_basis tried = {0};
    suit s = {.C = C, .B = &tried, .ctx = ctx};
    int feasible = 0;
    *found = 0;
    if (n > MAX_SUIT_PLAYERS)
        return MPF_OK;
    MPF_NEW(s.order, n);
    MPF_NEW(s.basic, n + 1);
    MPF_NEW(s.kept, n);
    for (int trouble = 2; trouble >= 0; trouble--)
        for (slong j = 0; j < n; j++)
            if (trouble_of(C, near, j) == trouble)
                s.order[count++] = j;
    MPF_TRY(mpf_search_start(&s.search, &feasible, C->P, C->free.domain, near, ctx));
    s.search.step_limit = SUIT_STEPS;
    MPF_TRY(decide(&s, 0));
    *found = s.found;
    if (*found) {
        mpf_basis held = *B;
        *B = tried;
        tried = held;
        _fmpz_vec_set(flow, s.search.solution, n);
    }
done:
    mpf_basis_clear(&tried);
    mpf_search_clear(&s.search);
    free(s.order);
    free(s.basic);
    free(s.kept);
    return err;
}
