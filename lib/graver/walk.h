/* A point of a program as it moves along kernel vectors, lowering a separable convex objective. */
#ifndef MPF_GRAVER_WALK_H
#define MPF_GRAVER_WALK_H

#include "graver/change.h"
#include "graver/program.h"

/* The same augmentation minimises each of these in turn. */
typedef enum {
    MPF_VIOLATION, /* the summed distance from the bounds: 0 at a feasible point */
    MPF_RECESSION, /* the cost of a step far along its ray: negative if the program is unbounded */
    MPF_COST
} mpf_objective;

/* A sparse vector that borrows its arrays. */
typedef struct {
    slong *index;
    fmpz *entry;
    slong count;
} mpf_direction;

/* Appends an entry unless it is 0. The arrays must have room. */
static inline void mpf_direction_append(mpf_direction *g, slong index, slong entry)
{
    if (entry != 0) {
        g->index[g->count] = index;
        fmpz_set_si(g->entry + g->count++, entry);
    }
}

/* The steps taken under MPF_COST. Zeroed, it is initialised. */
typedef struct {
    slong count;
    slong kept;        /* how many, at most, go into the matrices */
    mpf_matrix start;  /* one row */
    mpf_matrix steps;  /* a row each: the length, then the direction */
    mpf_matrix values; /* denominator and numerator of the cost at the start and after each */
} mpf_trace;

typedef struct {
    const mpf_program *program;
    mpf_objective objective;
    fmpz *point;
    fmpq *term; /* each variable's share of `total` */
    fmpq total;
    mpf_matrix ray; /* a row, once a step under MPF_RECESSION has been found */
    mpf_trace trace;
    slong most_bits; /* a longer step is refused, since an assumed cost may fall for ever */
    slong culprit;   /* the variable whose cost failed, or -1 */
    fmpz moved;      /* scratch */
} mpf_walk;

void mpf_walk_init(mpf_walk *W);
void mpf_walk_clear(mpf_walk *W);

/* Puts W at the zero vector, for the caller to move. */
mpf_error mpf_walk_allocate(mpf_walk *W, const mpf_program *P, mpf_context *ctx);

/* Switches to an objective. All but MPF_VIOLATION need a feasible point. */
mpf_error mpf_walk_aim(mpf_walk *W, mpf_objective objective, mpf_context *ctx);

/* Whether it is plain that no step is needed any more. */
int mpf_walk_is_done(const mpf_walk *W);

/* A small common denominator of all values of the objective, or 0 if none is known. */
slong mpf_walk_grain(const mpf_walk *W);

/* The binary exponent of the largest flow, or of the largest violation by one: a first scale. */
slong mpf_walk_exponent(const mpf_walk *W);

/* What adding `shift` to variable j adds to the objective; infinite if it is not allowed. */
mpf_error mpf_walk_change(fmpq_t change, mpf_walk *W, slong j, const fmpz_t shift,
                          mpf_context *ctx);

/* The same for `length` times g. */
mpf_error mpf_walk_measure(fmpq_t change, mpf_walk *W, const mpf_direction *g, const fmpz_t length,
                           mpf_context *ctx);

/* Exact line search, problem (3) of the paper. Given a `length` and its negative `change`, replaces
 * them with the best multiple of that length, the least if several tie, and its change. */
mpf_error mpf_walk_line_search(fmpz_t length, fmpq_t change, mpf_walk *W, const mpf_direction *g,
                               mpf_context *ctx);

/* Moves by `length` times g; under MPF_RECESSION, only notes g as the ray. */
mpf_error mpf_walk_step(mpf_walk *W, const mpf_direction *g, const fmpz_t length, mpf_context *ctx);

#endif
