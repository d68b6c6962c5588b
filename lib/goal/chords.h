/* Convex, piecewise linear costs on a network, as parallel arcs for the network simplex method. */
#ifndef MPF_GOAL_CHORDS_H
#define MPF_GOAL_CHORDS_H

#include "flow/simplex.h"

typedef struct {
    slong nodes, arcs;
    const slong *tail, *head;
    const fmpz *supply;
} mpf_network;

/* One line of a cost, as an arc that takes the player's flow away from a centre. */
typedef struct {
    slong player;
    int side; /* 1 above the centre, -1 below */
    fmpz length, cost;
} mpf_chord;

/* Zeroed, it is initialised. */
typedef struct {
    mpf_chord *chord;
    slong count, alloc;
    mpf_simplex simplex; /* as the last solve left it */
} mpf_chords;

void mpf_chords_clear(mpf_chords *C);

/* Appends a chord whose cost grows by `rise` over its positive length, with its slope rounded up.
 * A player's chords on one side must follow each other, from the centre outwards. */
mpf_error mpf_chords_append(mpf_chords *C, slong player, int side, const fmpz_t length,
                            const fmpz_t rise, mpf_context *ctx);

/* Moves `flow`, which holds the centres, to a feasible flow of least cost along the chords; or sets
 * *feasible to 0. Leaves no chords behind. */
mpf_error mpf_chords_solve(int *feasible, fmpz *flow, mpf_chords *C, const mpf_network *N,
                           mpf_context *ctx);

#endif
