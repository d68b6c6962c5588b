/* A finite set of integers, held as sorted intervals with gaps between them. */
#ifndef MPF_BASE_INTSET_H
#define MPF_BASE_INTSET_H

#include "base/context.h"

typedef struct {
    fmpz lo, hi;
} mpf_interval;

/* A zeroed mpf_intset is the empty set. */
typedef struct {
    mpf_interval *part;
    slong parts, alloc;
} mpf_intset;

void mpf_intset_init(mpf_intset *S);
void mpf_intset_clear(mpf_intset *S);
void mpf_intset_swap(mpf_intset *S, mpf_intset *T);

/* Clears and releases an array of sets that came from MPF_NEW. NULL is fine. */
void mpf_intset_free(mpf_intset *array, slong count);

/* Adds lo..hi, which may be empty and must not begin below the last interval of S. */
mpf_error mpf_intset_append(mpf_intset *S, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx);

mpf_error mpf_intset_set(mpf_intset *S, const mpf_intset *T, mpf_context *ctx);
mpf_error mpf_intset_set_range(mpf_intset *S, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx);

/* In these the output may be one of the inputs. */
mpf_error mpf_intset_intersect(mpf_intset *R, const mpf_intset *S, const mpf_intset *T,
                               mpf_context *ctx);
mpf_error mpf_intset_subtract(mpf_intset *R, const mpf_intset *S, const mpf_intset *T,
                              mpf_context *ctx);

/* Drops the elements outside lo..hi, neither of which may point into S. */
void mpf_intset_clip(mpf_intset *S, const fmpz_t lo, const fmpz_t hi);

/* The index of the first interval that ends at or after x, or S->parts. O(log parts). */
slong mpf_intset_find(const mpf_intset *S, const fmpz_t x);

int mpf_intset_contains(const mpf_intset *S, const fmpz_t x);
int mpf_intset_equal(const mpf_intset *S, const mpf_intset *T);
void mpf_intset_size(fmpz_t size, const mpf_intset *S);

/* The least and greatest element of a set that is not empty. */
static inline const fmpz *mpf_intset_min(const mpf_intset *S)
{
    return &S->part[0].lo;
}

static inline const fmpz *mpf_intset_max(const mpf_intset *S)
{
    return &S->part[S->parts - 1].hi;
}

static inline int mpf_intset_is_point(const mpf_intset *S)
{
    return S->parts == 1 && fmpz_equal(&S->part[0].lo, &S->part[0].hi);
}

#endif
