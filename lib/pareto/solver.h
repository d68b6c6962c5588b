/* The state of one run of mpf_solve. Private to lib/pareto/solve*.c. */
#ifndef MPF_PARETO_SOLVER_H
#define MPF_PARETO_SOLVER_H

#include "pareto/choice.h"
#include "pareto/result.h"

typedef struct {
    mpf_result *R;
    mpf_problem *P;
    const mpf_options *options;
    mpf_context *ctx;
    mpf_choice choice;
    int feasible;     /* once the choice has started */
    mpf_search paper; /* over the F of a given basis */
    mpf_intset *domain;
    char *contends;
    fmpz *flow; /* a goal's best */
    int has_flow;
} mpf_solver;

/* Algorithm 2 for the players in s->contends, as mpf_select, and the outcome if it finds flows. */
mpf_error mpf_solver_select(mpf_solver *s, mpf_search *search, const mpf_intset *domain);

/* Solves a problem that s->choice has found to be feasible. */
mpf_error mpf_solver_reach_goal(mpf_solver *s);

#endif
