/* The cheapest mixture of a pool's columns whose images cancel, by GLPK. It only proposes prices
 * and columns. It sees reduced costs, which are small even where the costs are not. */
#ifndef MPF_GRAVER_MASTER_H
#define MPF_GRAVER_MASTER_H

#include "base/glpk_guard.h"
#include "graver/pool.h"

/* Zeroed, it is initialised. */
typedef struct {
    mpf_glpk glpk;
    mpf_pool *pool;
    double reach;   /* no price moves by more than so many grains at once */
    int solved;     /* whether GLPK found an optimum, which the next two describe */
    int restrained; /* whether the reach held a price back, so that the images do not cancel */
    double *weight; /* of each column */
    slong columns, weight_alloc;
    int *row;   /* by block: GLPK's row that sums its weights, or 0 */
    int *index; /* room for a column */
    double *value;
} mpf_master;

void mpf_master_clear(mpf_master *L);

mpf_error mpf_master_allocate(mpf_master *L, mpf_pool *P, mpf_context *ctx);

/* Solves for the pool's columns and box as they now are, and moves the pool's prices. */
mpf_error mpf_master_solve(mpf_master *L, mpf_context *ctx);

#endif
