/* Branching with conflict-directed backjumping. A failure is blamed on the decisions that moved the
 * ends in one cut or row, and the search jumps back to the last of them. Independent parts of a
 * problem are never blamed together, so their searches add up rather than multiply. */
#include "pareto/search.h"

enum {
    STRAYS_COMPARED = 64, /* of the latest, when choosing a player to branch on */
    LONG_STAIRCASE = 6    /* decisions on one player, after which a matrix is bisected instead */
};

/* "The player's flow is at most `split`", or "above it". */
struct mpf_decision {
    slong player;
    fmpz split;
    int above;
    int flipped;      /* the other side has failed already */
    slong mark;       /* of the trail, before the decision */
    slong overridden; /* the entry of `decided` that it replaced */
    slong *reason;    /* the earlier decisions that the other side's failure was blamed on */
    slong reasons, reason_alloc;
};

void mpf_search_clear_decisions(mpf_search *S)
{
    for (slong i = 0; i < S->decision_alloc; i++) {
        fmpz_clear(&S->decision[i].split);
        free(S->decision[i].reason);
    }
    free(S->decision);
}

static int choose_in_network(mpf_decision *d, mpf_search *S)
{
    mpf_worklist *stray = &S->network.stray;
    const fmpz *flow = S->network.flow;
    slong best = -1, compared = 0;
    for (slong k = stray->count - 1; k >= 0 && compared < STRAYS_COMPARED; k--) {
        slong j = stray->item[k];
        if (mpf_intset_contains(S->domain + j, flow + j)) {
            mpf_worklist_take(stray, k);
            continue;
        }
        compared++;
        if (best < 0 || S->activity[j] > S->activity[best])
            best = j;
    }
    if (best < 0)
        return 0;
    d->player = best;
    fmpz_set(&d->split, flow + best);
    return 1;
}

static slong decisions_on(const mpf_search *S, slong player)
{
    slong count = 0;
    for (slong end = 2 * player; end < 2 * player + 2; end++)
        for (slong k = S->decided[end]; k > 0; k = S->decision[k - 1].overridden)
            count++;
    return count;
}

static int choose_in_matrix(mpf_decision *d, const mpf_search *S)
{
    const fmpq *x = S->matrix.x;
    slong best = -1;
    for (slong j = 0; j < S->P->players; j++) {
        int fits = fmpz_is_one(fmpq_denref(x + j)) &&
                   mpf_intset_contains(S->domain + j, fmpq_numref(x + j));
        if (!fits && (best < 0 || S->activity[j] > S->activity[best]))
            best = j;
    }
    if (best < 0)
        return 0;
    d->player = best;
    fmpz_fdiv_q(&d->split, fmpq_numref(x + best), fmpq_denref(x + best));
    /* Rounding can creep along a thin polyhedron one unit at a time. Fixing the narrow players of
     * the row instead soon lets divisibility decide. */
    if (decisions_on(S, best) >= LONG_STAIRCASE) {
        d->player = mpf_tableau_narrowest(&S->matrix, best);
        fmpz_add(&d->split, mpf_intset_min(S->domain + d->player),
                 mpf_intset_max(S->domain + d->player));
        fmpz_fdiv_q_2exp(&d->split, &d->split, 1);
    }
    return 1;
}

/* Whether the side above the split is the one to try first: the nearer, across a gap. */
static int starts_above(const mpf_decision *d, const mpf_search *S)
{
    const mpf_intset *D = S->domain + d->player;
    slong i = mpf_intset_find(D, &d->split);
    int in_gap = fmpz_cmp(&d->split, &D->part[i].lo) < 0;
    fmpz_t middle = {0};
    fmpz_add(middle, in_gap ? &D->part[i - 1].hi : mpf_intset_min(D),
             in_gap ? &D->part[i].lo : mpf_intset_max(D));
    fmpz_submul_ui(middle, &d->split, 2);
    int above = fmpz_sgn(middle) < 0;
    fmpz_clear(middle);
    return above;
}

/* Applies the last decision, and repairs the relaxation. */
static mpf_error apply(int *repaired, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_decision *d = S->decision + S->decisions - 1;
    const mpf_intset *D = S->domain + d->player;
    slong *decided = S->decided + 2 * d->player + d->above;
    mpf_intset side = {0};
    fmpz_t next = {0};
    d->mark = S->changes;
    d->overridden = *decided;
    *decided = S->decisions;
    fmpz_add_ui(next, &d->split, 1);
    MPF_TRY(mpf_intset_set(&side, D, ctx));
    mpf_intset_clip(&side, d->above ? next : mpf_intset_min(D),
                    d->above ? mpf_intset_max(D) : &d->split);
    MPF_TRY(mpf_search_replace(S, d->player, &side, ctx));
    MPF_TRY(mpf_search_repair(repaired, S, d->player, ctx));
done:
    mpf_intset_clear(&side);
    fmpz_clear(next);
    return err;
}

static void withdraw(mpf_search *S, const mpf_decision *d)
{
    S->decided[2 * d->player + d->above] = d->overridden;
    mpf_search_undo(S, d->mark);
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

/* Withdraws decisions up to the last one to blame that has a side left, and turns that one over.
 * `culprit` has a flag per decision, all clear before and after. *exhausted if none is left. */
static mpf_error jump_back(int *exhausted, char *culprit, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong pending = 0;
    for (slong i = 0; i < S->blame.count; i++) {
        slong level = S->decided[S->blame.item[i]];
        if (level > 0) {
            culprit[level - 1] = 1;
            pending++;
        }
    }
    S->bump *= 1.05;
    for (; S->decisions > 0; S->decisions--) {
        slong top = S->decisions - 1;
        mpf_decision *d = S->decision + top;
        withdraw(S, d);
        if (!culprit[top])
            continue;
        culprit[top] = 0;
        pending--;
        raise_activity(S, d->player);
        if (d->flipped) {
            for (slong i = 0; i < d->reasons; i++) {
                pending += !culprit[d->reason[i]];
                culprit[d->reason[i]] = 1;
            }
            continue;
        }
        MPF_RESERVE(d->reason, d->reason_alloc, pending);
        d->reasons = 0;
        for (slong k = top - 1; d->reasons < pending; k--) {
            if (culprit[k])
                d->reason[d->reasons++] = k;
            culprit[k] = 0;
        }
        d->flipped = 1;
        d->above = !d->above;
        break;
    }
    *exhausted = S->decisions == 0;
done:
    return err;
}

mpf_error mpf_search_branch(int *found, mpf_search *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    char *culprit = NULL;
    slong culprit_alloc = 0;
    int exhausted = 0;
    *found = 0;
    while (!exhausted) {
        MPF_RESERVE(S->decision, S->decision_alloc, S->decisions + 1);
        mpf_decision *d = S->decision + S->decisions;
        *found = !(mpf_problem_is_network(S->P) ? choose_in_network(d, S) : choose_in_matrix(d, S));
        if (*found)
            break;
        MPF_TRY(mpf_poll(ctx));
        if (S->step_limit > 0 && S->steps > S->step_limit)
            MPF_FAIL(MPF_STOPPED, "The search ran out of steps.");
        mpf_progress(ctx, "searching: %ld steps", S->steps);
        d->above = starts_above(d, S);
        d->flipped = 0;
        S->decisions++;
        MPF_RESERVE(culprit, culprit_alloc, S->decisions);
        for (int repaired = 0; !repaired && !exhausted;) {
            MPF_TRY(apply(&repaired, S, ctx));
            if (!repaired)
                MPF_TRY(jump_back(&exhausted, culprit, S, ctx));
        }
    }
    while (S->decisions > 0)
        withdraw(S, S->decision + --S->decisions);
done:
    free(culprit);
    return err;
}
