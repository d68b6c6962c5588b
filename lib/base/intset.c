#include "base/intset.h"

void mpf_intset_init(mpf_intset *S)
{
    *S = (mpf_intset){0};
}

void mpf_intset_clear(mpf_intset *S)
{
    for (slong i = 0; i < S->alloc; i++) {
        fmpz_clear(&S->part[i].lo);
        fmpz_clear(&S->part[i].hi);
    }
    free(S->part);
    mpf_intset_init(S);
}

void mpf_intset_swap(mpf_intset *S, mpf_intset *T)
{
    mpf_intset held = *S;
    *S = *T;
    *T = held;
}

void mpf_intset_free(mpf_intset *array, slong count)
{
    for (slong i = 0; array != NULL && i < count; i++)
        mpf_intset_clear(array + i);
    free(array);
}

/* Whether x is at most end + 1. */
static int touches(const fmpz_t end, const fmpz_t x)
{
    fmpz_t next;
    fmpz_init(next);
    fmpz_add_ui(next, end, 1);
    int touching = fmpz_cmp(x, next) <= 0;
    fmpz_clear(next);
    return touching;
}

mpf_error mpf_intset_append(mpf_intset *S, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (fmpz_cmp(lo, hi) > 0)
        return MPF_OK;
    if (S->parts > 0 && touches(mpf_intset_max(S), lo)) {
        if (fmpz_cmp(hi, mpf_intset_max(S)) > 0)
            fmpz_set(&S->part[S->parts - 1].hi, hi);
        return MPF_OK;
    }
    MPF_RESERVE(S->part, S->alloc, S->parts + 1);
    fmpz_set(&S->part[S->parts].lo, lo);
    fmpz_set(&S->part[S->parts].hi, hi);
    S->parts++;
done:
    return err;
}

mpf_error mpf_intset_set(mpf_intset *S, const mpf_intset *T, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(S->part, S->alloc, T->parts);
    for (slong i = 0; i < T->parts; i++) {
        fmpz_set(&S->part[i].lo, &T->part[i].lo);
        fmpz_set(&S->part[i].hi, &T->part[i].hi);
    }
    S->parts = T->parts;
done:
    return err;
}

mpf_error mpf_intset_set_range(mpf_intset *S, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx)
{
    S->parts = 0;
    return mpf_intset_append(S, lo, hi, ctx);
}

mpf_error mpf_intset_intersect(mpf_intset *R, const mpf_intset *S, const mpf_intset *T,
                               mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset common = {0};
    for (slong i = 0, k = 0; i < S->parts && k < T->parts;) {
        const mpf_interval *a = S->part + i, *b = T->part + k;
        int a_ends_first = fmpz_cmp(&a->hi, &b->hi) < 0;
        MPF_TRY(mpf_intset_append(&common, fmpz_cmp(&a->lo, &b->lo) > 0 ? &a->lo : &b->lo,
                                  a_ends_first ? &a->hi : &b->hi, ctx));
        i += a_ends_first;
        k += !a_ends_first;
    }
    mpf_intset_swap(R, &common);
done:
    mpf_intset_clear(&common);
    return err;
}

mpf_error mpf_intset_subtract(mpf_intset *R, const mpf_intset *S, const mpf_intset *T,
                              mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_intset rest = {0};
    fmpz_t lo = {0}, hi = {0};
    for (slong i = 0; i < S->parts; i++) {
        const mpf_interval *a = S->part + i;
        fmpz_set(lo, &a->lo);
        for (slong k = mpf_intset_find(T, lo);
             k < T->parts && fmpz_cmp(&T->part[k].lo, &a->hi) <= 0; k++) {
            fmpz_sub_ui(hi, &T->part[k].lo, 1);
            MPF_TRY(mpf_intset_append(&rest, lo, hi, ctx));
            fmpz_add_ui(lo, &T->part[k].hi, 1);
        }
        MPF_TRY(mpf_intset_append(&rest, lo, &a->hi, ctx));
    }
    mpf_intset_swap(R, &rest);
done:
    fmpz_clear(lo);
    fmpz_clear(hi);
    mpf_intset_clear(&rest);
    return err;
}

void mpf_intset_clip(mpf_intset *S, const fmpz_t lo, const fmpz_t hi)
{
    slong kept = 0;
    for (slong i = mpf_intset_find(S, lo); i < S->parts; i++) {
        mpf_interval *a = S->part + i;
        if (fmpz_cmp(&a->lo, lo) < 0)
            fmpz_set(&a->lo, lo);
        if (fmpz_cmp(&a->hi, hi) > 0)
            fmpz_set(&a->hi, hi);
        if (fmpz_cmp(&a->lo, &a->hi) > 0)
            break;
        fmpz_swap(&S->part[kept].lo, &a->lo);
        fmpz_swap(&S->part[kept].hi, &a->hi);
        kept++;
    }
    S->parts = kept;
}

slong mpf_intset_find(const mpf_intset *S, const fmpz_t x)
{
    slong first = 0, last = S->parts;
    while (first < last) {
        slong middle = first + (last - first) / 2;
        if (fmpz_cmp(&S->part[middle].hi, x) < 0)
            first = middle + 1;
        else
            last = middle;
    }
    return first;
}

int mpf_intset_contains(const mpf_intset *S, const fmpz_t x)
{
    slong i = mpf_intset_find(S, x);
    return i < S->parts && fmpz_cmp(&S->part[i].lo, x) <= 0;
}

int mpf_intset_equal(const mpf_intset *S, const mpf_intset *T)
{
    if (S->parts != T->parts)
        return 0;
    for (slong i = 0; i < S->parts; i++)
        if (!fmpz_equal(&S->part[i].lo, &T->part[i].lo) ||
            !fmpz_equal(&S->part[i].hi, &T->part[i].hi))
            return 0;
    return 1;
}

void mpf_intset_size(fmpz_t size, const mpf_intset *S)
{
    fmpz_set_si(size, S->parts);
    for (slong i = 0; i < S->parts; i++) {
        fmpz_add(size, size, &S->part[i].hi);
        fmpz_sub(size, size, &S->part[i].lo);
    }
}
