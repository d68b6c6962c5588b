/* A convex cost of one integer: one whose differences f(x + 1) - f(x) never fall. */
#ifndef MPF_GRAVER_CONVEX_H
#define MPF_GRAVER_CONVEX_H

#include "model/curve.h"

/* A procedure is checked on a range of up to so many values. Once so many values of a program's
 * costs have been tabulated, only short ranges are. */
enum { MPF_MAX_CHECKED_RANGE = 100000, MPF_MAX_CHECKED_VALUES = 1000000 };

/* The integers lo..hi, where either end may be missing. Zeroed, it is all integers. */
typedef struct {
    fmpz lo, hi;
    int has_lo, has_hi;
} mpf_range;

void mpf_range_clear(mpf_range *R);

/* Intersects R with lo..hi, where NULL is no bound. */
void mpf_range_narrow(mpf_range *R, const fmpz_t lo, const fmpz_t hi);

static inline const fmpz *mpf_range_lo(const mpf_range *R)
{
    return R->has_lo ? &R->lo : NULL;
}

static inline const fmpz *mpf_range_hi(const mpf_range *R)
{
    return R->has_hi ? &R->hi : NULL;
}

static inline int mpf_range_is_empty(const mpf_range *R)
{
    return R->has_lo && R->has_hi && fmpz_cmp(&R->lo, &R->hi) > 0;
}

static inline int mpf_range_contains(const mpf_range *R, const fmpz_t x)
{
    return (!R->has_lo || fmpz_cmp(&R->lo, x) <= 0) && (!R->has_hi || fmpz_cmp(x, &R->hi) <= 0);
}

typedef struct {
    mpf_cost cost;
    mpf_curve curve;
    mpf_range domain; /* where the cost is finite */
    int assumed;      /* there is no curve, and convexity is taken on trust */
    fmpz denominator; /* one that all values share, if it is known and fits a word; else 0 */
    /* What a unit step down and up costs in the limit; infinite if without bound, or not known. */
    fmpq far_down, far_up;
} mpf_convex;

void mpf_convex_init(mpf_convex *f);
void mpf_convex_clear(mpf_convex *f);

/* Readies f, whose `cost` is bound, for use on `range`. MPF_EINPUT if it is not convex there.
 * *tabulated counts the values tabulated so far for all costs of the program. */
mpf_error mpf_convex_prepare(mpf_convex *f, slong *tabulated, const mpf_range *range,
                             mpf_context *ctx);

/* f(x), for x in the domain. */
mpf_error mpf_convex_evaluate(fmpq_t value, const mpf_convex *f, const fmpz_t x, mpf_context *ctx);

/* MPF_EINPUT if x and its neighbours lie in the domain, and 2 f(x) > f(x - 1) + f(x + 1). */
mpf_error mpf_convex_check_at(const mpf_convex *f, const fmpz_t x, mpf_context *ctx);

#endif
