/* Where to divide a box: reliability branching (Achterberg, Koch and Martin). */
#ifndef MPF_GOAL_BRANCH_H
#define MPF_GOAL_BRANCH_H

#include "goal/lp.h"

/* Side 0 has the player's flows up to edge[0], and side 1 those from edge[1]. */
typedef struct {
    slong player;
    slong stretch; /* that holds edge[0] */
    fmpz edge[2];
    double moved[2]; /* the share of the player's mixture that each side rules out */
    double score;
} mpf_split;

/* How much splits have raised the relaxation, per share moved. */
typedef struct {
    double sum[2];
    slong count[2];
} mpf_record_of_gains;

/* Zeroed, it can be cleared. */
typedef struct {
    mpf_split *split; /* the candidates */
    slong splits, players;
    mpf_record_of_gains *by_stretch, overall;
} mpf_brancher;

mpf_error mpf_brancher_init(mpf_brancher *H, const mpf_block *B, mpf_context *ctx);
void mpf_brancher_clear(mpf_brancher *H);

/* Lists the splits that rule out the relaxation's mixture. There is none if the players' mean
 * flows are integers that cost no more than the mixture. */
void mpf_brancher_list(mpf_brancher *H, const mpf_relaxation *R);

/* Lists the one split that halves the widest range, or none if the box is a point. */
void mpf_brancher_halve(mpf_brancher *H, const mpf_objective *O, const mpf_box *box);

/* Picks one of the listed splits, trying some out in L unless that is NULL. */
mpf_error mpf_brancher_choose(const mpf_split **best, mpf_brancher *H, mpf_lp *L, mpf_box *box,
                              mpf_context *ctx);

void mpf_brancher_learn(mpf_brancher *H, slong stretch, int side, double gain_per_share);

#endif
