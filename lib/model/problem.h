/* A multi-player flow problem: A x = supply and lower <= x <= upper in integers, with a cost per
 * player. Nodes and players count from 0 here, and from 1 in every message. */
#ifndef MPF_MODEL_PROBLEM_H
#define MPF_MODEL_PROBLEM_H

#include "model/curve.h"

enum {
    MPF_MAX_PLAYERS = 10000000,
    MPF_MAX_ROWS = 10000000,
    MPF_MAX_MATRIX_ENTRIES = 25000000 /* of a general matrix, which is held dense */
};

/* Bits of mpf_problem.open. */
enum { MPF_OPEN_BELOW = 1, MPF_OPEN_ABOVE = 2 };

typedef struct {
    slong rows; /* nodes of a network, or rows of a general matrix */
    slong players;
    slong *tail, *head; /* of a network; NULL for a general matrix */
    fmpz *matrix;       /* row by row; NULL for a network */
    fmpz_t scale;       /* supplies, bounds and flows count steps of 1/scale (Remark 1) */
    fmpz *supply;       /* outflow - inflow at a node, or the right-hand side */
    fmpz *lower, *upper;
    unsigned char *open; /* which of a player's bounds are infinite */
    mpf_cost *cost;
    mpf_curve *curve; /* each cost on lower..upper; NULL until mpf_problem_prepare */
} mpf_problem;

void mpf_problem_init(mpf_problem *P);
void mpf_problem_clear(mpf_problem *P);

/* Sizes an initialised problem, with every entry 0 and no costs yet. */
mpf_error mpf_problem_allocate(mpf_problem *P, slong rows, slong players, int network,
                               mpf_context *ctx);

/* Checks one player's bounds against each other and its cost, and binds the cost. The message
 * does not name the player, so that a reader can name the line instead. */
mpf_error mpf_problem_bind(mpf_problem *P, slong player, mpf_context *ctx);

/* mpf_problem_bind, and then builds the player's curve. */
mpf_error mpf_problem_prepare_player(mpf_problem *P, slong player, mpf_context *ctx);

/* Prepares every player not yet prepared. Each infinite bound gets a finite stand-in, so far out
 * that every flow is matched or bettered, for all players, by one within the stand-ins; a problem
 * that has no such stand-ins is refused. If `cover` is not NULL, they also enclose that flow. */
mpf_error mpf_problem_prepare(mpf_problem *P, const fmpz *cover, mpf_context *ctx);

/* The first player of a prepared problem whose every flow is forbidden, or -1. */
slong mpf_problem_barred(const mpf_problem *P);

static inline int mpf_problem_is_network(const mpf_problem *P)
{
    return P->tail != NULL;
}

/* A player's bounds as the user gave them: NULL where infinite. */
static inline const fmpz *mpf_problem_lower(const mpf_problem *P, slong player)
{
    return P->open[player] & MPF_OPEN_BELOW ? NULL : P->lower + player;
}

static inline const fmpz *mpf_problem_upper(const mpf_problem *P, slong player)
{
    return P->open[player] & MPF_OPEN_ABOVE ? NULL : P->upper + player;
}

/* Sets the P->rows entries of `excess` to supply - A x. */
void mpf_problem_excess(fmpz *excess, const mpf_problem *P, const fmpz *x);

#endif
