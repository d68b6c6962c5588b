#include "pareto/penalty_part.h"

enum { FOREIGN = -1 };

typedef struct {
    slong row;
    const fmpz *h;
} occurrence;

/* The search in one part. */
typedef struct {
    const mpf_system *S;
    const mpf_penalty_row *table; /* per player */
    slong *round, rounds;         /* the row whose turn it is, or FOREIGN */
    slong *first;                 /* per variable: where it occurs */
    occurrence *occurs;
    fmpz *z, *lo, *hi;  /* per row, the flows that are left with the first variables set */
    const fmpq **least; /* per row, the least penalty among those */
    fmpq sum;           /* of the finite ones */
    slong infinite;     /* how many are not */
    fmpq *best;         /* per round, at the points in `ties` */
    mpf_factor ties;    /* the first `room` of them, and perhaps others */
    fmpz tied;
    slong room;
    mpf_context *ctx;
} descent;

static const mpf_penalty_row *row_of(const descent *d, slong i)
{
    return d->table + d->S->player[d->S->variables + i];
}

static void rebound(descent *d, slong i)
{
    const fmpq *old = d->least[i];
    d->least[i] = mpf_penalty_row_least(row_of(d, i), 0, d->lo + i, d->hi + i);
    if (old == d->least[i])
        return;
    if (old != NULL && mpf_value_is_inf(old))
        d->infinite--;
    else if (old != NULL)
        fmpq_sub(&d->sum, &d->sum, old);
    if (mpf_value_is_inf(d->least[i]))
        d->infinite++;
    else
        fmpq_add(&d->sum, &d->sum, d->least[i]);
}

/* Narrows the rows to variable v's present value (sign 1), or widens them again (-1). */
static void narrow(descent *d, slong v, int sign)
{
    fmpz_t below = {0}, above = {0};
    fmpz_sub(below, d->z + v, mpf_intset_min(d->S->domain + v));
    fmpz_sub(above, d->z + v, mpf_intset_max(d->S->domain + v));
    fmpz_mul_si(below, below, sign);
    fmpz_mul_si(above, above, sign);
    for (const occurrence *o = d->occurs + d->first[v]; o < d->occurs + d->first[v + 1]; o++) {
        int positive = fmpz_sgn(o->h) > 0;
        fmpz_submul(d->lo + o->row, o->h, positive ? above : below);
        fmpz_submul(d->hi + o->row, o->h, positive ? below : above);
        rebound(d, o->row);
    }
    fmpz_clear(below);
    fmpz_clear(above);
}

/* A lower bound on the cost in round t, which is exact once all variables are set. */
static void bound_round(fmpq_t bound, const descent *d, slong t)
{
    slong i = d->round[t];
    fmpq_set(bound, &d->sum);
    if (i != FOREIGN) {
        fmpq_sub(bound, bound, d->least[i]);
        fmpq_add(bound, bound, mpf_penalty_row_least(row_of(d, i), 1, d->lo + i, d->hi + i));
    }
}

/* Compares the bounds with the best point's costs. */
static int compare_with_best(const descent *d)
{
    if (d->infinite > 0 || fmpz_is_zero(&d->tied))
        return d->infinite > 0 ? 1 : -1;
    int order = 0;
    fmpq_t bound;
    fmpq_init(bound);
    for (slong t = 0; t < d->rounds && order == 0; t++) {
        bound_round(bound, d, t);
        order = fmpq_cmp(bound, d->best + t);
    }
    fmpq_clear(bound);
    return order;
}

static mpf_error keep_first(descent *d)
{
    mpf_error err = mpf_points_sort(&d->ties.rows, d->ctx);
    d->ties.rows.count = FLINT_MIN(d->ties.rows.count, d->room);
    return err;
}

static mpf_error record(descent *d, int better)
{
    mpf_error err = MPF_OK;
    const mpf_points point = {.count = 1, .width = d->S->variables, .entry = d->z};
    mpf_factor one = {0};
    MPF_TRY(mpf_factor_from_points(&one, d->S, &point, d->ctx));
    if (better) {
        for (slong t = 0; t < d->rounds; t++)
            bound_round(d->best + t, d, t);
        mpf_factor_clear(&d->ties);
        d->ties = one;
        one = (mpf_factor){0};
        fmpz_zero(&d->tied);
    } else {
        MPF_TRY(mpf_points_append(&d->ties.rows, one.rows.entry, d->ctx));
        if (d->ties.rows.count > 2 * d->room + 64)
            MPF_TRY(keep_first(d));
    }
    fmpz_add_ui(&d->tied, &d->tied, 1);
done:
    mpf_factor_clear(&one);
    return err;
}

/* Moves z[v] to the next flow in its domain; 0 after the last. */
static int advance(descent *d, slong v)
{
    const mpf_intset *D = d->S->domain + v;
    fmpz_add_ui(d->z + v, d->z + v, 1);
    slong i = mpf_intset_find(D, d->z + v);
    if (i < D->parts && fmpz_cmp(d->z + v, &D->part[i].lo) < 0)
        fmpz_set(d->z + v, &D->part[i].lo);
    return i < D->parts;
}

/* Sets variable v to the value that leaves the least penalty. */
static void set_greedily(descent *d, slong v)
{
    fmpz_t chosen = {0};
    fmpq_t least;
    fmpq_init(least);
    mpf_value_set_inf(least);
    fmpz_set(d->z + v, mpf_intset_min(d->S->domain + v));
    fmpz_set(chosen, d->z + v);
    do {
        narrow(d, v, 1);
        if (d->infinite == 0 && mpf_value_cmp(&d->sum, least) < 0) {
            fmpq_set(least, &d->sum);
            fmpz_set(chosen, d->z + v);
        }
        narrow(d, v, -1);
    } while (advance(d, v));
    fmpz_set(d->z + v, chosen);
    fmpz_clear(chosen);
    fmpq_clear(least);
}

/* Depth first, each variable's greedy value before its others. */
static mpf_error descend(descent *d)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = d->ctx;
    slong variables = d->S->variables, depth = 0;
    fmpz *greedy = NULL;
    char *returned = NULL; /* per depth: the greedy value is done */
    MPF_NEW(greedy, variables);
    MPF_NEW(returned, variables);
    for (;;) {
        MPF_TRY(mpf_poll(ctx));
        mpf_progress(ctx, "minimising the penalty over %ld variables", variables);
        int order = compare_with_best(d);
        if (order <= 0 && depth < variables) {
            set_greedily(d, depth);
            fmpz_set(greedy + depth, d->z + depth);
            returned[depth] = 0;
            narrow(d, depth++, 1);
            continue;
        }
        if (order <= 0)
            MPF_TRY(record(d, order < 0));
        for (int more = 0; !more;) {
            if (depth == 0)
                goto done;
            slong v = --depth;
            narrow(d, v, -1);
            if (!returned[v])
                fmpz_sub_ui(d->z + v, mpf_intset_min(d->S->domain + v), 1);
            returned[v] = 1;
            more = advance(d, v) && (!fmpz_equal(d->z + v, greedy + v) || advance(d, v));
        }
        narrow(d, depth++, 1);
    }
done:
    mpf_fmpz_free(greedy, variables);
    free(returned);
    return err;
}

/* Lists where each variable occurs, and bounds each row over all of D. */
static void open_rows(descent *d)
{
    const mpf_system *S = d->S;
    for (slong e = 0; e < S->start[S->rows]; e++)
        d->first[S->column[e]]++;
    for (slong v = 0; v < S->variables; v++)
        d->first[v + 1] += d->first[v];
    for (slong i = 0; i < S->rows; i++) {
        const mpf_points *flow = &row_of(d, i)->flow;
        for (slong e = S->start[i]; e < S->start[i + 1]; e++)
            d->occurs[--d->first[S->column[e]]] = (occurrence){i, S->h + e};
        fmpz_set(d->lo + i, flow->entry);
        fmpz_set(d->hi + i, flow->entry + flow->count - 1);
        rebound(d, i);
    }
}

/* The part's own rounds in R's order, with FOREIGN wherever other players come in between. */
static mpf_error list_rounds(descent *d, const mpf_result *R, const slong *turn)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = d->ctx;
    const mpf_system *S = d->S;
    mpf_points turns;
    mpf_points_init(&turns, 2);
    for (slong i = 0; i < S->rows; i++) {
        const fmpz pair[2] = {turn[S->player[S->variables + i]], i};
        MPF_TRY(mpf_points_append(&turns, pair, ctx));
    }
    MPF_TRY(mpf_points_sort(&turns, ctx));
    for (slong k = 0, next = 0; k <= S->rows; k++) {
        slong t = k < S->rows ? turns.entry[2 * k] : R->rounds;
        if (t > next)
            d->round[d->rounds++] = FOREIGN;
        if (k < S->rows)
            d->round[d->rounds++] = turns.entry[2 * k + 1];
        next = t + 1;
    }
done:
    mpf_points_clear(&turns);
    return err;
}

mpf_error mpf_penalty_solve_part(mpf_factor *f, mpf_result *R, const mpf_system *S,
                                 const mpf_penalty_row *table, const slong *turn, slong room,
                                 mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    descent search = {.S = S, .table = table, .room = room, .ctx = ctx}, *d = &search;
    fmpq_init(&d->sum);
    MPF_NEW(d->round, 2 * S->rows + 1);
    MPF_NEW(d->first, S->variables + 1);
    MPF_NEW(d->occurs, S->start[S->rows]);
    MPF_NEW(d->z, S->variables);
    MPF_NEW(d->lo, S->rows);
    MPF_NEW(d->hi, S->rows);
    MPF_NEW(d->least, S->rows);
    MPF_NEW_FMPQ(d->best, 2 * S->rows + 1);
    MPF_TRY(list_rounds(d, R, turn));
    open_rows(d);
    err = descend(d);
    if (err == MPF_OK || err == MPF_STOPPED) {
        mpf_error sorting = keep_first(d);
        err = sorting != MPF_OK ? sorting : err;
    }
    fmpz_mul(&R->npoints, &R->npoints, &d->tied);
done:
    *f = d->ties;
    free(d->round);
    free(d->first);
    free(d->occurs);
    mpf_fmpz_free(d->z, S->variables);
    mpf_fmpz_free(d->lo, S->rows);
    mpf_fmpz_free(d->hi, S->rows);
    free(d->least);
    mpf_fmpq_free(d->best, 2 * S->rows + 1);
    fmpq_clear(&d->sum);
    fmpz_clear(&d->tied);
    return err;
}
