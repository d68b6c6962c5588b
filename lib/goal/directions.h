/* A lattice basis of the changes that keep a block's equations, which can be exchanged step by
 * step: the cycles of a spanning tree, or for a general matrix the columns of an integer tableau.
 */
#ifndef MPF_GOAL_DIRECTIONS_H
#define MPF_GOAL_DIRECTIONS_H

#include "goal/block.h"

#include <stdint.h>

/* The most players of a general matrix that gets a tableau. */
enum { MPF_MAX_TABLEAU_PLAYERS = 4000 };

typedef struct {
    slong player, factor;
} mpf_step;

/* Zeroed, it can be cleared. */
typedef struct {
    const mpf_block *block;
    slong count;    /* of directions; 0 if a general matrix is too large for machine words */
    mpf_step *step; /* the direction at hand */
    slong length, number;
    double work; /* an estimate of the effort since the caller reset it, in nanoseconds */

    slong *up;    /* by node: the tree arc to its parent, or -1 */
    slong *chord; /* by direction: its arc outside the tree */
    slong *mark, stamp;
    slong from_head; /* steps up to the end of the way from the chord's head */

    int32_t *tableau; /* a line per direction */
} mpf_directions;

mpf_error mpf_directions_init(mpf_directions *D, const mpf_block *B, mpf_context *ctx);
void mpf_directions_clear(mpf_directions *D);

/* Makes the basis one that holds as many as it can of the players whose flow is not 0, if that is
 * quickly done. */
void mpf_directions_suit(mpf_directions *D, const fmpz *flow);

/* Takes the direction `number` in hand. */
void mpf_directions_take(mpf_directions *D, slong number);

/* Makes the direction at hand the only one to move the player of its step `leaving`, whose factor
 * is 1 or -1, as far as the entries stay small. */
void mpf_directions_exchange(mpf_directions *D, slong leaving);

/* For directions.c. */
mpf_error mpf_tableau_directions_init(mpf_directions *D, mpf_context *ctx);
void mpf_tableau_directions_take(mpf_directions *D, slong number);
void mpf_tableau_directions_exchange(mpf_directions *D, slong leaving);

#endif
