#include "pareto/order.h"

#include "base/sorted.h"

void mpf_term_order_clear(mpf_term_order *O)
{
    free(O->entry);
    *O = (mpf_term_order){0};
}

mpf_error mpf_term_order_append(mpf_term_order *O, slong row, slong variable, slong weight,
                                mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (weight == 0)
        return MPF_OK;
    MPF_RESERVE(O->entry, O->alloc, O->count + 1);
    O->entry[O->count++] = (mpf_weight){row, variable, weight};
done:
    return err;
}

mpf_error mpf_term_order_restrict(mpf_term_order *part, const mpf_term_order *O,
                                  const slong *variable, slong count, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (slong k = 0; k < O->count; k++) {
        const mpf_weight *w = O->entry + k;
        slong j = mpf_sorted_position(variable, count, w->variable);
        if (j < count && variable[j] == w->variable)
            MPF_TRY(mpf_term_order_append(part, w->row, j, w->weight, ctx));
    }
done:
    return err;
}

int mpf_term_order_is_lex(const mpf_term_order *O)
{
    slong settled = 0; /* the variables that earlier rows have compared */
    for (slong k = 0, known = 0; k < O->count; k++) {
        const mpf_weight *w = O->entry + k;
        if (k > 0 && w->row != w[-1].row)
            known = settled;
        if (w->variable > known)
            return 0;
        if (w->variable == known)
            settled = known + 1;
    }
    return 1;
}

int mpf_term_order_compare(const mpf_term_order *O, const ulong *a, const ulong *b)
{
    slong sum = 0;
    for (slong k = 0; k < O->count && (sum == 0 || O->entry[k].row == O->entry[k - 1].row); k++) {
        const mpf_weight *w = O->entry + k;
        sum += w->weight * ((slong)a[w->variable] - (slong)b[w->variable]);
    }
    return (sum > 0) - (sum < 0);
}
