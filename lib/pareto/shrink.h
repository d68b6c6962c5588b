/* Shorter generators for the same ideal. */
#ifndef MPF_PARETO_SHRINK_H
#define MPF_PARETO_SHRINK_H

#include "pareto/system.h"

/* Sets the zeroed T to a system with the variables and the points of S. Its domains are cut by
 * propagation, a fixed variable is in no row, a row that cannot be violated is gone, and the domain
 * of any other has lost the flows that it is seen not to reach.
 *
 * *blamed is -1, unless this shows that there is no point. It is then the player whose domain
 * could not be met, and T is of no use. */
mpf_error mpf_system_shrink(mpf_system *T, slong *blamed, const mpf_system *S, mpf_context *ctx);

/* Sets `reach` to a set that holds every value of d_i - h_i z on D, and mostly no others. */
mpf_error mpf_system_reach(mpf_intset *reach, const mpf_system *S, slong i, mpf_context *ctx);

/* The product of the sizes of the variables' domains, or cap + 1 if it is more than cap. */
slong mpf_system_grid_size(const mpf_system *S, slong cap);

/* The size of D, or cap + 1 if it is more than cap. */
slong mpf_intset_size_up_to(const mpf_intset *D, slong cap);

/* Writes the elements of D, ascending, to `values`, which has room for them. */
void mpf_intset_list(fmpz *values, const mpf_intset *D);

#endif
