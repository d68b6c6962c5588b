/* Points, arranged for interpolation in lex (Cerlienco and Mureddu's correspondence).
 *
 * Forget the first variable of a set A of points, and let A_k be the images of more than k points.
 * The standard monomials of A are those of the A_k, each times z^k. That gives a tree of sets. Its
 * nodes at depth j are subsets of the tails: the distinct points in the variables from j on.
 * Between them they have a slot for each of the original points, and the leaves are the standard
 * monomials, ascending. */
#ifndef MPF_PARETO_INTERP_TRIE_H
#define MPF_PARETO_INTERP_TRIE_H

#include "pareto/points.h"

/* The first values of the variable over some tail, by their numbers. */
typedef struct {
    int shorter; /* without the last value; -1 for no values */
    int value, length;
    int child, sibling; /* longer ones, or 0 */
    slong offset;       /* of its `length` weights in a table for the level */
} mpf_fibre;

typedef struct {
    slong values; /* of the variable, the commonest first; none at the last level */
    fmpz *value;
    slong degree; /* the most children of a node */

    slong tails; /* ascending by their parents, and then by their codes */
    int *code;   /* of each tail: the number of its first value */
    int *parent; /* and what is left of it at the next level */
    int *over;   /* tails over[y] .. over[y + 1] - 1 have the parent y */

    slong nodes;
    int *start; /* node v has the slots start[v] .. start[v + 1] - 1 */
    int *child; /* and the children child[v] .. child[v + 1] - 1 */

    int *tail;   /* of each slot, ascending within a node */
    int *source; /* for each slot of the next level, the first slot of its fibre at this one */
    int *fibre;  /* and, for a child k, the first k + 1 values in that fibre */
    mpf_fibre *prefix;
    slong prefixes, prefix_alloc, weights;
} mpf_trie_level;

/* Zeroed, it is initialised. */
typedef struct {
    slong variables, points;
    mpf_trie_level *level; /* one more than there are variables */
} mpf_trie;

/* For distinct points, at least one and fewer than 2^31. O(coordinates), and a sort per variable.
 */
mpf_error mpf_trie_build(mpf_trie *T, const mpf_points *F, mpf_context *ctx);
void mpf_trie_clear(mpf_trie *T);

/* The number of a monomial among the standard ones, or -1. */
slong mpf_trie_find(const mpf_trie *T, const ulong *exponent);

#endif
