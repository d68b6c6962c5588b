/* A linear program with several criteria: optimise C x, where each entry of x and of A x lies
 * between bounds. Rows, columns and criteria count from 0 here, and from 1 in every message. */
#ifndef MPF_MODEL_LINEAR_H
#define MPF_MODEL_LINEAR_H

#include "base/value.h"

enum {
    MPF_MAX_LINEAR_SIZE = 5000000, /* rows, and columns */
    MPF_MAX_CRITERIA = 100,
    MPF_MAX_CONE_GENERATORS = 10000
};

typedef struct {
    slong row, column;
    fmpq value;
} mpf_entry;

/* A sparse matrix: its entries in any order, at most one in each place. Zeroed, it has none. */
typedef struct {
    mpf_entry *entry;
    slong count, alloc;
} mpf_entries;

/* Appends an entry unless it is 0. */
mpf_error mpf_entries_add(mpf_entries *M, slong row, slong column, const fmpq_t value,
                          mpf_context *ctx);

/* Appends the entries of a dense matrix, given row by row. */
mpf_error mpf_entries_add_dense(mpf_entries *M, const fmpq *dense, slong rows, slong columns,
                                mpf_context *ctx);

/* Which differences of points count as "no better". */
typedef enum {
    MPF_ORDER_ORTHANT,
    MPF_ORDER_CONE,     /* the cone that the generators span */
    MPF_ORDER_DUAL_CONE /* the cone whose dual they span */
} mpf_order;

/* A zeroed mpf_linear can be cleared. An infinite value (base/value.h) is a missing bound, on
 * either side. */
typedef struct {
    slong rows, columns, criteria;
    int maximise;
    mpf_entries A, C;
    fmpq *lower, *upper; /* of the rows, and then of the columns */
    mpf_order order;
    slong generators;
    mpf_entries cone; /* a column per generator */
} mpf_linear;

/* Refuses a number of criteria outside 1..MPF_MAX_CRITERIA. */
mpf_error mpf_linear_check_criteria(slong criteria, mpf_context *ctx);

/* Sizes a zeroed program: no entries, every row free and every column fixed at 0. */
mpf_error mpf_linear_allocate(mpf_linear *L, slong rows, slong columns, slong criteria,
                              mpf_context *ctx);
void mpf_linear_clear(mpf_linear *L);

#endif
