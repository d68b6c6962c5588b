/* A feasible flow, or a cut that rules one out (Hoffman's circulation theorem). */
#ifndef MPF_FLOW_FEASIBLE_H
#define MPF_FLOW_FEASIBLE_H

#include "model/problem.h"

/* Changes `flow`, which must lie within lower..upper, until it meets the supplies of the network P.
 * If none does, *feasible is 0, and `cut`, unless NULL, marks the nodes of a set whose net supply
 * the arcs across cannot carry out; that set is empty only if the supplies add up to less than 0.
 * Push-relabel with global relabelling: O(nodes^3). */
mpf_error mpf_flow_feasible(int *feasible, fmpz *flow, char *cut, const mpf_problem *P,
                            const fmpz *lower, const fmpz *upper, mpf_context *ctx);

#endif
