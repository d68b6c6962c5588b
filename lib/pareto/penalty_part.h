/* The penalty is a sum over the rows, so Algorithm 2 splits over the parts of the system after all:
 * to a part, the round of a player from elsewhere just asks for the least penalty. Each part is
 * solved by branch and bound on the vector of its rounds' costs, compared lexicographically. */
#ifndef MPF_PARETO_PENALTY_PART_H
#define MPF_PARETO_PENALTY_PART_H

#include "pareto/factor.h"
#include "pareto/penalty_row.h"

/* Gives `f` the first `room` best points of the part S, and multiplies R's count of ties. `table`
 * and `turn` have each basic player's row and round. On MPF_STOPPED, `f` has the best so far, if
 * any. */
mpf_error mpf_penalty_solve_part(mpf_factor *f, mpf_result *R, const mpf_system *S,
                                 const mpf_penalty_row *table, const slong *turn, slong room,
                                 mpf_context *ctx);

#endif
