/* The ordering cone of a linear program with several criteria. */
#ifndef MPF_FRONTIER_ORDER_H
#define MPF_FRONTIER_ORDER_H

#include "frontier/cone.h"
#include "model/linear.h"

/* Sets up a zeroed `dual` as the dual of L's ordering cone: its constraints generate that cone, and
 * its rays are the extreme weights. Refuses a cone that holds a line or has no interior. */
mpf_error mpf_order_dual(mpf_cone *dual, const mpf_linear *L, mpf_context *ctx);

#endif
