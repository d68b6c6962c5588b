/* Learning from conflicts, after Ohrimenko, Stuckey and Codish, "Propagation via lazy clause
 * generation". A failed repair is explained by the ends across one cut, or in one row. They are
 * traced back to the first unique implication point, and kept as a nogood. */
#include "pareto/search_trail.h"

/* The changes that are to blame for a conflict. */
typedef struct {
    slong *change; /* each has `blamed` set, unless it has been traced back */
    slong count, alloc;
    slong needs;
    mpf_nogood *broken; /* the nogood whose bounds all hold; NULL if a repair failed */
    int raised;
} conflict;

static const fmpz *end_of(const mpf_intset *D, slong end)
{
    return end & 1 ? mpf_intset_min(D) : mpf_intset_max(D);
}

static void raise_activity(mpf_search *S, slong player)
{
    S->activity[player] += S->bump;
    if (S->activity[player] < 1e100)
        return;
    for (slong j = 0; j < S->P->players; j++)
        S->activity[j] *= 1e-100;
    S->bump *= 1e-100;
}

/* Blames change k, counted from 1, unless it follows from no decision. */
static mpf_error blame(conflict *c, mpf_search *S, slong player, slong k, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    c->needs = FLINT_MAX(c->needs, mpf_search_needs(S, player));
    if (k == 0 || S->trail[k - 1].level == 0 || S->trail[k - 1].blamed)
        return MPF_OK;
    MPF_RESERVE(c->change, c->alloc, c->count + 1);
    c->change[c->count++] = k - 1;
    S->trail[k - 1].blamed = 1;
    raise_activity(S, player);
done:
    return err;
}

/* The change, from 1, that made b hold; or else 0, or one that follows from no decision. */
static slong cause_of(const mpf_search *S, const mpf_bound *b)
{
    slong k = S->latest[b->end / 2];
    while (k > 0 && S->trail[k - 1].level > 0 && mpf_bound_holds(b, &S->trail[k - 1].before))
        k = S->trail[k - 1].previous;
    return k;
}

/* Blames what made the bounds of g hold, from number `first` on. */
static mpf_error blame_nogood(conflict *c, mpf_search *S, mpf_nogood *g, slong first,
                              mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    g->used = S->conflicts;
    c->needs = FLINT_MAX(c->needs, g->needs);
    for (const mpf_bound *b = g->bound + first; b < g->bound + g->size; b++)
        MPF_TRY(blame(c, S, b->end / 2, cause_of(S, b), ctx));
done:
    return err;
}

/* Blames the ends in S->blame. A cut that is short by several units does without the changes that
 * took less than that from it. */
static mpf_error blame_repair(conflict *c, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_bound *last = &S->trail[S->changes - 1].bound;
    fmpz_t shortfall = {0}, taken = {0};
    if (mpf_problem_is_network(S->P))
        fmpz_sub(shortfall, S->network.flow + last->end / 2, &last->value);
    fmpz_abs(shortfall, shortfall);
    for (slong i = 0; i < S->blame.count; i++) {
        slong end = S->blame.item[i], k = S->latest[end / 2];
        for (; k > 0 && S->trail[k - 1].level > 0; k = S->trail[k - 1].previous) {
            const mpf_change *change = S->trail + k - 1;
            if (change->bound.end != end)
                continue;
            fmpz_sub(taken, end_of(&change->before, end), &change->bound.value);
            fmpz_abs(taken, taken);
            if (fmpz_cmp(taken, shortfall) >= 0)
                break;
            fmpz_sub(shortfall, shortfall, taken);
        }
        MPF_TRY(blame(c, S, end / 2, k, ctx));
    }
done:
    fmpz_clear(shortfall);
    fmpz_clear(taken);
    return err;
}

/* Replaces the blamed changes of the highest level by their causes, until only one is left. */
static mpf_error trace_back(conflict *c, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong k = 0, counted = 0, pending = 0;
    for (slong i = 0; i < c->count; i++)
        k = FLINT_MAX(k, c->change[i]);
    for (slong level = S->trail[k].level;; k--) {
        for (; counted < c->count; counted++)
            pending += S->trail[c->change[counted]].level == level;
        if (!S->trail[k].blamed)
            continue;
        if (--pending == 0)
            break;
        S->trail[k].blamed = 0;
        MPF_TRY(blame_nogood(c, S, S->trail[k].reason, 1, ctx));
    }
done:
    return err;
}

static int compare_latest_first(const void *left, const void *right)
{
    slong a = *(const slong *)left, b = *(const slong *)right;
    return (a < b) - (a > b);
}

/* Whether all that forced a change is blamed too; if so, notes what that rests on. */
static int is_implied(conflict *c, const mpf_search *S, const mpf_change *change)
{
    const mpf_nogood *g = change->reason;
    if (g == NULL)
        return 0;
    slong needs = g->needs;
    for (const mpf_bound *b = g->bound + 1; b < g->bound + g->size; b++) {
        slong k = cause_of(S, b);
        if (k > 0 && S->trail[k - 1].level > 0 && !S->trail[k - 1].blamed)
            return 0;
        needs = FLINT_MAX(needs, mpf_search_needs(S, b->end / 2));
    }
    c->needs = FLINT_MAX(c->needs, needs);
    return 1;
}

/* Leaves in c, latest first and no longer flagged, the blamed changes that no others imply. */
static void minimise(conflict *c, mpf_search *S)
{
    slong kept = 0;
    qsort(c->change, (size_t)c->count, sizeof *c->change, compare_latest_first);
    mpf_worklist_empty(&S->blame);
    for (slong i = 0; i < c->count; i++) {
        mpf_change *change = S->trail + c->change[i];
        if (change->blamed && !S->blame.listed[change->bound.end] &&
            (kept == 0 || !is_implied(c, S, change))) {
            c->change[kept++] = c->change[i];
            mpf_worklist_add(&S->blame, change->bound.end);
        }
        change->blamed = 0;
    }
    c->count = kept;
}

/* Narrows a set, as a decision or as forced by `reason`, and raises a conflict if that fails. */
static mpf_error narrow(conflict *c, mpf_search *S, const mpf_bound *b, mpf_nogood *reason,
                        mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong needs = mpf_search_needs(S, b->end / 2);
    for (slong k = 0; S->level == 0 && reason != NULL && k < reason->size; k++)
        needs = FLINT_MAX(FLINT_MAX(needs, reason->needs),
                          mpf_search_needs(S, reason->bound[k].end / 2));
    MPF_TRY(mpf_search_impose(S, b, ctx));
    S->trail[S->changes - 1].needs = needs;
    S->trail[S->changes - 1].reason = reason;
    int repaired = 0;
    MPF_TRY(mpf_search_repair(&repaired, S, b->end / 2, S->level > 0, ctx));
    c->raised = !repaired;
    c->broken = NULL;
done:
    return err;
}

/* All bounds of g hold but the first, which therefore must fail. */
static mpf_error force(conflict *c, mpf_search *S, mpf_nogood *g, mpf_context *ctx)
{
    mpf_bound opposite = {0};
    mpf_bound_negate(&opposite, g->bound);
    mpf_error err = narrow(c, S, &opposite, g, ctx);
    fmpz_clear(&opposite.value);
    return err;
}

/* Turns a conflict into a nogood, goes back to where that forces something, and applies it. */
static mpf_error learn(int *open, conflict *c, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_nogood *g = NULL;
    c->count = c->needs = 0;
    S->conflicts++;
    S->bump *= 1.05;
    if (S->level > 0)
        MPF_TRY(c->broken != NULL ? blame_nogood(c, S, c->broken, 0, ctx)
                                  : blame_repair(c, S, ctx));
    *open = c->count > 0;
    if (!*open)
        return MPF_OK;
    MPF_TRY(trace_back(c, S, ctx));
    minimise(c, S);
    MPF_TRY(mpf_nogoods_add(&g, &S->learnt, c->count, 2 * S->P->players, ctx));
    g->needs = c->needs;
    g->serial = c->needs > 0 ? S->trail[c->needs - 1].serial : 0;
    g->used = S->conflicts;
    for (slong i = 0; i < c->count; i++) {
        const mpf_change *change = S->trail + c->change[i];
        g->bound[i].end = change->bound.end;
        fmpz_set(&g->bound[i].value, &change->bound.value);
        g->levels += i == 0 || change->level != S->trail[c->change[i - 1]].level;
    }
    for (slong k = 0; k < 2 && g->size > 1; k++)
        MPF_TRY(mpf_nogoods_watch(&S->learnt, g, k, ctx));
    mpf_search_retreat(S, g->size > 1 ? S->trail[c->change[1]].level : 0);
    MPF_TRY(force(c, S, g, ctx));
done:
    return err;
}

static int holds(const mpf_search *S, const mpf_bound *b)
{
    return mpf_bound_holds(b, S->domain + b->end / 2);
}

static void swap_bounds(mpf_nogood *g, slong i, slong k)
{
    mpf_bound held = g->bound[i];
    g->bound[i] = g->bound[k];
    g->bound[k] = held;
}

/* Looks at a nogood that is watched at `end`, which has moved. *stays if it is to be watched there
 * still. */
static mpf_error visit(int *stays, conflict *c, mpf_search *S, mpf_nogood *g, slong end,
                       mpf_context *ctx)
{
    slong watched = g->bound[0].end != end;
    *stays = mpf_search_supports(S, g);
    if (!*stays || !holds(S, g->bound + watched))
        return MPF_OK;
    swap_bounds(g, watched, 1);
    if (mpf_bound_fails(g->bound, S->domain + g->bound[0].end / 2))
        return MPF_OK;
    for (slong k = 2; k < g->size; k++) {
        if (!holds(S, g->bound + k)) {
            swap_bounds(g, 1, k);
            *stays = 0;
            return mpf_nogoods_watch(&S->learnt, g, 1, ctx);
        }
    }
    if (!holds(S, g->bound))
        return force(c, S, g, ctx);
    c->raised = 1;
    c->broken = g;
    return MPF_OK;
}

/* Applies the nogoods to the changes that they have not seen, up to the first conflict. */
static mpf_error propagate(conflict *c, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (; S->propagated < S->changes && S->learnt.watching != NULL; S->propagated++) {
        slong moved = S->trail[S->propagated].bound.end;
        slong ends = S->trail[S->propagated].level > 0 ? 1 : 2;
        for (slong end = moved; ends-- > 0; end ^= 1) {
            mpf_nogood_list *list = S->learnt.watching + end;
            for (slong i = list->count - 1; i >= 0; i--) {
                int stays = 1;
                MPF_TRY(visit(&stays, c, S, list->item[i], end, ctx));
                if (!stays)
                    list->item[i] = list->item[--list->count];
                if (c->raised)
                    return MPF_OK;
            }
        }
    }
    S->propagated = S->changes;
done:
    return err;
}

mpf_error mpf_search_deduce(int *open, mpf_search *S, const mpf_bound *decision, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    conflict c = {0};
    *open = 1;
    if (decision != NULL) {
        S->level++;
        MPF_TRY(narrow(&c, S, decision, NULL, ctx));
    }
    while (*open && (c.raised || S->propagated < S->changes))
        MPF_TRY(c.raised ? learn(open, &c, S, ctx) : propagate(&c, S, ctx));
done:
    free(c.change);
    return err;
}
