/* What a search has learnt: sets of bounds on the flows that cannot all hold. Each is watched at
 * its first two bounds, as clauses are in a SAT solver. */
#ifndef MPF_PARETO_NOGOODS_H
#define MPF_PARETO_NOGOODS_H

#include "base/intset.h"

/* With end 2j, "player j's flow is at most `value`"; with end 2j + 1, "at least". */
typedef struct {
    slong end;
    fmpz value;
} mpf_bound;

/* Whether all of D, which is not empty, lies within the bound. */
static inline int mpf_bound_holds(const mpf_bound *b, const mpf_intset *D)
{
    return b->end & 1 ? fmpz_cmp(mpf_intset_min(D), &b->value) >= 0
                      : fmpz_cmp(mpf_intset_max(D), &b->value) <= 0;
}

/* Whether none of it does. */
static inline int mpf_bound_fails(const mpf_bound *b, const mpf_intset *D)
{
    return b->end & 1 ? fmpz_cmp(mpf_intset_max(D), &b->value) < 0
                      : fmpz_cmp(mpf_intset_min(D), &b->value) > 0;
}

/* Sets `opposite` to the bound that holds just when b fails. */
void mpf_bound_negate(mpf_bound *opposite, const mpf_bound *b);

typedef struct {
    slong needs;  /* it is true while this many of the search's changes stand */
    slong serial; /* of the last of those */
    slong levels; /* how many decisions it tied together; the fewer, the more it is worth */
    slong used;   /* the number of the last conflict that it had a part in */
    slong size;
    mpf_bound bound[]; /* on distinct ends */
} mpf_nogood;

typedef struct {
    mpf_nogood **item;
    slong count, alloc;
} mpf_nogood_list;

/* Zeroed, it is initialised. */
typedef struct {
    mpf_nogood_list all;
    mpf_nogood_list *watching; /* per end; NULL until the first nogood */
    slong ends;
} mpf_nogoods;

void mpf_nogoods_clear(mpf_nogoods *N);

/* Adds a zeroed nogood of `size` bounds, which N owns and does not watch yet. */
mpf_error mpf_nogoods_add(mpf_nogood **added, mpf_nogoods *N, slong size, slong ends,
                          mpf_context *ctx);

/* Watches g at its bound number k. */
mpf_error mpf_nogoods_watch(mpf_nogoods *N, mpf_nogood *g, slong k, mpf_context *ctx);

/* Releases the nogoods with `used` below 0, and of the others all but the best `kept`. */
mpf_error mpf_nogoods_reduce(mpf_nogoods *N, slong kept, mpf_context *ctx);

#endif
