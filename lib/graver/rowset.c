#include "graver/rowset.h"

#include <stdint.h>
#include <string.h>

enum { FIRST_SLOTS = 32 };

void mpf_rowset_clear(mpf_rowset *S)
{
    free(S->entry);
    free(S->slot);
    *S = (mpf_rowset){0};
}

void mpf_rowset_reset(mpf_rowset *S, slong width)
{
    if (S->slots == FIRST_SLOTS)
        memset(S->slot, 0, FIRST_SLOTS * sizeof *S->slot);
    else
        mpf_rowset_clear(S);
    S->rows = 0;
    S->width = width;
}

/* The slot that holds `row`, or the empty one where it belongs. */
static slong *probe(const mpf_rowset *S, const slong *row)
{
    uint64_t hash = 0;
    for (slong j = 0; j < S->width; j++) {
        hash = (hash + (uint64_t)row[j]) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32;
    }
    for (;; hash++) {
        slong *slot = S->slot + (hash & (uint64_t)(S->slots - 1));
        if (*slot == 0 ||
            memcmp(mpf_rowset_row(S, *slot - 1), row, (size_t)S->width * sizeof *row) == 0)
            return slot;
    }
}

slong mpf_rowset_find(const mpf_rowset *S, const slong *row)
{
    return S->rows == 0 ? -1 : *probe(S, row) - 1;
}

static mpf_error double_slots(mpf_rowset *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong *slot = NULL, slots = FLINT_MAX(2 * S->slots, FIRST_SLOTS);
    MPF_NEW(slot, slots);
    free(S->slot);
    S->slot = slot;
    S->slots = slots;
    for (slong i = 0; i < S->rows; i++)
        *probe(S, mpf_rowset_row(S, i)) = i + 1;
done:
    return err;
}

mpf_error mpf_rowset_add(mpf_rowset *S, slong *index, const slong *row, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (2 * S->rows >= S->slots)
        MPF_TRY(double_slots(S, ctx));
    slong *slot = probe(S, row);
    if (*slot == 0) {
        if ((S->rows + 1) * (S->width + 4) > MPF_MAX_ROWSET_WORDS)
            MPF_FAIL(MPF_ETOOLARGE, "The Graver basis is out of reach: it takes over %ld vectors.",
                     S->rows);
        MPF_RESERVE(S->entry, S->alloc, (S->rows + 1) * S->width);
        memcpy(S->entry + S->rows * S->width, row, (size_t)S->width * sizeof *row);
        *slot = ++S->rows;
    }
    if (index != NULL)
        *index = *slot - 1;
done:
    return err;
}
