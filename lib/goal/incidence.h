/* Networks that were given as matrices. */
#ifndef MPF_GOAL_INCIDENCE_H
#define MPF_GOAL_INCIDENCE_H

#include "model/problem.h"

/* Sets `view` to a problem with the players and flows of P, from which it borrows. It is a network
 * if P is one, or if changing the signs of rows leaves each column with at most one 1, one -1 and
 * nothing else, as in a transportation problem. Only mpf_view_clear may release it. */
mpf_error mpf_view_as_network(mpf_problem *view, const mpf_problem *P, mpf_context *ctx);
void mpf_view_clear(mpf_problem *view, const mpf_problem *P);

#endif
