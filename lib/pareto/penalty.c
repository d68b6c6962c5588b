/* The penalty is a sum over the rows, so Algorithm 2 splits over the parts of the system after all:
 * to a part, the round of a player from elsewhere just asks for the least penalty. Each part is
 * solved by branch and bound on the vector of its rounds' costs, compared lexicographically. */
#include "pareto/penalty_row.h"

#include "pareto/domains.h"
#include "pareto/factor.h"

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

/* Gives `f` the part's best points, and multiplies R's counts. On MPF_STOPPED, `f` has the best so
 * far, if any. */
static mpf_error solve_part(mpf_factor *f, mpf_result *R, descent *d, const slong *turn)
{
    mpf_error err = MPF_OK;
    mpf_context *ctx = d->ctx;
    const mpf_system *S = d->S;
    fmpq_init(&d->sum);
    MPF_NEW(d->round, 2 * S->rows + 1);
    MPF_NEW(d->first, S->variables + 1);
    MPF_NEW(d->occurs, S->start[S->rows]);
    MPF_NEW(d->z, S->variables);
    MPF_NEW(d->lo, S->rows);
    MPF_NEW(d->hi, S->rows);
    MPF_NEW(d->least, S->rows); /* NOLINT(bugprone-sizeof-expression): an array of pointers */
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

/* Steps 1 and 2 of Algorithm 2. `turn` gets each basic player's round. */
static mpf_error tabulate_rows(mpf_penalty_row *table, slong *turn, mpf_result *R,
                               const mpf_system *S, const mpf_problem *P,
                               const mpf_options *options, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_penalty *penalty = options->penalty;
    slong bits = WORD(1) << 32, *rank = NULL;
    MPF_TRY(mpf_order_ranks(&rank, P->players, options, ctx));
    for (slong i = 0; i < S->rows; i++) {
        slong j = R->order[i] = S->player[S->variables + i];
        MPF_TRY(mpf_penalty_row_build(table + j, &bits, S, i, P, penalty,
                                      penalty->gamma + (penalty->gamma_per_player ? j : i), ctx));
        fmpz_set_si(R->size + j, table[j].flow.count);
    }
    MPF_TRY(mpf_order_sort(R->order, S->rows, rank, R->size, ctx));
    for (R->rounds = 0; R->rounds < S->rows; R->rounds++)
        turn[R->order[R->rounds]] = R->rounds;
done:
    free(rank);
    return err;
}

/* Sets R->penalty for `flow`, and says whether it is finite. */
static int add_up(mpf_result *R, const mpf_penalty_row *table, const fmpz *flow)
{
    for (slong t = 0; t < R->rounds; t++) {
        slong j = R->order[t];
        const fmpq *fine = mpf_penalty_row_least(table + j, 0, flow + j, flow + j);
        if (mpf_value_is_inf(fine))
            return 0;
        fmpq_add(&R->penalty, &R->penalty, fine);
    }
    return 1;
}

/* The flow with each variable at its least minimiser; and |D|. */
static void take_corner(fmpz *flow, fmpz_t size, const mpf_system *S, const mpf_intset *domain,
                        slong players)
{
    fmpz_t factor = {0};
    for (slong j = 0; j < players; j++)
        fmpz_set(flow + j, mpf_intset_min(domain + j));
    for (slong i = 0; i < S->rows; i++) {
        fmpz *x = flow + S->player[S->variables + i];
        fmpz_set(x, S->d + i);
        for (slong e = S->start[i]; e < S->start[i + 1]; e++)
            fmpz_submul(x, S->h + e, mpf_intset_min(S->domain + S->column[e]));
    }
    fmpz_one(size);
    for (slong v = 0; v < S->variables; v++) {
        mpf_intset_size(factor, S->domain + v);
        fmpz_mul(size, size, factor);
    }
    fmpz_clear(factor);
}

mpf_error mpf_penalize(mpf_result *R, const mpf_problem *P, const mpf_options *options,
                       mpf_context *ctx)
{
    mpf_error err = MPF_OK, stopped = MPF_OK;
    slong n = P->players, count = 0, solved = 0, room = mpf_result_room(R, options), *turn = NULL;
    mpf_intset *domain = NULL;
    mpf_system S = {0}, *parts = NULL;
    mpf_penalty_row *table = NULL;
    mpf_factor *factors = NULL;
    fmpz *flow = NULL;
    int solvable = 0;
    MPF_TRY(mpf_domains_paper(&domain, P, &R->basis, ctx));
    MPF_TRY(mpf_system_build(&S, &solvable, P, &R->basis, domain, 1, ctx));
    if (!solvable)
        goto done;
    MPF_NEW(table, n);
    MPF_NEW(turn, n);
    MPF_NEW(flow, n);
    MPF_TRY(tabulate_rows(table, turn, R, &S, P, options, ctx));
    MPF_TRY(mpf_system_split(&parts, &count, &S, ctx));
    MPF_NEW(factors, count);
    take_corner(flow, &R->ncandidates, &S, domain, n);
    fmpz_one(&R->npoints);
    for (slong c = 0; c < count && stopped == MPF_OK && !fmpz_is_zero(&R->npoints); c++) {
        descent d = {.S = parts + c, .table = table, .room = room, .ctx = ctx};
        stopped = solve_part(factors + c, R, &d, turn);
        MPF_TRY(stopped == MPF_STOPPED ? MPF_OK : stopped);
        solved += factors[c].rows.count > 0;
    }
    MPF_TRY(mpf_factor_product(&R->flows, flow, factors, solved, stopped ? 1 : room, ctx));
    if ((stopped == MPF_OK && solved < count) || !add_up(R, table, R->flows.entry)) {
        R->flows.count = R->rounds = 0;
        fmpq_zero(&R->penalty);
        fmpz_zero(&R->npoints);
        fmpz_zero(&R->ncandidates);
    }
    err = stopped;
done:
    if (err != MPF_OK)
        fmpz_set_si(&R->npoints, -1);
    for (slong j = 0; table != NULL && j < n; j++)
        mpf_penalty_row_clear(table + j);
    free(table);
    free(turn);
    mpf_factor_free(factors, count);
    mpf_system_free(parts, count);
    mpf_system_clear(&S);
    mpf_intset_free(domain, n);
    mpf_fmpz_free(flow, n);
    return err;
}
