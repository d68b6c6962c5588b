/* Cost expressions: their syntax tree and their value at a flow. Private to lib/model. */
#ifndef MPF_MODEL_EXPR_H
#define MPF_MODEL_EXPR_H

#include "model/curve.h"

enum {
    MPF_MAX_NESTING = 1000,
    MPF_MAX_DEGREE = 500,
    MPF_MAX_TERMS = 2000000,       /* nodes of one expression; a table is one */
    MPF_MAX_COEFFICIENTS = 500000, /* of the polynomial pieces of one cost */
    MPF_MAX_VALUE_BITS = 1 << 18,  /* of a product or power */
};

typedef enum {
    MPF_ADD,
    MPF_SUBTRACT,
    MPF_MULTIPLY,
    MPF_DIVIDE,
    MPF_POWER,
    MPF_MIN,
    MPF_MAX,
    MPF_LESS, /* the comparisons come last */
    MPF_LESS_EQUAL,
    MPF_EQUAL,
    MPF_UNEQUAL,
    MPF_GREATER_EQUAL,
    MPF_GREATER
} mpf_operator;

typedef enum {
    MPF_NODE_NUMBER, /* number[first] */
    MPF_NODE_TABLE,  /* number[first .. first + length - 1] */
    MPF_NODE_X,
    MPF_NODE_CHAIN, /* the first child, then each further one joined on by its `op` */
    MPF_NODE_ABS,
    MPF_NODE_IF
} mpf_node_kind;

typedef struct {
    mpf_node_kind kind;
    mpf_operator op;
    slong first; /* child or number */
    slong length;
    slong next; /* sibling, or -1 */
} mpf_node;

struct mpf_expr {
    mpf_node *node;
    fmpq *number;
    slong nodes, node_alloc, numbers, number_alloc;
    slong root;
};

/* Fills a zeroed expression. */
mpf_error mpf_expr_parse(mpf_expr *E, const char *text, mpf_context *ctx);
void mpf_expr_clear(mpf_expr *E);

/* Where an expression is evaluated. */
typedef struct {
    const mpf_expr *expr;
    const fmpz *start, *scale; /* as in mpf_cost */
    const fmpz *flow;
    int beyond_table; /* set when a table had no entry and gave its nearest */
} mpf_place;

mpf_error mpf_expr_evaluate(fmpq_t value, mpf_place *at, slong node, mpf_context *ctx);

/* a = a op b. Zero times infinity is zero; a result of minus infinity is an error. */
mpf_error mpf_operator_apply(fmpq_t a, mpf_operator op, const fmpq_t b, mpf_context *ctx);

/* Whether the comparison holds of two values whose difference has this sign. */
int mpf_comparison_holds(mpf_operator op, int sign);

#endif
