/* Brick patterns: the Graver basis of every n-fold product at once.
 *
 * Each brick of a Graver element of B is a conformal sum of moves. The kinds of all these moves
 * form a multiset, its pattern, whose images cancel in the rows of A1 and sum to the link y in
 * those of W1, and no part of which does the same with a link conformally below y. The minimal
 * patterns are the pairs of opposite kinds, and the Graver basis of a matrix with a column for each
 * image (Santos and Sturmfels, "Higher Lawrence configurations"). */
#ifndef MPF_GRAVER_PATTERNS_H
#define MPF_GRAVER_PATTERNS_H

#include "graver/moves.h"

/* The most moves in a pattern. */
enum { MPF_MAX_PATTERN_SIZE = 10000 };

/* So many moves of a kind, or so much in an entry of the link. */
typedef struct {
    slong index, count;
} mpf_part;

typedef struct {
    slong first;        /* in `part`: the kinds, then the nonzero entries of the link */
    slong kinds, links; /* how many of each */
    slong size;         /* how many moves */
} mpf_pattern;

/* Zeroed, it is initialised. */
typedef struct {
    mpf_pattern *pattern;
    mpf_part *part;
    slong count, alloc, parts, part_alloc;
    int complete; /* whether every minimal pattern is there */
} mpf_patterns;

void mpf_patterns_clear(mpf_patterns *P);

/* Appends the pattern of these kinds, which are distinct and cancel in the rows of A1. */
mpf_error mpf_patterns_append(mpf_patterns *P, const mpf_moves *M, const mpf_part *kind,
                              slong kinds, mpf_context *ctx);

/* Sets P to minimal patterns of up to three moves, smallest first: all, if they are few. */
mpf_error mpf_patterns_short(mpf_patterns *P, const mpf_moves *M, mpf_context *ctx);

/* Sets P to all minimal patterns, smallest first; or, if 4ti2 is done with it sooner, G to the
 * Graver basis of B. P->complete tells which, and P is unchanged in the second case. */
mpf_error mpf_patterns_complete(mpf_patterns *P, mpf_matrix *G, const mpf_moves *M,
                                const mpf_nfold *N, double patience, mpf_context *ctx);

/* The Graver complexity: the most nonzero bricks in a Graver element of B, over all n. */
mpf_error mpf_graver_complexity(fmpz_t complexity, const mpf_nfold *N, double patience,
                                mpf_context *ctx);

#endif
