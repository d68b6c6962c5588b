#include "pareto/points.h"

void mpf_points_init(mpf_points *F, slong width)
{
    *F = (mpf_points){.width = width};
}

void mpf_points_clear(mpf_points *F)
{
    mpf_fmpz_free(F->entry, F->alloc);
    mpf_points_init(F, F->width);
}

mpf_error mpf_points_append(mpf_points *F, const fmpz *point, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(F->entry, F->alloc, (F->count + 1) * F->width);
    fmpz *row = mpf_points_row(F, F->count++);
    for (slong j = 0; j < F->width; j++)
        fmpz_set(row + j, point + j);
done:
    return err;
}

typedef struct {
    const fmpz *entry;
    slong width;
} row_view;

static int compare_rows(const void *left, const void *right)
{
    const row_view *a = left, *b = right;
    for (slong j = 0; j < a->width; j++)
        if (!fmpz_equal(a->entry + j, b->entry + j))
            return fmpz_cmp(a->entry + j, b->entry + j);
    return 0;
}

mpf_error mpf_points_sort(mpf_points *F, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    row_view *rows = NULL;
    mpf_points sorted;
    mpf_points_init(&sorted, F->width);
    MPF_NEW(rows, F->count);
    for (slong i = 0; i < F->count; i++)
        rows[i] = (row_view){mpf_points_row(F, i), F->width};
    qsort(rows, (size_t)F->count, sizeof *rows, compare_rows);
    MPF_RESERVE(sorted.entry, sorted.alloc, F->count * F->width);
    for (slong i = 0; i < F->count; i++)
        if (i == 0 || compare_rows(rows + i - 1, rows + i) != 0)
            MPF_TRY(mpf_points_append(&sorted, rows[i].entry, ctx));
    mpf_points held = *F;
    *F = sorted;
    sorted = held;
done:
    mpf_points_clear(&sorted);
    free(rows);
    return err;
}
