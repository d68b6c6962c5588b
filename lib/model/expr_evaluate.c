#include "model/expr.h"

int mpf_comparison_holds(mpf_operator op, int sign)
{
    switch (op) {
    case MPF_LESS:
        return sign < 0;
    case MPF_LESS_EQUAL:
        return sign <= 0;
    case MPF_EQUAL:
        return sign == 0;
    case MPF_UNEQUAL:
        return sign != 0;
    case MPF_GREATER_EQUAL:
        return sign >= 0;
    default:
        return sign > 0;
    }
}

static mpf_error too_large(mpf_context *ctx)
{
    return mpf_fail(ctx, MPF_ETOOLARGE, "A power or product is beyond the limit of %d bits.",
                    MPF_MAX_VALUE_BITS);
}

static mpf_error division_by_zero(mpf_context *ctx)
{
    return mpf_fail(ctx, MPF_EINPUT, "The expression divides by zero.");
}

static mpf_error raise_to(fmpq_t a, const fmpq_t b, mpf_context *ctx)
{
    const fmpz *exponent = fmpq_numref(b);
    if (!fmpz_is_one(fmpq_denref(b)))
        return mpf_fail(ctx, MPF_EINPUT, "An exponent is not an integer.");
    if (fmpq_is_zero(a) && fmpz_sgn(exponent) < 0)
        return division_by_zero(ctx);
    slong bits = (slong)fmpq_height_bits(a);
    if (bits <= 1) { /* 0, 1 or -1 */
        if (fmpz_is_zero(exponent) || (fmpz_is_even(exponent) && !fmpq_is_zero(a)))
            fmpq_one(a);
        return MPF_OK;
    }
    if (!fmpz_fits_si(exponent) || fmpz_bits(exponent) > 30 ||
        FLINT_ABS(fmpz_get_si(exponent)) > MPF_MAX_VALUE_BITS / (bits - 1))
        return too_large(ctx);
    fmpq_pow_si(a, a, fmpz_get_si(exponent));
    return MPF_OK;
}

/* Arithmetic where a or b is infinite. */
static mpf_error apply_infinite(fmpq_t a, mpf_operator op, const fmpq_t b, mpf_context *ctx)
{
    int b_infinite = mpf_value_is_inf(b);
    int sign = fmpz_sgn(fmpq_numref(a)) * fmpz_sgn(fmpq_numref(b));
    int defined = 1;
    if (op == MPF_DIVIDE && sign == 0 && !b_infinite)
        return division_by_zero(ctx);
    if (op == MPF_DIVIDE && !mpf_value_is_inf(a))
        sign = 0;
    else if (op == MPF_MULTIPLY)
        defined = sign >= 0;
    else if (op == MPF_DIVIDE || op == MPF_POWER)
        defined = !b_infinite && sign > 0;
    else {
        defined = op == MPF_ADD || !b_infinite;
        sign = 1;
    }
    if (!defined)
        return mpf_fail(ctx, MPF_EINPUT,
                        "The expression uses inf where the result is minus infinity or undefined.");
    if (sign == 0)
        fmpq_zero(a);
    else
        mpf_value_set_inf(a);
    return MPF_OK;
}

mpf_error mpf_operator_apply(fmpq_t a, mpf_operator op, const fmpq_t b, mpf_context *ctx)
{
    if (op >= MPF_LESS) {
        fmpq_set_si(a, mpf_comparison_holds(op, mpf_value_cmp(a, b)), 1);
        return MPF_OK;
    }
    if (op == MPF_MIN || op == MPF_MAX) {
        if ((mpf_value_cmp(b, a) < 0) == (op == MPF_MIN))
            fmpq_set(a, b);
        return MPF_OK;
    }
    if (mpf_value_is_inf(a) || mpf_value_is_inf(b))
        return apply_infinite(a, op, b, ctx);
    if (op == MPF_POWER)
        return raise_to(a, b, ctx);
    if (op == MPF_DIVIDE && fmpq_is_zero(b))
        return division_by_zero(ctx);
    if (op == MPF_ADD)
        fmpq_add(a, a, b);
    else if (op == MPF_SUBTRACT)
        fmpq_sub(a, a, b);
    else if (op == MPF_MULTIPLY)
        fmpq_mul(a, a, b);
    else
        fmpq_div(a, a, b);
    return fmpq_height_bits(a) > 2 * (ulong)MPF_MAX_VALUE_BITS ? too_large(ctx) : MPF_OK;
}

static void look_up(fmpq_t value, mpf_place *at, const mpf_node *table)
{
    fmpz_t offset;
    fmpz_init(offset);
    fmpz_sub(offset, at->flow, at->start);
    slong index = 0;
    if (fmpz_sgn(offset) >= 0)
        index = fmpz_cmp_si(offset, table->length) < 0 ? fmpz_get_si(offset) : table->length - 1;
    at->beyond_table |= !fmpz_equal_si(offset, index);
    fmpq_set(value, at->expr->number + table->first + index);
    fmpz_clear(offset);
}

static mpf_error evaluate_chain(fmpq_t value, mpf_place *at, slong first, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_node *nodes = at->expr->node;
    fmpq_t operand;
    fmpq_init(operand);
    MPF_TRY(mpf_expr_evaluate(value, at, first, ctx));
    for (slong child = nodes[first].next; child >= 0; child = nodes[child].next) {
        MPF_TRY(mpf_expr_evaluate(operand, at, child, ctx));
        MPF_TRY(mpf_operator_apply(value, nodes[child].op, operand, ctx));
    }
done:
    fmpq_clear(operand);
    return err;
}

mpf_error mpf_expr_evaluate(fmpq_t value, mpf_place *at, slong node, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_node *nodes = at->expr->node, *n = nodes + node;
    switch (n->kind) {
    case MPF_NODE_NUMBER:
        fmpq_set(value, at->expr->number + n->first);
        break;
    case MPF_NODE_TABLE:
        look_up(value, at, n);
        break;
    case MPF_NODE_X:
        fmpz_set(fmpq_numref(value), at->flow);
        fmpz_one(fmpq_denref(value));
        if (!fmpz_is_zero(at->scale))
            fmpq_div_fmpz(value, value, at->scale);
        break;
    case MPF_NODE_CHAIN:
        return evaluate_chain(value, at, n->first, ctx);
    case MPF_NODE_ABS:
        MPF_TRY(mpf_expr_evaluate(value, at, n->first, ctx));
        fmpz_abs(fmpq_numref(value), fmpq_numref(value));
        break;
    case MPF_NODE_IF:
        MPF_TRY(mpf_expr_evaluate(value, at, n->first, ctx));
        node = nodes[n->first].next;
        return mpf_expr_evaluate(value, at, fmpq_is_zero(value) ? nodes[node].next : node, ctx);
    }
done:
    return err;
}
