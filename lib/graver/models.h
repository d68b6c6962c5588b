/* Multicommodity flows as n-fold programs. The caller adds the costs. */
#ifndef MPF_GRAVER_MODELS_H
#define MPF_GRAVER_MODELS_H

#include "graver/program.h"

/* Many-transshipment (Theorem 1.2), with a brick per commodity. `supply` has a row per commodity,
 * and `load` holds the range of each arc's combined flow, from 0. The variables are the flows,
 * commodity by commodity, and then the loads. */
mpf_error mpf_transshipment_build(mpf_program *P, slong arcs, const slong *tail, const slong *head,
                                  const mpf_matrix *supply, const mpf_range *load,
                                  mpf_context *ctx);

/* Multi-transportation (Theorem 1.1). `supply` and `demand` have a row per commodity, and no
 * negative entry, nor has `volume`. Arcs go supplier by supplier, each to every consumer.
 *
 * The bricks are the consumers, or the suppliers if those are more. Sets `place` to the variable of
 * each flow, commodity by commodity, and then of each load. */
mpf_error mpf_transportation_build(mpf_program *P, slong *place, const mpf_matrix *supply,
                                   const mpf_matrix *demand, const fmpz *volume,
                                   const mpf_range *load, mpf_context *ctx);

#endif
