/* Progress, in the user's terms. */
#ifndef MPF_GOAL_REPORT_H
#define MPF_GOAL_REPORT_H

#include "goal/block.h"

/* The user's figure is base + factor * (the sum over the blocks). */
typedef struct {
    const char *name;
    fmpq base, factor;
    const mpf_block *blocks;
    slong count;
    slong branches; /* looked into so far */
} mpf_reporter;

/* That figure for the blocks' values, or for their bounds. */
void mpf_reporter_figure(fmpq *figure, const mpf_reporter *reporter, int bounds);

/* Cheap unless a line is due. */
void mpf_reporter_show(const mpf_reporter *reporter, mpf_context *ctx);

#endif
