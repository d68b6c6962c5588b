#include "pareto/nogoods.h"

/* A nogood across so few decisions outranks all others. */
enum { FEW_LEVELS = 3 };

void mpf_bound_negate(mpf_bound *opposite, const mpf_bound *b)
{
    fmpz_add_si(&opposite->value, &b->value, b->end & 1 ? -1 : 1);
    opposite->end = b->end ^ 1;
}

static void release(mpf_nogood *g)
{
    for (slong k = 0; k < g->size; k++)
        fmpz_clear(&g->bound[k].value);
    free(g);
}

void mpf_nogoods_clear(mpf_nogoods *N)
{
    for (slong i = 0; i < N->all.count; i++)
        release(N->all.item[i]);
    for (slong end = 0; end < N->ends; end++)
        free(N->watching[end].item);
    free(N->all.item);
    free(N->watching);
    *N = (mpf_nogoods){0};
}

mpf_error mpf_nogoods_add(mpf_nogood **added, mpf_nogoods *N, slong size, slong ends,
                          mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (N->watching == NULL) {
        MPF_NEW(N->watching, ends);
        N->ends = ends;
    }
    MPF_RESERVE(N->all.item, N->all.alloc, N->all.count + 1);
    *added = mpf_alloc(1, sizeof(mpf_nogood) + (size_t)size * sizeof(mpf_bound));
    if (*added == NULL)
        MPF_FAIL(MPF_ENOMEM, "There is not enough memory.");
    (*added)->size = size;
    N->all.item[N->all.count++] = *added;
done:
    return err;
}

mpf_error mpf_nogoods_watch(mpf_nogoods *N, mpf_nogood *g, slong k, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_nogood_list *list = N->watching + g->bound[k].end;
    MPF_RESERVE(list->item, list->alloc, list->count + 1);
    list->item[list->count++] = g;
done:
    return err;
}

static int compare_worth(const void *left, const void *right)
{
    const mpf_nogood *a = *(mpf_nogood *const *)left, *b = *(mpf_nogood *const *)right;
    int order = (a->used < 0) - (b->used < 0);
    if (order == 0)
        order = (a->levels > FEW_LEVELS) - (b->levels > FEW_LEVELS);
    if (order == 0)
        order = (a->used < b->used) - (a->used > b->used);
    return order != 0 ? order : (a->size > b->size) - (a->size < b->size);
}

mpf_error mpf_nogoods_reduce(mpf_nogoods *N, slong kept, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_nogood_list *all = &N->all;
    qsort(all->item, (size_t)all->count, sizeof *all->item, compare_worth);
    while (all->count > kept || (all->count > 0 && all->item[all->count - 1]->used < 0))
        release(all->item[--all->count]);
    for (slong end = 0; end < N->ends; end++)
        N->watching[end].count = 0;
    for (slong i = 0; i < all->count; i++)
        for (slong k = 0; k < 2 && all->item[i]->size > 1; k++)
            MPF_TRY(mpf_nogoods_watch(N, all->item[i], k, ctx));
done:
    return err;
}
