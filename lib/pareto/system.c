#include "pareto/system.h"

#include "base/partition.h"

void mpf_system_clear(mpf_system *S)
{
    mpf_fmpz_free(S->h, S->start != NULL ? S->start[S->rows] : 0);
    mpf_fmpz_free(S->d, S->rows);
    mpf_intset_free(S->domain, S->variables + S->rows);
    free(S->player);
    free(S->ring_index);
    free(S->start);
    free(S->column);
    *S = (mpf_system){0};
}

void mpf_system_free(mpf_system *parts, slong count)
{
    for (slong i = 0; parts != NULL && i < count; i++)
        mpf_system_clear(parts + i);
    free(parts);
}

mpf_error mpf_system_allocate(mpf_system *S, slong variables, slong rows, slong entries,
                              mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    S->variables = variables;
    S->rows = rows;
    MPF_NEW(S->player, variables + rows);
    MPF_NEW(S->domain, variables + rows);
    MPF_NEW(S->ring_index, variables);
    MPF_NEW(S->d, rows);
    MPF_NEW(S->start, rows + 1);
    S->start[rows] = entries;
    MPF_NEW(S->column, entries);
    MPF_NEW(S->h, entries);
done:
    return err;
}

void mpf_system_row(fmpz_t flow, const mpf_system *S, slong i, const fmpz *z)
{
    fmpz_set(flow, S->d + i);
    for (slong e = S->start[i]; e < S->start[i + 1]; e++)
        fmpz_submul(flow, S->h + e, z + S->column[e]);
}

typedef struct {
    slong variables, rows, entries;
} tally;

/* Numbers the parts in `part`, which holds a part per variable, and returns how many there are. */
static slong find_parts(slong *part, const mpf_system *S)
{
    slong count = 0;
    mpf_partition_reset(part, S->variables);
    for (slong i = 0; i < S->rows; i++)
        for (slong e = S->start[i] + 1; e < S->start[i + 1]; e++)
            mpf_partition_join(part, S->column[e - 1], S->column[e]);
    /* A parent is less than its child, so it has its number by the time the child asks. */
    for (slong v = 0; v < S->variables; v++)
        part[v] = part[v] == v ? count++ : part[part[v]];
    return count;
}

mpf_error mpf_system_split(mpf_system **parts, slong *count, const mpf_system *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong *part = NULL, *local = NULL;
    tally *size = NULL;
    *parts = NULL;
    *count = 0;
    MPF_NEW(part, S->variables);
    MPF_NEW(local, S->variables);
    *count = find_parts(part, S);
    MPF_NEW(*parts, *count);
    MPF_NEW(size, *count);
    for (slong v = 0; v < S->variables; v++)
        local[v] = size[part[v]].variables++;
    for (slong i = 0; i < S->rows; i++) {
        if (S->start[i] < S->start[i + 1]) {
            size[part[S->column[S->start[i]]]].rows++;
            size[part[S->column[S->start[i]]]].entries += S->start[i + 1] - S->start[i];
        }
    }
    for (slong c = 0; c < *count; c++) {
        MPF_TRY(
            mpf_system_allocate(*parts + c, size[c].variables, size[c].rows, size[c].entries, ctx));
        size[c] = (tally){0};
    }
    for (slong v = 0; v < S->variables; v++) {
        mpf_system *T = *parts + part[v];
        T->player[local[v]] = S->player[v];
        T->ring_index[local[v]] = S->ring_index[v];
        MPF_TRY(mpf_intset_set(T->domain + local[v], S->domain + v, ctx));
    }
    for (slong i = 0; i < S->rows; i++) {
        if (S->start[i] == S->start[i + 1])
            continue;
        mpf_system *T = *parts + part[S->column[S->start[i]]];
        tally *filled = size + part[S->column[S->start[i]]];
        slong row = filled->rows++;
        T->player[T->variables + row] = S->player[S->variables + i];
        MPF_TRY(mpf_intset_set(T->domain + T->variables + row, S->domain + S->variables + i, ctx));
        fmpz_set(T->d + row, S->d + i);
        T->start[row] = filled->entries;
        for (slong e = S->start[i]; e < S->start[i + 1]; e++) {
            T->column[filled->entries] = local[S->column[e]];
            fmpz_set(T->h + filled->entries++, S->h + e);
        }
    }
done:
    free(part);
    free(local);
    free(size);
    return err;
}
