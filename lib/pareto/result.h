/* What is asked of the solver, and what it answers. */
#ifndef MPF_PARETO_RESULT_H
#define MPF_PARETO_RESULT_H

#include "pareto/algebra.h"
#include "pareto/basis.h"
#include "pareto/engine.h"
#include "pareto/goal.h"
#include "pareto/points.h"

/* The most entries that the rows of a result have in all; fewer rows are returned beyond it. */
enum { MPF_MAX_RESULT_ENTRIES = 20000000 };

typedef enum { MPF_GOAL_MAXIMAL, MPF_GOAL_MAXIMUM, MPF_GOAL_TOTAL } mpf_goal;

typedef enum {
    MPF_PENALTY_SQUARE,
    MPF_PENALTY_ABS,
    MPF_PENALTY_COST,
    MPF_PENALTY_TABLE
} mpf_penalty_kind;

/* p and the gamma_k of Section 5. */
typedef struct {
    mpf_penalty_kind kind;
    const mpf_cost *cost; /* p(q) for MPF_PENALTY_COST, and p(|q|) for MPF_PENALTY_TABLE */
    const fmpq *gamma;    /* per player, or else per basic player in ascending order */
    int gamma_per_player;
} mpf_penalty;

typedef struct {
    const slong *basis; /* the basic players; NULL to choose them */
    slong basics;
    const slong *order; /* the players that go first */
    slong ordered;
    mpf_goal goal;
    mpf_engine engine;
    const mpf_algebra *algebra; /* may be NULL with MPF_ENGINE_SEARCH */
    const mpf_penalty *penalty; /* may be NULL */
    slong maxpoints;            /* at least 1 */
} mpf_options;

typedef enum {
    MPF_OUTCOME_LIMIT,
    MPF_OUTCOME_PARETO,
    MPF_OUTCOME_EMPTY,
    MPF_OUTCOME_PENALIZED,
    MPF_OUTCOME_INFEASIBLE,
    MPF_OUTCOME_DOMINATED /* the best of the points given, but another flow dominates it */
} mpf_outcome;

typedef enum {
    MPF_WHY_FEASIBLE,
    MPF_WHY_UNBALANCED,   /* the supplies add up to cut_supply, not 0 */
    MPF_WHY_CUT,          /* cut_supply is more than cut_capacity */
    MPF_WHY_INCONSISTENT, /* the equations contradict each other */
    MPF_WHY_BOUNDS,       /* no integer solution of a general system lies within the bounds */
    MPF_WHY_FORBIDDEN     /* every flow within the bounds has an infinite cost */
} mpf_why;

/* Zeroed, it can be cleared. */
typedef struct {
    slong players;
    mpf_outcome outcome;
    mpf_points flows;
    fmpz npoints, ncandidates; /* -1 where not counted */
    fmpq *cost;                /* per player, for the first row */
    char *satisfied;           /* likewise; at a limit, only where that is proven */
    char *at_minimum;          /* likewise: whether it has its least cost within its bounds */
    mpf_basis basis;           /* of no players if none was reached */
    slong *order, rounds;      /* of Algorithm 2 */
    fmpz *size;                /* |X_i| per player; -1 where not counted */
    slong by_std, by_search;   /* how many parts each engine took */
    mpf_why why;
    char *cut; /* per node, with MPF_WHY_CUT */
    fmpz cut_supply, cut_capacity;
    fmpq penalty; /* the sum of gamma_k p(q_k) at the first row */
    fmpq bound;   /* of a goal: no flow satisfies more players, or costs less */
    int has_bound;
    int given_basis; /* the answer is the paper's for that basis, whatever the goal */
} mpf_result;

void mpf_result_clear(mpf_result *R);

/* Sizes a zeroed result, with outcome MPF_OUTCOME_LIMIT and nothing counted. */
mpf_error mpf_result_allocate(mpf_result *R, slong players, mpf_context *ctx);

/* How many rows the result may have. */
slong mpf_result_room(const mpf_result *R, const mpf_options *options);

/* Step 2 of Algorithm 2: sorts `count` players, those of options->order first, and the others by
 * descending `size`, ties to the higher-numbered. `rank` is from mpf_order_ranks. */
mpf_error mpf_order_sort(slong *players, slong count, const slong *rank, const fmpz *size,
                         mpf_context *ctx);

/* Each player's place in options->order, or options->ordered. Release it with free. */
mpf_error mpf_order_ranks(slong **rank, slong players, const mpf_options *options,
                          mpf_context *ctx);

#endif
