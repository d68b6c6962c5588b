/* The cheapest way to place the moves of a pattern in the bricks, by dynamic programming.
 *
 * Conformal moves cost at least as much in one brick as each does alone, since the objective is
 * separable convex. So a placement costs at least the sum of the kinds' least costs, and what it
 * costs beyond that is its excess. And of a pattern of m moves, each need only be tried in the m
 * bricks where its kind is cheapest: the others leave one of those free. */
#ifndef MPF_GRAVER_PLACEMENT_H
#define MPF_GRAVER_PLACEMENT_H

#include "graver/patterns.h"
#include "graver/ranking.h"

/* A move in a brick, made after those of the choice `previous`, unless that is -1. */
typedef struct {
    slong brick, move, previous;
} mpf_choice;

/* Working memory. Zeroed, it is initialised. */
typedef struct {
    mpf_rowset state; /* which moves are still to place, packed in a word */
    struct mpf_way *way, *earlier;
    slong way_alloc, earlier_alloc, earlier_count;
    mpf_choice *choice;
    slong choices, choice_alloc;
    mpf_part *candidate; /* a brick, and a bit for each kind that is tried there */
    slong candidates, candidate_alloc;
    slong *words, word_alloc;
    fmpq *held;
    slong held_alloc;
    int hasty; /* whether a long search ends early, with the best placement so far */
} mpf_placer;

void mpf_placer_clear(mpf_placer *D);

/* Finds the placement of least excess, if that is below `excess`, and lowers `excess` to it. Its
 * moves are then the chain from D->choice[*last], brick by brick; otherwise *last is -1. */
mpf_error mpf_place_pattern(slong *last, fmpq_t excess, mpf_placer *D, mpf_ranking *R,
                            const mpf_part *kind, const mpf_pattern *pattern, mpf_context *ctx);

#endif
