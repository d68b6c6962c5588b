/* The points of a system, by depth-first search with bound propagation. A step is a node of the
 * search, which halves the range of a variable; listing N points takes at least 2 N - 2. */
#ifndef MPF_PARETO_LIST_H
#define MPF_PARETO_LIST_H

#include "pareto/points.h"
#include "pareto/system.h"

/* The most coordinates that a list of points may hold. */
enum { MPF_MAX_COORDINATES = 100000000 };

/* Appends the points of S, sorted, to the empty F of width S->variables. Gives up with
 * *complete = 0 after `max_steps` steps, or at a point beyond the first `max_points`. */
mpf_error mpf_points_by_search(mpf_points *F, int *complete, const mpf_system *S, slong max_points,
                               slong max_steps, mpf_context *ctx);

/* Whether `max_steps` steps show that S has no point. */
mpf_error mpf_search_refutes(int *empty, const mpf_system *S, slong max_steps, mpf_context *ctx);

/* Counts the points of S without listing them: parts that have become independent are counted
 * apart, and a variable that no row restricts any more at once. *complete is 0, and `count` of no
 * use, if `max_steps` steps were too few. */
mpf_error mpf_system_count(fmpz_t count, int *complete, const mpf_system *S, slong max_steps,
                           mpf_context *ctx);

#endif
