/* Finite stand-ins for infinite bounds. Private to lib/model. */
#ifndef MPF_MODEL_STAND_INS_H
#define MPF_MODEL_STAND_INS_H

#include "model/problem.h"

/* Given curves built on the user's bounds, sets the infinite bounds as mpf_problem_prepare
 * describes, and builds those players' curves again on them. */
mpf_error mpf_problem_find_stand_ins(mpf_problem *P, const fmpz *cover, mpf_context *ctx);

#endif
