/* Exact search for integer flows with each player's flow in a set of its own.
 *
 * A search always holds a solution. It is asked to narrow one player's set at a time, and repairs
 * that solution if it can. With intervals on a network this is plain augmentation; gaps in the sets
 * and general matrices make it NP-hard, and it then branches. After an error other than from a
 * wrong argument, `solution` is still good, but the search can only be cleared. */
#ifndef MPF_PARETO_SEARCH_H
#define MPF_PARETO_SEARCH_H

#include "flow/residual.h"
#include "pareto/tableau.h"

typedef struct {
    slong player;
    mpf_intset before;
} mpf_change;

typedef struct mpf_decision mpf_decision;

/* Zeroed, it is initialised. */
typedef struct {
    const mpf_problem *P;
    mpf_intset *domain; /* may lose flows that no solution has */
    fmpz *solution;

    mpf_residual network; /* one of these two holds the relaxation to intervals */
    mpf_tableau matrix;
    mpf_change *trail;
    slong changes, trail_alloc;
    mpf_decision *decision;
    slong decisions, decision_alloc;
    slong *decided;   /* per end of a set: the decision, from 1, that last moved it; or 0 */
    double *activity; /* per player: how much it has been to blame of late */
    double bump;
    mpf_worklist blame; /* ends of sets that together rule out a flow */
    slong steps;        /* repairs so far: a measure of work that does not depend on the machine */
    slong step_limit;   /* if positive, branching beyond it gives MPF_STOPPED */
} mpf_search;

void mpf_search_clear(mpf_search *S);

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
 * *exact is 0 and `count` is an upper bound. */
mpf_error mpf_search_count_flows(fmpz_t count, int *exact, mpf_search *S, slong player,
                                 mpf_context *ctx);

/* For search*.c only. */

/* Replaces the player's set by `flows`, which is not empty and is left empty. */
mpf_error mpf_search_replace(mpf_search *S, slong player, mpf_intset *flows, mpf_context *ctx);

/* Branches until the relaxation, which is feasible, gives a solution or proves that there is none.
 * Leaves the sets as they were, and S->solution too. */
mpf_error mpf_search_branch(int *found, mpf_search *S, mpf_context *ctx);

/* Repairs the relaxation after `player`'s set has narrowed; on failure S->blame says why, if a
 * decision is open. */
mpf_error mpf_search_repair(int *repaired, mpf_search *S, slong player, mpf_context *ctx);

/* Sets `stretch` to flows around the solution's that the player certainly has. On a network they
 * are those that it can reach while every arc stays in the interval that it is in. */
mpf_error mpf_search_stretch(mpf_intset *stretch, mpf_search *S, slong player, mpf_context *ctx);

void mpf_search_clear_decisions(mpf_search *S);

#endif
