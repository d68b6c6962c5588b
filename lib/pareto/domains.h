/* A set of flows for each player. Release an array of them with mpf_intset_free. */
#ifndef MPF_PARETO_DOMAINS_H
#define MPF_PARETO_DOMAINS_H

#include "pareto/basis.h"

/* Each player's flows of finite cost. */
mpf_error mpf_domains_allowed(mpf_intset **domain, const mpf_problem *P, mpf_context *ctx);

/* Each player's D_j: the flows of least cost within its bounds. */
mpf_error mpf_domains_minimisers(mpf_intset **domain, const mpf_problem *P, mpf_context *ctx);

/* The domains of the paper's F: D_j for a non-basic player, and any finite cost for a basic one. */
mpf_error mpf_domains_paper(mpf_intset **domain, const mpf_problem *P, const mpf_basis *B,
                            mpf_context *ctx);

#endif
