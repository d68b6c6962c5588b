/* The changes to a search's sets, and why each was made. Private to lib/pareto/search*.c. */
#ifndef MPF_PARETO_SEARCH_TRAIL_H
#define MPF_PARETO_SEARCH_TRAIL_H

#include "pareto/search.h"

struct mpf_change {
    mpf_bound bound; /* the end that it moved, and where to; of a caller's change, just an end */
    mpf_intset before;
    slong previous;     /* what S->latest had for the player */
    slong serial;       /* no other change of this search has it */
    slong level;        /* the decisions that were open */
    slong needs;        /* how many changes the player's set rests on, leaving aside decisions */
    mpf_nogood *reason; /* that forced it, through its first bound; NULL for a decision */
    int blamed;         /* only while a conflict is analysed */
};

/* Replaces the player's set by `flows`, which is not empty and is left empty. */
mpf_error mpf_search_replace(mpf_search *S, slong player, mpf_intset *flows, mpf_context *ctx);

/* Narrows a set to a bound that neither holds nor fails. */
mpf_error mpf_search_impose(mpf_search *S, const mpf_bound *b, mpf_context *ctx);

/* Repairs the relaxation after `player`'s set has narrowed. With `explain`, a failure leaves in
 * S->blame the ends that caused it. */
mpf_error mpf_search_repair(int *repaired, mpf_search *S, slong player, int explain,
                            mpf_context *ctx);

/* Takes back all that followed from decisions beyond the first `level`. */
void mpf_search_retreat(mpf_search *S, slong level);

static inline slong mpf_search_needs(const mpf_search *S, slong player)
{
    return S->latest[player] > 0 ? S->trail[S->latest[player] - 1].needs : 0;
}

/* Whether the changes that g was learnt under still stand. */
static inline int mpf_search_supports(const mpf_search *S, const mpf_nogood *g)
{
    return g->needs == 0 || (g->needs <= S->changes && S->trail[g->needs - 1].serial == g->serial);
}

/* Takes `decision`, unless it is NULL, and narrows the sets by the nogoods. Each conflict is learnt
 * from, and takes decisions back. In the end the relaxation is feasible, or else *open is 0 and
 * there is no solution. */
mpf_error mpf_search_deduce(int *open, mpf_search *S, const mpf_bound *decision, mpf_context *ctx);

/* Branches until the relaxation, which is feasible, gives a solution, proves that there is none, or
 * the steps are spent. Leaves S->solution, and narrows the sets only by what it has proven. */
mpf_error mpf_search_branch(int *found, mpf_search *S, mpf_context *ctx);

#endif
