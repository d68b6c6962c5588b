#include "pareto/empty.h"

#include "pareto/choice.h"
#include "pareto/list.h"
#include "pareto/shrink.h"

/* The work of finding a small conflict: this many trials times the size of the system, each with
 * this many steps of search. */
enum { CONFLICT_WORK = 2000000, CONFLICT_STEPS = 2000 };

mpf_error mpf_system_refute(int *empty, const mpf_system *S, slong max_steps, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_system T = {0}, *parts = NULL;
    slong blamed = -1, count = 0;
    MPF_TRY(mpf_system_shrink(&T, &blamed, S, ctx));
    *empty = blamed >= 0;
    if (!*empty)
        MPF_TRY(mpf_system_split(&parts, &count, &T, ctx));
    for (slong k = 0; k < count && !*empty; k++)
        MPF_TRY(mpf_search_refutes(empty, parts + k, max_steps, ctx));
done:
    mpf_system_free(parts, count);
    mpf_system_clear(&T);
    return err;
}

void mpf_system_range(fmpz_t lo, fmpz_t hi, const mpf_system *S, slong i)
{
    fmpz_set(lo, S->d + i);
    fmpz_set(hi, S->d + i);
    for (slong e = S->start[i]; e < S->start[i + 1]; e++) {
        const mpf_intset *D = S->domain + S->column[e];
        int positive = fmpz_sgn(S->h + e) > 0;
        fmpz_submul(lo, S->h + e, positive ? mpf_intset_max(D) : mpf_intset_min(D));
        fmpz_submul(hi, S->h + e, positive ? mpf_intset_min(D) : mpf_intset_max(D));
    }
}

/* The first row whose range misses its domain, or -1. */
static slong find_hopeless_row(const mpf_system *S)
{
    fmpz_t lo = {0}, hi = {0};
    slong found = -1;
    for (slong i = 0; i < S->rows && found < 0; i++) {
        const mpf_intset *D = S->domain + S->variables + i;
        mpf_system_range(lo, hi, S, i);
        slong first = mpf_intset_find(D, lo);
        if (first == D->parts || fmpz_cmp(&D->part[first].lo, hi) > 0)
            found = i;
    }
    fmpz_clear(lo);
    fmpz_clear(hi);
    return found;
}

/* Whether S is seen to have no point even without the rows that are `dropped`. */
static mpf_error refute_without(int *empty, const mpf_system *S, const char *dropped,
                                mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_system loose = *S; /* borrows all but the domains of the dropped rows */
    mpf_interval *range = NULL;
    loose.domain = NULL;
    MPF_NEW(range, S->rows);
    MPF_NEW(loose.domain, S->variables + S->rows);
    for (slong place = 0; place < S->variables + S->rows; place++) {
        slong i = place - S->variables;
        loose.domain[place] = S->domain[place];
        if (i >= 0 && dropped[i]) {
            mpf_system_range(&range[i].lo, &range[i].hi, S, i);
            loose.domain[place] = (mpf_intset){range + i, 1, 1};
        }
    }
    err = mpf_system_refute(empty, &loose, CONFLICT_STEPS, ctx);
done:
    for (slong i = 0; range != NULL && i < S->rows; i++) {
        fmpz_clear(&range[i].lo);
        fmpz_clear(&range[i].hi);
    }
    free(range);
    free(loose.domain);
    return err;
}

mpf_error mpf_system_conflict(slong *rows, slong *count, const mpf_system *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    char *dropped = NULL;
    slong trials = CONFLICT_WORK / (CONFLICT_STEPS + S->variables + S->start[S->rows]);
    *count = 1;
    rows[0] = find_hopeless_row(S);
    if (rows[0] >= 0)
        return MPF_OK;
    MPF_NEW(dropped, S->rows);
    /* Runs of rows are dropped together, and the run halves where that fails. */
    for (slong first = 0, run = S->rows / 2 + 1; first < S->rows && trials > 0; trials--) {
        int empty = 0;
        run = FLINT_MIN(run, S->rows - first);
        for (slong i = first; i < first + run; i++)
            dropped[i] = 1;
        MPF_TRY(refute_without(&empty, S, dropped, ctx));
        for (slong i = first; i < first + run; i++)
            dropped[i] = (char)empty;
        first += empty || run == 1 ? run : 0;
        run = empty ? 2 * run : (run + 1) / 2;
    }
    *count = 0;
    for (slong i = 0; i < S->rows; i++)
        if (!dropped[i])
            rows[(*count)++] = i;
done:
    free(dropped);
    return err;
}

mpf_error mpf_problem_has_flow(int *feasible, const mpf_problem *P, mpf_context *ctx)
{
    mpf_choice C = {0};
    mpf_error err = mpf_choice_start(&C, feasible, P, NULL, ctx);
    mpf_choice_clear(&C);
    return err;
}
