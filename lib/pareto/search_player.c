/* What one player can get from a search: its extreme flows, its least cost, and how many flows. */
#include "pareto/search.h"

/* How many separate stretches of flows are visited before counting gives up. */
enum { MAX_STRETCHES = 2000 };

static mpf_error probe_range(int *found, mpf_search *S, slong player, const fmpz_t a,
                             const fmpz_t b, mpf_context *ctx)
{
    int ascending = fmpz_cmp(a, b) <= 0;
    mpf_interval borrowed = {ascending ? *a : *b, ascending ? *b : *a};
    const mpf_intset range = {.part = &borrowed, .parts = 1};
    return mpf_search_probe(found, S, player, &range, ctx);
}

mpf_error mpf_search_extreme(int *found, mpf_search *S, slong player, const fmpz_t lo,
                             const fmpz_t hi, int direction, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset open = {0}; /* the flows that are neither ruled out nor bettered */
    fmpz_t best = {0}, far = {0}, split = {0};
    *found = 0;
    MPF_TRY(mpf_intset_set_range(&open, lo, hi, ctx));
    /* The far end first, twice: on a network, failing there shows how far one can get. */
    for (int round = 0;; round++) {
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(mpf_intset_intersect(&open, &open, S->domain + player, ctx));
        if (mpf_intset_contains(&open, S->solution + player)) {
            *found = 1;
            fmpz_set(best, S->solution + player);
            fmpz_add_si(split, best, direction);
            mpf_intset_clip(&open, direction > 0 ? split : lo, direction > 0 ? hi : split);
        }
        if (open.parts == 0)
            break;
        fmpz_set(far, direction > 0 ? mpf_intset_max(&open) : mpf_intset_min(&open));
        fmpz_set(split, far);
        if (round >= 2) {
            fmpz_add(split, mpf_intset_min(&open), mpf_intset_max(&open));
            (direction > 0 ? fmpz_cdiv_q_2exp : fmpz_fdiv_q_2exp)(split, split, 1);
        }
        int reached = 0;
        MPF_TRY(probe_range(&reached, S, player, split, far, ctx));
        if (!reached) {
            fmpz_sub_si(split, split, direction);
            mpf_intset_clip(&open, direction > 0 ? lo : split, direction > 0 ? split : hi);
        }
    }
    if (*found) /* a failed probe may have moved the solution on */
        MPF_TRY(probe_range(found, S, player, best, best, ctx));
done:
    mpf_intset_clear(&open);
    fmpz_clear(best);
    fmpz_clear(far);
    fmpz_clear(split);
    return err;
}

/* Moves to the cheapest solution within the monotone piece of the cost that holds `flow`, if there
 * is one, and takes that piece out of `open`. */
static mpf_error search_piece(mpf_intset *open, mpf_search *S, slong player, const fmpz_t flow,
                              mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_piece *p = mpf_curve_piece(S->P->curve + player, flow);
    mpf_intset part = {0};
    int found = 0;
    MPF_TRY(mpf_intset_set(&part, open, ctx));
    mpf_intset_clip(&part, &p->lo, &p->hi);
    if (p->direction != 0)
        MPF_TRY(mpf_search_extreme(&found, S, player, mpf_intset_min(&part), mpf_intset_max(&part),
                                   -p->direction, ctx));
    else
        MPF_TRY(mpf_search_probe(&found, S, player, &part, ctx));
    MPF_TRY(mpf_intset_subtract(open, open, &part, ctx));
done:
    mpf_intset_clear(&part);
    return err;
}

mpf_error mpf_search_cheapest(mpf_intset *best, mpf_search *S, slong player, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_curve *C = S->P->curve + player;
    mpf_intset open = {0}; /* the flows that might still be cheaper than `least` */
    fmpq_t least, cost;
    fmpq_init(least);
    fmpq_init(cost);
    mpf_value_set_inf(least);
    MPF_TRY(mpf_intset_set(&open, S->domain + player, ctx));
    for (;;) {
        MPF_TRY(mpf_poll(ctx));
        mpf_curve_evaluate(cost, C, S->solution + player);
        if (mpf_value_cmp(cost, least) < 0) {
            fmpq_swap(least, cost);
            MPF_TRY(mpf_curve_below(&open, C, &open, least, 1, ctx));
        }
        MPF_TRY(mpf_intset_intersect(&open, &open, S->domain + player, ctx));
        if (open.parts == 0)
            break;
        MPF_TRY(mpf_curve_minimisers(best, C, &open, ctx));
        if (best->parts == 1) {
            MPF_TRY(search_piece(&open, S, player, mpf_intset_min(best), ctx));
            continue;
        }
        int found = 0; /* all tied flows at once; if they fail, the rest of one piece as well */
        MPF_TRY(mpf_search_probe(&found, S, player, best, ctx));
        if (!found) {
            MPF_TRY(search_piece(&open, S, player, mpf_intset_min(best), ctx));
            MPF_TRY(mpf_intset_subtract(&open, &open, best, ctx));
        }
    }
    /* No solution has a cheaper flow, so any that the set still holds are left out. */
    MPF_TRY(mpf_curve_below(best, C, S->domain + player, least, 0, ctx));
    MPF_TRY(mpf_curve_below(&open, C, best, least, 1, ctx));
    MPF_TRY(mpf_intset_subtract(best, best, &open, ctx));
    int found = 0;
    MPF_TRY(mpf_search_probe(&found, S, player, best, ctx));
done:
    mpf_intset_clear(&open);
    fmpq_clear(least);
    fmpq_clear(cost);
    return err;
}

mpf_error mpf_search_keep_cheapest(mpf_search *S, slong player, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset best = {0};
    int found = 0;
    MPF_TRY(mpf_search_cheapest(&best, S, player, ctx));
    MPF_TRY(mpf_search_restrict(&found, S, player, &best, ctx));
done:
    mpf_intset_clear(&best);
    return err;
}

mpf_error mpf_search_undercut(int *found, mpf_search *S, slong player, const fmpq_t cost,
                              mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset cheaper = {0};
    *found = 0;
    MPF_TRY(mpf_poll(ctx));
    MPF_TRY(mpf_curve_below(&cheaper, S->P->curve + player, S->domain + player, cost, 1, ctx));
    /* One interval at a time, so that a network without gaps never has to branch. */
    for (slong i = 0; i < cheaper.parts && !*found; i++)
        MPF_TRY(probe_range(found, S, player, &cheaper.part[i].lo, &cheaper.part[i].hi, ctx));
done:
    mpf_intset_clear(&cheaper);
    return err;
}

mpf_error mpf_search_count_flows(fmpz_t count, int *exact, mpf_search *S, slong player,
                                 mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset open = {0}, stretch = {0};
    fmpz_t size = {0};
    fmpz_zero(count);
    MPF_TRY(mpf_intset_set(&open, S->domain + player, ctx));
    for (slong round = 0; open.parts > 0 && round < MAX_STRETCHES; round++) {
        MPF_TRY(mpf_poll(ctx));
        int found = mpf_intset_contains(&open, S->solution + player);
        if (!found) {
            MPF_TRY(mpf_intset_set_range(&stretch, &open.part[0].lo, &open.part[0].hi, ctx));
            MPF_TRY(mpf_search_probe(&found, S, player, &stretch, ctx));
        }
        if (mpf_search_spent(S))
            break;
        if (found) {
            MPF_TRY(mpf_search_stretch(&stretch, S, player, ctx));
            MPF_TRY(mpf_intset_intersect(&stretch, &stretch, &open, ctx));
            mpf_intset_size(size, &stretch);
            fmpz_add(count, count, size);
        }
        MPF_TRY(mpf_intset_subtract(&open, &open, &stretch, ctx));
        MPF_TRY(mpf_intset_intersect(&open, &open, S->domain + player, ctx));
    }
    *exact = open.parts == 0;
    mpf_intset_size(size, &open);
    fmpz_add(count, count, size);
done:
    mpf_intset_clear(&open);
    mpf_intset_clear(&stretch);
    fmpz_clear(size);
    return err;
}
