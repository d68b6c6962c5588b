/* Choosing who is satisfied (Definition 3), and a basis to suit. */
#ifndef MPF_PARETO_CHOICE_H
#define MPF_PARETO_CHOICE_H

#include "pareto/basis.h"
#include "pareto/search.h"

/* Zeroed, it is initialised. */
typedef struct {
    const mpf_problem *P;
    mpf_intset *allowed;   /* per player: the flows of finite cost */
    mpf_intset *minimiser; /* D_j */
    mpf_intset *best;      /* the flows that satisfy the player; empty until asked for */
    mpf_search free;       /* over all feasible flows */
    mpf_search held;       /* over those that satisfy the chosen players */
    char *chosen;
} mpf_choice;

void mpf_choice_clear(mpf_choice *C);

/* Finds a feasible flow, which is C->free.solution; near `hint`, unless that is NULL. */
mpf_error mpf_choice_start(mpf_choice *C, int *feasible, const mpf_problem *P, const fmpz *hint,
                           mpf_context *ctx);

/* Makes sure of C->best[player]. */
mpf_error mpf_choice_find_best(mpf_choice *C, slong player, mpf_context *ctx);

/* Whether no feasible flow costs `player` less than `cost`. */
mpf_error mpf_choice_is_least(int *least, mpf_choice *C, slong player, const fmpq_t cost,
                              mpf_context *ctx);

/* Starts C->held anew at the feasible `flow`, which may be C->free.solution. With `keep`, chooses
 * the players whose C->best is known and holds their flow; otherwise nobody. */
mpf_error mpf_choice_hold(mpf_choice *C, const fmpz *flow, int keep, mpf_context *ctx);

/* Chooses more players until no other can be satisfied as well: those of `order` first, in turn. */
mpf_error mpf_choice_extend(mpf_choice *C, const slong *order, slong ordered, mpf_context *ctx);

/* Gives the other players in turn their least costs, so that C->held.solution is Pareto optimal. */
mpf_error mpf_choice_finish(mpf_choice *C, mpf_context *ctx);

/* A basis that holds as many as it can of the players that `flow` does not give their D_j.
 * *suits if it holds them all, so that the flow is a point of the paper's F. */
mpf_error mpf_choice_basis(mpf_basis *B, int *suits, const mpf_choice *C, const fmpz *flow,
                           mpf_context *ctx);

/* Looks, for a limited number of steps, for a basis whose F is not empty and a `flow` in that F.
 * `near` is a feasible flow that guides the search. */
mpf_error mpf_choice_find_suited(int *found, mpf_basis *B, fmpz *flow, const mpf_choice *C,
                                 const fmpz *near, mpf_context *ctx);

/* The default mode up to F: chooses a maximal set of players, by the priority `order`, and a basis.
 * Without an order, prefers a set for which the paper's F is not empty. */
mpf_error mpf_choice_make(mpf_choice *C, mpf_basis *B, const slong *order, slong ordered,
                          mpf_context *ctx);

#endif
