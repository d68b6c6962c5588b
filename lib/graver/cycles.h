/* The Graver basis of a network's incidence matrix: its cycles, whatever the directions of their
 * arcs. Listing them is far quicker than 4ti2, and soon shows whether there are too many. */
#ifndef MPF_GRAVER_CYCLES_H
#define MPF_GRAVER_CYCLES_H

#include "graver/matrix.h"

/* The most cycles times arcs. */
enum { MPF_MAX_CYCLE_ENTRIES = 4000000 };

/* Sets *network to whether no column of A has more than one 1 and one -1, and nothing else, leaving
 * aside those that a row with a single entry holds at 0. If so, sets G as mpf_graver_basis would.
 */
mpf_error mpf_graver_cycles(mpf_matrix *G, int *network, const mpf_matrix *A, mpf_context *ctx);

#endif
