#include "model/expr.h"
#include "model/segments.h"

#include <string.h>

void mpf_cost_init(mpf_cost *f)
{
    *f = (mpf_cost){0};
}

static void drop_formula(mpf_cost *f)
{
    if (f->expr != NULL)
        mpf_expr_clear(f->expr);
    free(f->expr);
    free(f->text);
    f->expr = NULL;
    f->text = NULL;
}

void mpf_cost_clear(mpf_cost *f)
{
    drop_formula(f);
    fmpz_clear(&f->start);
    fmpz_clear(&f->scale);
    mpf_cost_init(f);
}

void mpf_cost_free(mpf_cost *array, slong count)
{
    for (slong i = 0; array != NULL && i < count; i++)
        mpf_cost_clear(array + i);
    free(array);
}

mpf_error mpf_cost_parse(mpf_cost *f, const char *text, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    drop_formula(f);
    MPF_NEW(f->expr, 1);
    MPF_TRY(mpf_expr_parse(f->expr, text, ctx));
    while (*text <= ' ')
        text++;
    size_t length = strlen(text);
    while (text[length - 1] <= ' ')
        length--;
    MPF_NEW(f->text, (slong)length + 1);
    for (size_t i = 0; i < length; i++)
        f->text[i] = (char)(text[i] < ' ' ? ' ' : text[i]);
done:
    if (err != MPF_OK)
        drop_formula(f);
    return err;
}

/* A table that is the whole formula needs an entry per flow. One inside a formula may be shorter,
 * as in if(x<3,table(4,0,7),x); mpf_curve_build finds out whether it is too short. */
static mpf_error check_table(const mpf_node *table, int whole, const fmpz_t lo, const fmpz_t hi,
                             mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_t flows = {0};
    if (lo == NULL || (hi == NULL && whole))
        MPF_FAIL(MPF_EINPUT, "A table needs finite bounds on the flow.");
    if (hi == NULL)
        goto done;
    fmpz_sub(flows, hi, lo);
    fmpz_add_ui(flows, flows, 1);
    int excess = -fmpz_cmp_si(flows, table->length);
    if (excess > 0 || (excess < 0 && whole))
        MPF_FAIL(MPF_EINPUT,
                 "The table has the wrong length: %ld entries, where the flows %s..%s need %s.",
                 table->length, mpf_show(lo).text, mpf_show(hi).text, mpf_show(flows).text);
done:
    fmpz_clear(flows);
    return err;
}

mpf_error mpf_cost_bind(mpf_cost *f, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    f->has_start = lo != NULL;
    if (lo != NULL)
        fmpz_set(&f->start, lo);
    for (slong i = 0; f->expr != NULL && i < f->expr->nodes; i++)
        if (f->expr->node[i].kind == MPF_NODE_TABLE)
            MPF_TRY(check_table(f->expr->node + i, i == f->expr->root, lo, hi, ctx));
done:
    return err;
}

mpf_error mpf_cost_tabulate(mpf_cost *f, const fmpz_t lo, const fmpz_t hi, mpf_context *ctx)
{
    static const char OPENING[] = "table(";
    mpf_error err = MPF_OK;
    char *text = NULL;
    slong length = sizeof OPENING - 1, alloc = 0, budget = MPF_MAX_TABULATED;
    fmpz_t flow = {0};
    fmpq_t value;
    fmpq_init(value);
    MPF_TRY(mpf_spend_tabulated(&budget, lo, hi, ctx));
    MPF_RESERVE(text, alloc, length + 1);
    memcpy(text, OPENING, sizeof OPENING);
    for (fmpz_set(flow, lo); fmpz_cmp(flow, hi) <= 0; fmpz_add_ui(flow, flow, 1)) {
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(mpf_cost_evaluate(value, f, flow, ctx));
        MPF_RESERVE(text, alloc, length + (slong)fmpq_height_bits(value) + 8);
        if (mpf_value_is_inf(value))
            memcpy(text + length, "inf", 4);
        else
            fmpq_get_str(text + length, 10, value);
        length += (slong)strlen(text + length);
        text[length++] = fmpz_equal(flow, hi) ? ')' : ',';
        text[length] = '\0';
    }
    MPF_TRY(mpf_cost_parse(f, text, ctx));
done:
    free(text);
    fmpz_clear(flow);
    fmpq_clear(value);
    return err;
}

mpf_error mpf_cost_evaluate(fmpq_t value, const mpf_cost *f, const fmpz_t flow, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_place at = {.expr = f->expr, .start = &f->start, .scale = &f->scale, .flow = flow};
    if (f->expr != NULL)
        err = mpf_expr_evaluate(value, &at, f->expr->root, ctx);
    if (f->procedure != NULL && (f->expr == NULL || at.beyond_table))
        err = f->procedure(value, f->data, flow, ctx);
    return err == MPF_OK ? err : mpf_locate(ctx, err, "At the flow %s", mpf_show(flow).text);
}
