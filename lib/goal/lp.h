/* The relaxation of a block as a linear program in GLPK, kept from box to box. It has a column for
 * each end of a stretch, whatever the stretch's length, and for flows inside one as the search
 * comes to need them. Use it within a step of mpf_glpk_run, on a block that fits mpf_cut_bits. */
#ifndef MPF_GOAL_LP_H
#define MPF_GOAL_LP_H

#include "base/glpk_guard.h"
#include "goal/anneal.h"
#include "goal/relaxation.h"

typedef struct {
    slong stretch, flow;
    int next; /* column of the same stretch, or 0 */
    int open; /* whether its flow is in the box */
} mpf_lp_column;

/* Zeroed, it can be cleared. */
typedef struct {
    glp_prob *glpk;
    mpf_relaxation *relaxation;
    mpf_lp_column *column; /* by GLPK's number */
    slong columns, column_alloc;
    int fixed_columns; /* the last one that is never dropped */
    int *head;         /* by stretch: its first column */
    slong *lo, *hi;    /* by player: the box as GLPK has it */
    slong cuts;        /* how many of the relaxation's are rows */
    slong shift;       /* GLPK's costs are the block's over 2^shift */
    int *index;        /* room for a row or column */
    double *value;
    slong index_alloc, value_alloc;
    mpf_annealer *annealer; /* gets its share of the time between pivots */
} mpf_lp;

mpf_error mpf_lp_init(mpf_lp *L, glp_prob *glpk, mpf_relaxation *R, mpf_annealer *A,
                      mpf_context *ctx);
void mpf_lp_clear(mpf_lp *L);

/* Solves the relaxation with all its cuts and evaluates the prices. Stops early once they prune.
 * *solved is 0 if GLPK could do neither. */
mpf_error mpf_lp_solve(int *solved, mpf_lp *L, const mpf_box *box, mpf_context *ctx);

/* GLPK's value of the last solution, and of the cost at which a box is pruned. */
double mpf_lp_value(const mpf_lp *L);
double mpf_lp_cutoff(const mpf_lp *L);

/* Estimates that value for another box, by a few pivots. Leaves the relaxation as it is. */
mpf_error mpf_lp_probe(double *value, mpf_lp *L, const mpf_box *box, mpf_context *ctx);

/* Drops the cuts that more than `patience` solutions in a row have not needed. */
void mpf_lp_drop_cuts(mpf_lp *L, int patience);

/* For lp.c and lp_model.c. Column 1 stands for the best flow so far, at a cost that prunes. It
 * meets every row by itself, so the program is never infeasible. */
enum { MPF_LP_FIRST_FLOW = 2 };

static inline int mpf_lp_cut_row(const mpf_lp *L, slong cut)
{
    return (int)(L->relaxation->block->rows + L->relaxation->block->players + cut + 1);
}

double mpf_lp_scaled(const mpf_lp *L, const fmpz_t cost);

/* Gives the flow a column unless it has one. */
mpf_error mpf_lp_need_column(mpf_lp *L, slong stretch, slong flow, mpf_context *ctx);

/* Brings GLPK's rows and bounds up to date. */
mpf_error mpf_lp_update(mpf_lp *L, const mpf_box *box, mpf_context *ctx);

#endif
