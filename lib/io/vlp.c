#include "io/vlp.h"

#include <string.h>

/* A row or column that matters takes a line. A header may claim this many more. */
enum { MOST_UNMENTIONED = 10000 };

typedef struct {
    slong row, column, line;
} place;

/* The a, o or k lines. */
typedef struct {
    char letter;
    const char *row_name, *column_name;
    mpf_entries *entries;
    slong rows, columns, announced;
    place *place;
    slong count, alloc;
} matrix;

typedef struct {
    mpf_linear *L;
    mpf_text *T;
    slong header; /* the line of the p record; 0 before it */
    matrix A, C, cone;
    slong *bounded; /* by row, and then by column: the line that gave its bounds */
    fmpq_t number;
} reader;

/* Reads a size that the file's length bears out, so that a short file cannot ask for much memory.
 */
static mpf_error read_size(slong *size, mpf_text *T, const char *what, mpf_context *ctx)
{
    mpf_error err = mpf_text_size(size, T, MPF_MAX_LINEAR_SIZE, what, ctx);
    if (err == MPF_OK && *size > T->lines + MOST_UNMENTIONED)
        return mpf_fail(ctx, MPF_EINPUT, "The %s is %ld, but the file ends at line %ld.", what,
                        *size, T->lines);
    return err;
}

static mpf_error read_cone_header(reader *r, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_linear *L = r->L;
    const char *kind = mpf_text_word(r->T);
    if (strcmp(kind, "cone") != 0 && strcmp(kind, "dualcone") != 0)
        MPF_FAIL(MPF_EINPUT, "The ordering cone is of the kind '%s', not 'cone' or 'dualcone'.",
                 mpf_text_show(kind).text);
    L->order = kind[0] == 'c' ? MPF_ORDER_CONE : MPF_ORDER_DUAL_CONE;
    MPF_TRY(
        mpf_text_size(&L->generators, r->T, MPF_MAX_CONE_GENERATORS, "number of generators", ctx));
    MPF_TRY(mpf_text_size(&r->cone.announced, r->T, WORD_MAX, "number of k lines", ctx));
done:
    return err;
}

static mpf_error read_kind(reader *r, mpf_context *ctx)
{
    if (r->header != 0)
        return mpf_fail(ctx, MPF_EINPUT, "There is a p line already, line %ld.", r->header);
    const char *kind = mpf_text_word(r->T), *sense = mpf_text_word(r->T);
    if (strcmp(kind, "vlp") != 0)
        return mpf_fail(ctx, MPF_EINPUT, "The problem is of the kind '%s', not 'vlp'%s.",
                        mpf_text_show(kind).text,
                        strcmp(kind, "min") == 0 ? "; use mpflowread" : "");
    r->L->maximise = strcmp(sense, "max") == 0;
    if (!r->L->maximise && strcmp(sense, "min") != 0)
        return mpf_fail(ctx, MPF_EINPUT, "The sense is '%s', not 'min' or 'max'.",
                        mpf_text_show(sense).text);
    return MPF_OK;
}

static mpf_error read_header(reader *r, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_text *T = r->T;
    MPF_TRY(read_kind(r, ctx));
    MPF_TRY(read_size(&r->A.rows, T, "number of rows", ctx));
    MPF_TRY(read_size(&r->A.columns, T, "number of columns", ctx));
    MPF_TRY(mpf_text_size(&r->A.announced, T, WORD_MAX, "number of a lines", ctx));
    MPF_TRY(mpf_text_size(&r->C.rows, T, MPF_MAX_CRITERIA, "number of objectives", ctx));
    MPF_TRY(mpf_text_size(&r->C.announced, T, WORD_MAX, "number of o lines", ctx));
    if (mpf_text_has_field(T))
        MPF_TRY(read_cone_header(r, ctx));
    r->C.columns = r->A.columns;
    r->cone.rows = r->C.rows;
    r->cone.columns = r->L->generators;
    MPF_TRY(mpf_linear_allocate(r->L, r->A.rows, r->A.columns, r->C.rows, ctx));
    MPF_NEW(r->bounded, r->A.rows + r->A.columns);
    r->header = T->line;
done:
    return err;
}

static mpf_error read_entry(reader *r, matrix *M, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong row = 0, column = 0;
    if (M == &r->cone && r->L->order == MPF_ORDER_ORTHANT)
        MPF_FAIL(MPF_EINPUT, "A k line needs 'cone' or 'dualcone' at the end of the p line.");
    MPF_TRY(mpf_text_count(&row, r->T, 1, M->rows, M->row_name, ctx));
    MPF_TRY(mpf_text_count(&column, r->T, M != &r->cone, M->columns, M->column_name, ctx));
    MPF_TRY(mpf_text_rational(r->number, r->T, "coefficient", ctx));
    if (column == 0) /* Bensolve's duality parameter, on which the frontier does not depend */
        return MPF_OK;
    MPF_RESERVE(M->place, M->alloc, M->count + 1);
    M->place[M->count++] = (place){row, column, r->T->line};
    MPF_TRY(mpf_entries_add(M->entries, row - 1, column - 1, r->number, ctx));
done:
    return err;
}

/* `sign` is 1 for an upper bound and -1 for a lower one. */
static mpf_error read_bound(fmpq_t bound, reader *r, int sign, mpf_context *ctx)
{
    const char *what = sign > 0 ? "upper bound" : "lower bound";
    int infinite = mpf_text_infinity(r->T);
    if (infinite == -sign)
        return mpf_fail(ctx, MPF_EINPUT, "The %s cannot be %sinf.", what, sign > 0 ? "-" : "");
    return infinite != 0 ? MPF_OK : mpf_text_rational(bound, r->T, what, ctx);
}

static mpf_error read_range(fmpq_t lower, fmpq_t upper, reader *r, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const char *type = mpf_text_word(r->T);
    if (strlen(type) != 1 || strchr("fluds", *type) == NULL)
        MPF_FAIL(MPF_EINPUT, "The type of bound is '%s', not f, l, u, d or s.",
                 mpf_text_show(type).text);
    mpf_value_set_inf(lower);
    mpf_value_set_inf(upper);
    if (*type == 'l' || *type == 'd')
        MPF_TRY(read_bound(lower, r, -1, ctx));
    if (*type == 'u' || *type == 'd')
        MPF_TRY(read_bound(upper, r, 1, ctx));
    if (*type == 's') {
        MPF_TRY(mpf_text_rational(lower, r->T, "value", ctx));
        fmpq_set(upper, lower);
    }
    if (!mpf_value_is_inf(lower) && mpf_value_cmp(lower, upper) > 0)
        MPF_FAIL(MPF_EINPUT, "The lower bound is above the upper bound.");
done:
    return err;
}

static mpf_error read_bounds(reader *r, int of_row, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_linear *L = r->L;
    const char *name = of_row ? "row" : "column";
    slong index = 0;
    MPF_TRY(mpf_text_count(&index, r->T, 1, of_row ? L->rows : L->columns, name, ctx));
    slong j = (of_row ? 0 : L->rows) + index - 1;
    if (r->bounded[j] != 0)
        MPF_FAIL(MPF_EINPUT, "The bounds of %s %ld were given already, on line %ld.", name, index,
                 r->bounded[j]);
    r->bounded[j] = r->T->line;
    MPF_TRY(read_range(L->lower + j, L->upper + j, r, ctx));
done:
    return err;
}

static mpf_error read_fields(reader *r, int letter, mpf_context *ctx)
{
    if (letter == MPF_TEXT_WORD || strchr("paokije", letter) == NULL)
        return mpf_text_unknown(r->T, "c, p, a, o, k, i, j and e", ctx);
    if (letter == 'p')
        return read_header(r, ctx);
    if (r->header == 0)
        return mpf_fail(ctx, MPF_EINPUT, "The p line must come before this one.");
    if (letter == 'i' || letter == 'j')
        return read_bounds(r, letter == 'i', ctx);
    if (letter == 'k')
        return read_entry(r, &r->cone, ctx);
    return letter == 'e' ? MPF_OK : read_entry(r, letter == 'a' ? &r->A : &r->C, ctx);
}

static mpf_error read_records(reader *r, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    int ended = 0;
    for (int letter = mpf_text_next(r->T); letter != 0; letter = mpf_text_next(r->T)) {
        MPF_TRY(mpf_poll(ctx));
        if (ended && letter != MPF_TEXT_WORD && strchr("paokij", letter) != NULL)
            MPF_FAIL(MPF_EINPUT, "This record comes after the e line, which ends the problem.");
        if (ended || letter == 'c')
            continue;
        MPF_TRY(read_fields(r, letter, ctx));
        ended = letter == 'e';
        if (!ended)
            MPF_TRY(mpf_text_end(r->T, ctx));
    }
    if (r->header == 0)
        MPF_FAIL(MPF_EINPUT, "The file ends with no p line.");
    if (!ended)
        MPF_FAIL(MPF_EINPUT, "The file ends with no e line, and may have been cut short.");
done:
    return err;
}

static int compare_places(const void *first, const void *second)
{
    const place *a = first, *b = second;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

/* A header may give 0 for a count, or leave the entries that are 0 out of it. */
static mpf_error check_matrix(matrix *M, slong header, mpf_context *ctx)
{
    if (M->count > 0)
        qsort(M->place, (size_t)M->count, sizeof *M->place, compare_places);
    for (slong k = 1; k < M->count; k++) {
        const place *p = M->place + k, *before = p - 1;
        if (p->row == before->row && p->column == before->column)
            return mpf_fail(ctx, MPF_EINPUT,
                            "Line %ld: The coefficient in %s %ld and %s %ld was given already, on "
                            "line %ld.",
                            p->line, M->row_name, p->row, M->column_name, p->column, before->line);
    }
    if (M->announced != 0 && M->announced != M->count && M->announced != M->entries->count)
        return mpf_fail(ctx, MPF_EINPUT,
                        "Line %ld: The header announces %ld %c lines, but the file has %ld. "
                        "If the file is whole, correct the count or write 0 for it.",
                        header, M->announced, M->letter, M->count);
    return MPF_OK;
}

mpf_error mpf_vlp_read(mpf_linear *L, mpf_text *T, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    reader r = {
        .L = L,
        .T = T,
        .A = {.letter = 'a', .row_name = "row", .column_name = "column", .entries = &L->A},
        .C = {.letter = 'o', .row_name = "objective", .column_name = "column", .entries = &L->C},
        .cone = {.letter = 'k',
                 .row_name = "objective",
                 .column_name = "generator",
                 .entries = &L->cone}};
    fmpq_init(r.number);
    MPF_TRY(mpf_text_locate(T, read_records(&r, ctx), ctx));
    MPF_TRY(check_matrix(&r.A, r.header, ctx));
    MPF_TRY(check_matrix(&r.C, r.header, ctx));
    MPF_TRY(check_matrix(&r.cone, r.header, ctx));
done:
    free(r.A.place);
    free(r.C.place);
    free(r.cone.place);
    free(r.bounded);
    fmpq_clear(r.number);
    return err;
}
