/* Judging a flow by Definitions 2 and 3 of Das Gupta and Pavel. */
#ifndef MPF_PARETO_CHECK_H
#define MPF_PARETO_CHECK_H

#include "model/problem.h"
#include "pareto/points.h"

typedef enum { MPF_FAULT_NONE, MPF_FAULT_BOUND, MPF_FAULT_FORBIDDEN, MPF_FAULT_BALANCE } mpf_fault;

/* Zeroed, it is initialised. A finding that a stop left open is -1. */
typedef struct {
    slong players;
    int stopped;
    int feasible, pareto, maximal;
    mpf_fault fault; /* why the flow is not feasible */
    slong where;     /* the player or, for MPF_FAULT_BALANCE, the row */
    fmpz amount;     /* the bound that is broken, or the row's A x */
    char *satisfied;
    /* No row, or a Pareto optimal flow that is feasible, dominates, or satisfies more players,
     * whichever the flow fails at first. */
    mpf_points better;
    fmpq *cost, *better_cost; /* of a feasible flow, and of the better one */
} mpf_verdict;

void mpf_verdict_clear(mpf_verdict *V);

/* Prepares P and judges x. */
mpf_error mpf_check(mpf_verdict *V, mpf_problem *P, const fmpz *x, mpf_context *ctx);

/* Whether a flow dominates the feasible flow x. If so, appends one that is Pareto optimal to
 * `better`, unless that is NULL. */
mpf_error mpf_flow_dominated(int *dominated, mpf_points *better, const mpf_problem *P,
                             const fmpz *x, mpf_context *ctx);

#endif
