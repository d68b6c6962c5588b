/* The state of a search: its sets, the trail that undoes them, and its solution. */
#include "pareto/search_trail.h"

#include "flow/feasible.h"

enum {
    EDGES_PER_STEP = 500, /* a repair is one step, and so is looking at this many edges */
    MOST_NOGOODS = 10000
};

void mpf_search_clear(mpf_search *S)
{
    slong n = S->P != NULL ? S->P->players : 0;
    mpf_residual_clear(&S->network);
    mpf_tableau_clear(&S->matrix);
    mpf_intset_free(S->domain, n);
    mpf_fmpz_free(S->solution, n);
    for (slong i = 0; i < S->trail_alloc; i++) {
        mpf_intset_clear(&S->trail[i].before);
        fmpz_clear(&S->trail[i].bound.value);
    }
    free(S->trail);
    free(S->latest);
    mpf_nogoods_clear(&S->learnt);
    free(S->activity);
    mpf_worklist_clear(&S->blame);
    *S = (mpf_search){0};
}

static void set_domain(mpf_search *S, slong player, mpf_intset *flows)
{
    mpf_intset_swap(S->domain + player, flows);
    if (mpf_problem_is_network(S->P))
        mpf_residual_update(&S->network, player);
}

mpf_error mpf_search_replace(mpf_search *S, slong player, mpf_intset *flows, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(S->trail, S->trail_alloc, S->changes + 1);
    mpf_change *change = S->trail + S->changes++;
    change->bound.end = 2 * player;
    change->previous = S->latest[player];
    change->serial = ++S->serials;
    change->level = S->level;
    change->needs = S->latest[player] = S->changes;
    set_domain(S, player, flows);
    mpf_intset_swap(&change->before, flows);
    flows->parts = 0;
done:
    return err;
}

mpf_error mpf_search_impose(mpf_search *S, const mpf_bound *b, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_intset *D = S->domain + b->end / 2;
    int below = b->end % 2 == 0;
    mpf_intset kept = {0};
    MPF_TRY(mpf_intset_set(&kept, D, ctx));
    mpf_intset_clip(&kept, below ? mpf_intset_min(D) : &b->value,
                    below ? &b->value : mpf_intset_max(D));
    MPF_TRY(mpf_search_replace(S, b->end / 2, &kept, ctx));
    mpf_bound *moved = &S->trail[S->changes - 1].bound;
    moved->end = b->end;
    fmpz_set(&moved->value, below ? mpf_intset_max(D) : mpf_intset_min(D));
done:
    mpf_intset_clear(&kept);
    return err;
}

void mpf_search_undo(mpf_search *S, slong mark)
{
    while (S->changes > mark) {
        mpf_change *change = S->trail + --S->changes;
        S->latest[change->bound.end / 2] = change->previous;
        set_domain(S, change->bound.end / 2, &change->before);
    }
    S->propagated = FLINT_MIN(S->propagated, S->changes);
}

void mpf_search_retreat(mpf_search *S, slong level)
{
    slong mark = S->changes;
    while (mark > 0 && S->trail[mark - 1].level > level)
        mark--;
    mpf_search_undo(S, mark);
    S->level = level;
}

static void count_step(mpf_search *S)
{
    S->steps += 1 + S->network.scanned / EDGES_PER_STEP;
    S->network.scanned %= EDGES_PER_STEP;
}

mpf_error mpf_search_repair(int *repaired, mpf_search *S, slong player, int explain,
                            mpf_context *ctx)
{
    count_step(S);
    mpf_worklist_empty(&S->blame);
    if (!mpf_problem_is_network(S->P))
        return mpf_tableau_repair(repaired, &S->blame, &S->matrix, ctx);
    mpf_error err = mpf_residual_repair(repaired, &S->network, player, ctx);
    if (err == MPF_OK && !*repaired && explain)
        mpf_residual_cut(&S->blame, &S->network);
    return err;
}

/* Takes the relaxation's flow, which lies in the sets, as the solution. */
static void accept(mpf_search *S)
{
    if (!mpf_problem_is_network(S->P))
        for (slong j = 0; j < S->P->players; j++)
            fmpz_set(S->solution + j, fmpq_numref(S->matrix.x + j));
    while (S->network.moved.count > 0) {
        slong j = mpf_worklist_pop(&S->network.moved);
        fmpz_set(S->solution + j, S->network.flow + j);
    }
}

/* After a failure: keeps a network's flow if it happens to lie in the sets, and otherwise goes back
 * to the solution. A tableau can be repaired from wherever it is. */
static void settle(mpf_search *S)
{
    mpf_residual *R = &S->network;
    while (R->stray.count > 0) {
        slong j = R->stray.item[R->stray.count - 1];
        if (!mpf_intset_contains(S->domain + j, R->flow + j))
            break;
        mpf_worklist_pop(&R->stray);
    }
    while (R->moved.count > 0) {
        slong j = mpf_worklist_pop(&R->moved);
        if (R->stray.count == 0) {
            fmpz_set(S->solution + j, R->flow + j);
        } else {
            fmpz_set(R->flow + j, S->solution + j);
            mpf_residual_update(R, j);
        }
    }
    mpf_worklist_empty(&R->stray);
}

static mpf_error start_network(int *feasible, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong n = S->P->players;
    fmpz *ends = NULL;
    MPF_NEW(ends, 2 * n);
    for (slong j = 0; j < n; j++) {
        fmpz_set(ends + j, mpf_intset_min(S->domain + j));
        fmpz_set(ends + n + j, mpf_intset_max(S->domain + j));
    }
    MPF_TRY(mpf_flow_feasible(feasible, S->solution, NULL, S->P, ends, ends + n, ctx));
    if (*feasible)
        MPF_TRY(mpf_residual_start(&S->network, S->P, S->domain, S->solution, ctx));
done:
    mpf_fmpz_free(ends, 2 * n);
    return err;
}

mpf_error mpf_search_start(mpf_search *S, int *feasible, const mpf_problem *P,
                           const mpf_intset *domain, const fmpz *hint, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong n = P->players;
    S->P = P;
    S->bump = 1;
    S->most_nogoods = MOST_NOGOODS;
    *feasible = 0;
    MPF_NEW(S->domain, n);
    MPF_NEW(S->solution, n);
    MPF_NEW(S->latest, n);
    MPF_NEW(S->activity, n);
    MPF_TRY(mpf_worklist_allocate(&S->blame, 2 * n, ctx));
    for (slong j = 0; j < n; j++) {
        if (domain[j].parts == 0)
            goto done;
        MPF_TRY(mpf_intset_set(S->domain + j, domain + j, ctx));
        int hinted = hint != NULL && mpf_intset_contains(domain + j, hint + j);
        fmpz_set(S->solution + j, hinted ? hint + j : mpf_intset_min(domain + j));
    }
    int relaxed = 0;
    if (mpf_problem_is_network(P)) {
        MPF_TRY(start_network(&relaxed, S, ctx));
    } else {
        MPF_TRY(mpf_tableau_start(&S->matrix, &relaxed, P, S->domain, S->solution, ctx));
        if (relaxed)
            MPF_TRY(mpf_search_repair(&relaxed, S, 0, 0, ctx));
    }
    if (relaxed)
        MPF_TRY(mpf_search_branch(&relaxed, S, ctx));
    if (relaxed)
        accept(S);
    *feasible = relaxed;
done:
    return err;
}

/* Imposes a bound that every solution is known to meet. */
static mpf_error conclude(mpf_search *S, const mpf_bound *b, mpf_context *ctx)
{
    return mpf_bound_holds(b, S->domain + b->end / 2) ? MPF_OK : mpf_search_impose(S, b, ctx);
}

/* Undoes the changes from `mark` on, but for what was proven without the first of them. */
static mpf_error withdraw(mpf_search *S, slong mark, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong end = S->changes;
    mpf_search_undo(S, mark);
    if (mpf_problem_is_network(S->P))
        settle(S);
    for (slong k = mark + 1; k < end; k++) /* the trail is rewritten behind k */
        if (S->trail[k].needs <= mark)
            MPF_TRY(conclude(S, &S->trail[k].bound, ctx));
done:
    return err;
}

mpf_error mpf_search_restrict(int *found, mpf_search *S, slong player, const mpf_intset *flows,
                              mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset narrowed = {0};
    mpf_bound edge = {0}; /* the farthest that a network's arc could get towards `flows` */
    slong mark = S->changes;
    int relaxed = 0;
    *found = 0;
    MPF_TRY(mpf_intset_intersect(&narrowed, S->domain + player, flows, ctx));
    if (narrowed.parts == 0)
        goto done;
    *found = mpf_intset_contains(&narrowed, S->solution + player);
    if (mpf_intset_equal(&narrowed, S->domain + player))
        goto done;
    edge.end = 2 * player + (fmpz_cmp(S->solution + player, mpf_intset_min(&narrowed)) > 0);
    MPF_TRY(mpf_search_replace(S, player, &narrowed, ctx));
    if (*found)
        goto done;
    MPF_TRY(mpf_search_repair(&relaxed, S, player, 0, ctx));
    if (relaxed)
        MPF_TRY(mpf_search_branch(found, S, ctx));
    if (*found) {
        accept(S);
        goto done;
    }
    int walled = !relaxed && mpf_problem_is_network(S->P);
    if (walled)
        fmpz_set(&edge.value, S->network.flow + player);
    MPF_TRY(withdraw(S, mark, ctx));
    if (walled)
        MPF_TRY(conclude(S, &edge, ctx));
done:
    mpf_intset_clear(&narrowed);
    fmpz_clear(&edge.value);
    return err;
}

mpf_error mpf_search_probe(int *found, mpf_search *S, slong player, const mpf_intset *flows,
                           mpf_context *ctx)
{
    slong mark = S->changes;
    *found = mpf_intset_contains(flows, S->solution + player);
    if (*found)
        return MPF_OK;
    mpf_error err = mpf_search_restrict(found, S, player, flows, ctx);
    if (*found)
        mpf_search_undo(S, mark);
    return err;
}

mpf_error mpf_search_stretch(mpf_intset *stretch, mpf_search *S, slong player, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz end[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        int walled = 0;
        if (mpf_problem_is_network(S->P)) {
            MPF_TRY(mpf_residual_stretch(&walled, &S->network, 2 * player + side, ctx));
            count_step(S);
            accept(S);
        }
        fmpz_set(end + side, S->solution + player);
        if (walled)
            MPF_TRY(conclude(S, &(mpf_bound){2 * player + side, end[side]}, ctx));
    }
    MPF_TRY(mpf_intset_set_range(stretch, end + 1, end, ctx));
done:
    fmpz_clear(end);
    fmpz_clear(end + 1);
    return err;
}
