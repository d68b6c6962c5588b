/* Recursive descent over
 *
 *     comparison = sum [ ("<" | "<=" | "==" | "!=" | ">=" | ">") sum ]
 *     sum        = product { ("+" | "-") product }
 *     product    = factor { ("*" | "/") factor }
 *     factor     = ("+" | "-") factor | atom [ "^" factor ]
 *     atom       = number | "x" | "inf" | "(" comparison ")" | name "(" comparison { "," ... } ")"
 */
#include "model/expr.h"

#include <string.h>

typedef struct {
    mpf_expr *E;
    const char *text, *at;
    int depth;
    mpf_context *ctx;
} parser;

typedef mpf_error (*rule)(slong *node, parser *p);

typedef struct {
    const char *token;
    mpf_operator op;
} spelling;

static const spelling COMPARISONS[] = {
    {"<=", MPF_LESS_EQUAL}, {">=", MPF_GREATER_EQUAL}, {"==", MPF_EQUAL},
    {"!=", MPF_UNEQUAL},    {"<>", MPF_UNEQUAL},       {"<", MPF_LESS},
    {">", MPF_GREATER},     {"=", MPF_EQUAL},          {NULL, MPF_ADD}};
static const spelling SUMS[] = {{"+", MPF_ADD}, {"-", MPF_SUBTRACT}, {NULL, MPF_ADD}};
static const spelling PRODUCTS[] = {{"*", MPF_MULTIPLY}, {"/", MPF_DIVIDE}, {NULL, MPF_ADD}};

static mpf_error parse_comparison(slong *node, parser *p);

static int is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static int is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static void skip_space(parser *p)
{
    while (*p->at == ' ' || (*p->at >= '\t' && *p->at <= '\r'))
        p->at++;
}

static int accept(parser *p, const char *token)
{
    skip_space(p);
    size_t length = 0;
    for (; token[length] != '\0'; length++)
        if (p->at[length] != token[length])
            return 0;
    p->at += length;
    return 1;
}

static const spelling *accept_any(parser *p, const spelling *choices)
{
    for (; choices->token != NULL; choices++)
        if (accept(p, choices->token))
            return choices;
    return NULL;
}

static slong column(const parser *p)
{
    return p->at - p->text + 1;
}

static mpf_error expected(parser *p, const char *what)
{
    skip_space(p);
    if (*p->at == '\0')
        return mpf_fail(p->ctx, MPF_EINPUT, "The expression ends where %s is expected.", what);
    if (*p->at < ' ' || *p->at > '~')
        return mpf_fail(p->ctx, MPF_EINPUT,
                        "Column %ld of the expression has a character that is not plain ASCII "
                        "where %s is expected.",
                        column(p), what);
    return mpf_fail(p->ctx, MPF_EINPUT,
                    "Column %ld of the expression has '%c' where %s is expected.", column(p),
                    *p->at, what);
}

static mpf_error add_node(slong *node, parser *p, mpf_node_kind kind, slong first)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = p->ctx;
    mpf_expr *E = p->E;
    if (E->nodes == MPF_MAX_TERMS)
        MPF_FAIL(MPF_ETOOLARGE, "The expression is beyond the limit of %d terms.", MPF_MAX_TERMS);
    MPF_RESERVE(E->node, E->node_alloc, E->nodes + 1);
    E->node[E->nodes] = (mpf_node){.kind = kind, .first = first, .next = -1};
    *node = E->nodes++;
done:
    return err;
}

/* Adds a node for the number 0, which is the expression's last number. */
static mpf_error add_number(slong *node, parser *p)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = p->ctx;
    mpf_expr *E = p->E;
    MPF_RESERVE(E->number, E->number_alloc, E->numbers + 1);
    fmpq_init(E->number + E->numbers++);
    MPF_TRY(add_node(node, p, MPF_NODE_NUMBER, E->numbers - 1));
done:
    return err;
}

static void link_after(parser *p, slong *last, mpf_operator op, slong node)
{
    p->E->node[*last].next = node;
    p->E->node[node].op = op;
    *last = node;
}

static mpf_error parse_chain(slong *node, parser *p, rule operand, const spelling *operators)
{
    mpf_error err = MPF_OK;
    MPF_TRY(operand(node, p));
    slong first = *node, last = first, next = -1;
    for (const spelling *s = accept_any(p, operators); s != NULL; s = accept_any(p, operators)) {
        if (operators == COMPARISONS && last != first)
            return mpf_fail(p->ctx, MPF_EINPUT,
                            "Comparisons cannot be chained (column %ld of the expression); write "
                            "(a<x)*(x<b) for a<x<b.",
                            column(p) - 1);
        MPF_TRY(operand(&next, p));
        link_after(p, &last, s->op, next);
    }
    if (last != first)
        MPF_TRY(add_node(node, p, MPF_NODE_CHAIN, first));
done:
    return err;
}

/* Parses one entry of a table, and leaves its value as the last number and no nodes behind. */
static mpf_error parse_table_entry(parser *p)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = p->ctx;
    mpf_expr *E = p->E;
    slong nodes = E->nodes, numbers = E->numbers, entry = -1, where = column(p);
    fmpq_t value;
    fmpq_init(value);
    MPF_TRY(parse_comparison(&entry, p));
    if (E->node[entry].kind != MPF_NODE_NUMBER) {
        for (slong i = nodes; i < E->nodes; i++)
            if (E->node[i].kind == MPF_NODE_X || E->node[i].kind == MPF_NODE_TABLE)
                MPF_FAIL(MPF_EINPUT,
                         "The table entry at column %ld of the expression is not a constant.",
                         where);
        mpf_place nowhere = {.expr = E};
        MPF_TRY(mpf_expr_evaluate(value, &nowhere, entry, ctx));
        MPF_TRY(mpf_value_count_long(value, ctx));
        fmpq_swap(value, E->number + numbers);
        while (E->numbers > numbers + 1)
            fmpq_clear(E->number + --E->numbers);
    }
    E->nodes = nodes;
done:
    fmpq_clear(value);
    return err;
}

static mpf_error parse_table(slong *node, parser *p)
{
    mpf_error err = MPF_OK;
    slong first = p->E->numbers;
    do {
        if (p->E->numbers - first == MPF_MAX_TABULATED)
            return mpf_fail(p->ctx, MPF_ETOOLARGE, "A table is beyond the limit of %d entries.",
                            MPF_MAX_TABULATED);
        MPF_TRY(parse_table_entry(p));
    } while (accept(p, ","));
    MPF_TRY(add_node(node, p, MPF_NODE_TABLE, first));
    p->E->node[*node].length = p->E->numbers - first;
done:
    return err;
}

typedef struct {
    const char *name;
    mpf_node_kind kind;
    mpf_operator op;
    slong arguments; /* 0 for any number */
} function;

static const function FUNCTIONS[] = {{"table", MPF_NODE_TABLE, MPF_ADD, 0},
                                     {"abs", MPF_NODE_ABS, MPF_ADD, 1},
                                     {"if", MPF_NODE_IF, MPF_ADD, 3},
                                     {"min", MPF_NODE_CHAIN, MPF_MIN, 0},
                                     {"max", MPF_NODE_CHAIN, MPF_MAX, 0}};

static mpf_error parse_arguments(slong *node, parser *p, const function *f)
{
    mpf_error err = MPF_OK;
    slong first = -1, next = -1, count = 1, where = column(p) - 1;
    MPF_TRY(parse_comparison(&first, p));
    for (slong last = first; accept(p, ","); count++) {
        MPF_TRY(parse_comparison(&next, p));
        link_after(p, &last, f->op, next);
    }
    if (f->arguments != 0 && count != f->arguments && *p->at == ')')
        return mpf_fail(p->ctx, MPF_EINPUT,
                        "'%s' at column %ld of the expression takes %ld argument%s, not %ld.",
                        f->name, where, f->arguments, f->arguments == 1 ? "" : "s", count);
    MPF_TRY(add_node(node, p, f->kind, first));
done:
    return err;
}

static int is_word(const char *start, size_t length, const char *word)
{
    if (strlen(word) != length)
        return 0;
    for (size_t i = 0; i < length; i++)
        if ((start[i] | 0x20) != word[i])
            return 0;
    return 1;
}

static mpf_error parse_name(slong *node, parser *p)
{
    mpf_error err = MPF_OK;
    const char *name = p->at;
    while (is_letter(*p->at) || is_digit(*p->at))
        p->at++;
    size_t length = (size_t)(p->at - name);
    if (is_word(name, length, "x"))
        return add_node(node, p, MPF_NODE_X, -1);
    if (is_word(name, length, "inf")) {
        MPF_TRY(add_number(node, p));
        mpf_value_set_inf(p->E->number + p->E->numbers - 1);
        return MPF_OK;
    }
    for (const function *f = FUNCTIONS; f < FUNCTIONS + sizeof FUNCTIONS / sizeof *f; f++) {
        if (!is_word(name, length, f->name))
            continue;
        if (!accept(p, "("))
            return expected(p, "'('");
        MPF_TRY(f->kind == MPF_NODE_TABLE ? parse_table(node, p) : parse_arguments(node, p, f));
        return accept(p, ")") ? MPF_OK : expected(p, "',' or ')'");
    }
    return mpf_fail(p->ctx, MPF_EINPUT,
                    "The name '%.*s' at column %ld of the expression is unknown; the known ones "
                    "are x, inf, abs, min, max, if and table.",
                    (int)FLINT_MIN(length, 40), name, name - p->text + 1);
done:
    return err;
}

static mpf_error parse_atom(slong *node, parser *p)
{
    mpf_error err = MPF_OK;
    if (accept(p, "(")) {
        MPF_TRY(parse_comparison(node, p));
        return accept(p, ")") ? MPF_OK : expected(p, "an operator or ')'");
    }
    if (is_letter(*p->at))
        return parse_name(node, p);
    if (!is_digit(*p->at) && !(*p->at == '.' && is_digit(p->at[1])))
        return expected(p, "a number, x or '('");
    MPF_TRY(add_number(node, p));
    MPF_TRY(mpf_value_scan(p->E->number + p->E->numbers - 1, &p->at, p->ctx));
done:
    return err;
}

static mpf_error parse_factor(slong *node, parser *p)
{
    mpf_error err = MPF_OK;
    slong left = -1, right = -1;
    mpf_operator op = MPF_SUBTRACT;
    if (++p->depth > MPF_MAX_NESTING)
        return mpf_fail(p->ctx, MPF_ETOOLARGE,
                        "The expression is nested beyond the limit of %d levels.", MPF_MAX_NESTING);
    if (accept(p, "+")) {
        err = parse_factor(node, p);
        goto done;
    }
    if (accept(p, "-")) {
        MPF_TRY(add_number(&left, p));
    } else {
        MPF_TRY(parse_atom(node, p));
        if (!accept(p, "^") && !accept(p, "**"))
            goto done;
        left = *node;
        op = MPF_POWER;
    }
    MPF_TRY(parse_factor(&right, p));
    MPF_TRY(add_node(node, p, MPF_NODE_CHAIN, left));
    link_after(p, &left, op, right);
done:
    p->depth--;
    return err;
}

static mpf_error parse_product(slong *node, parser *p)
{
    return parse_chain(node, p, parse_factor, PRODUCTS);
}

static mpf_error parse_sum(slong *node, parser *p)
{
    return parse_chain(node, p, parse_product, SUMS);
}

static mpf_error parse_comparison(slong *node, parser *p)
{
    return parse_chain(node, p, parse_sum, COMPARISONS);
}

mpf_error mpf_expr_parse(mpf_expr *E, const char *text, mpf_context *ctx)
{
    parser p = {.E = E, .text = text, .at = text, .ctx = ctx};
    mpf_error err = parse_comparison(&E->root, &p);
    skip_space(&p);
    if (err != MPF_OK || *p.at == '\0')
        return err;
    if (*p.at == ',' && p.at > text && is_digit(p.at[-1]) && is_digit(p.at[1]))
        return mpf_fail(ctx, MPF_EINPUT,
                        "Column %ld of the expression has a comma inside a number; write a decimal "
                        "point, and no thousands separator.",
                        column(&p));
    return expected(&p, "an operator");
}

void mpf_expr_clear(mpf_expr *E)
{
    mpf_fmpq_free(E->number, E->numbers);
    free(E->node);
}
