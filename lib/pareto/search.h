/* Exact search for integer flows with each player's flow in a set of its own.
 *
 * A search always holds a solution. It is asked to narrow one player's set at a time, and repairs
 * that solution if it can. With intervals on a network this is plain augmentation; gaps in the sets
 * and general matrices make it NP-hard, and it then branches. After an error other than from a
 * wrong argument, `solution` is still good, but the search can only be cleared. */
#ifndef MPF_PARETO_SEARCH_H
#define MPF_PARETO_SEARCH_H

#include "flow/residual.h"
#include "pareto/nogoods.h"
#include "pareto/tableau.h"

typedef struct mpf_change mpf_change;

/* Zeroed, it is initialised. */
typedef struct {
    const mpf_problem *P;
    mpf_intset *domain; /* may lose flows that no solution has */
    fmpz *solution;

    mpf_residual network; /* one of these two holds the relaxation to intervals */
    mpf_tableau matrix;
    mpf_change *trail;
    slong changes, trail_alloc, serials;
    slong *latest; /* per player: its last change, counted from 1; or 0 */
    slong level;   /* decisions that are open */
    mpf_nogoods learnt;
    slong most_nogoods; /* beyond it, half are forgotten */
    slong propagated;   /* changes that the nogoods have seen */
    slong conflicts;
    double *activity; /* per player: how much it has been to blame of late */
    double bump;
    mpf_worklist blame; /* ends of sets that together rule out a flow */
    slong steps;        /* a measure of the work so far that does not depend on the machine */
    slong step_limit;   /* see mpf_search_spent; 0 for none */
} mpf_search;

void mpf_search_clear(mpf_search *S);

/* Whether the steps are beyond their limit. The search then no longer branches: it stays sound, but
 * not finding a solution proves nothing. */
static inline int mpf_search_spent(const mpf_search *S)
{
    return S->step_limit > 0 && S->steps > S->step_limit;
}

/* Starts a search over a copy of `domain`, as near to `hint` as is convenient, which may be NULL.
 * If *feasible comes out 0, the search can only be cleared. */
mpf_error mpf_search_start(mpf_search *S, int *feasible, const mpf_problem *P,
                           const mpf_intset *domain, const fmpz *hint, mpf_context *ctx);

/* Looks for a solution in which `player` has a flow in `flows`, and moves to it. */
mpf_error mpf_search_probe(int *found, mpf_search *S, slong player, const mpf_intset *flows,
                           mpf_context *ctx);

/* Likewise, and if there is one, narrows the player's set to `flows`. */
mpf_error mpf_search_restrict(int *found, mpf_search *S, slong player, const mpf_intset *flows,
                              mpf_context *ctx);

/* Gives the sets back as they were when S->changes was `mark`. The solution stays. */
void mpf_search_undo(mpf_search *S, slong mark);

/* Moves to a solution with the least (direction -1) or greatest (1) flow for `player` among those
 * with a flow in lo..hi, if there is one. Neither end may point into the search. */
mpf_error mpf_search_extreme(int *found, mpf_search *S, slong player, const fmpz_t lo,
                             const fmpz_t hi, int direction, mpf_context *ctx);

/* Moves to a solution that costs `player` least, and sets `best` to its flows of that cost. */
mpf_error mpf_search_cheapest(mpf_intset *best, mpf_search *S, slong player, mpf_context *ctx);

/* mpf_search_cheapest, and narrows the player's set to those flows: a round of Algorithm 2. */
mpf_error mpf_search_keep_cheapest(mpf_search *S, slong player, mpf_context *ctx);

/* Whether some solution costs `player` less than `cost`; the search moves to it. */
mpf_error mpf_search_undercut(int *found, mpf_search *S, slong player, const fmpq_t cost,
                              mpf_context *ctx);

/* |X_i|: how many flows `player` has over all solutions. If they are too scattered to count,
 * or the steps are spent, *exact is 0 and `count` is an upper bound. */
mpf_error mpf_search_count_flows(fmpz_t count, int *exact, mpf_search *S, slong player,
                                 mpf_context *ctx);

/* Sets `stretch` to flows around the solution's that the player certainly has. On a network they
 * are those that it can reach while every arc stays in the interval that it is in. */
mpf_error mpf_search_stretch(mpf_intset *stretch, mpf_search *S, slong player, mpf_context *ctx);

#endif
