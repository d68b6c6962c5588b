/* A player's cost: an exact function from integer flows to rationals and infinity. */
#ifndef MPF_MODEL_COST_H
#define MPF_MODEL_COST_H

#include "base/value.h"

typedef struct mpf_expr mpf_expr;

/* A user's procedure. Sets `value`, possibly to infinity, or fails with a message. */
typedef mpf_error (*mpf_procedure)(fmpq_t value, void *data, const fmpz_t flow, mpf_context *ctx);

/* A zeroed mpf_cost is initialised, and can be evaluated once it has a formula or a procedure. */
typedef struct {
    char *text;              /* the formula as written, on one line; NULL without one */
    mpf_expr *expr;          /* the formula, parsed */
    mpf_procedure procedure; /* gives the values that the formula does not; may be NULL */
    void *data;              /* the procedure's; not owned */
    int has_start;           /* whether the flow has a lower bound, where tables start */
    fmpz start;
    fmpz scale; /* the formula's x is flow / scale (Remark 1); 0 stands for 1 */
} mpf_cost;

void mpf_cost_init(mpf_cost *f);
void mpf_cost_clear(mpf_cost *f);

/* Clears and releases an array of costs that came from MPF_NEW. NULL is fine. */
void mpf_cost_free(mpf_cost *array, slong count);

/* Gives f the formula `text`, an expression in x. A message names the column at fault. */
mpf_error mpf_cost_parse(mpf_cost *f, const char *text, mpf_context *ctx);

/* Ties f to the flows lo..hi, where NULL is no bound: tables start at lo, and a table of the
 * wrong length is an error. Call it after mpf_cost_parse and before any evaluation. */
mpf_error mpf_cost_bind(mpf_cost *f, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx);

/* Gives a bound cost that has only a procedure the table of its values on lo..hi as formula. */
mpf_error mpf_cost_tabulate(mpf_cost *f, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx);

/* f(flow), possibly infinite. Beyond its ends a table keeps its nearest value, unless f has a
 * procedure, which is then asked. Fails where the formula has no value, as in a division by 0. */
mpf_error mpf_cost_evaluate(fmpq_t value, const mpf_cost *f, const fmpz_t flow, mpf_context *ctx);

#endif
