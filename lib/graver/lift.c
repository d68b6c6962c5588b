#include "graver/lift.h"
#include "graver/basis.h"
#include "graver/cycles.h"
#include "graver/orbits.h"

#include <math.h>
#include <string.h>

/* The number of pairs: half the ways to arrange each orbit's bricks in n places. */
static void count_pairs(fmpz_t pairs, const mpf_rowset *orbit, slong n)
{
    fmpz_t ways = {0};
    for (slong i = 0; i < orbit->rows; i++) {
        const slong *element = mpf_rowset_row(orbit, i);
        fmpz_one(ways);
        for (slong k = 0, equal = 0; k < orbit->width && element[k] != 0; k++) {
            equal = k > 0 && element[k] == element[k - 1] ? equal + 1 : 1;
            fmpz_mul_si(ways, ways, n - k);
            fmpz_divexact_si(ways, ways, equal);
        }
        fmpz_add(pairs, pairs, ways);
    }
    fmpz_divexact_si(pairs, pairs, 2);
    fmpz_clear(ways);
}

static void swap_words(slong *a, slong *b)
{
    const slong kept = *a;
    *a = *b;
    *b = kept;
}

/* Steps to the lexicographically previous arrangement, or returns 0. */
static int previous_arrangement(slong *item, slong n)
{
    slong head = n - 2, lesser = n - 1;
    while (head >= 0 && item[head] <= item[head + 1])
        head--;
    if (head < 0)
        return 0;
    while (item[lesser] >= item[head])
        lesser--;
    swap_words(item + head, item + lesser);
    for (slong a = head + 1, b = n - 1; a < b; a++, b--)
        swap_words(item + a, item + b);
    return 1;
}

static int starts_positive(const mpf_orbits *O, const slong *arrangement)
{
    while (*arrangement == 0)
        arrangement++;
    const slong *entry = mpf_rowset_row(&O->brick, *arrangement);
    while (*entry == 0)
        entry++;
    return *entry > 0;
}

static void write_element(fmpz *row, const mpf_nfold *N, const mpf_orbits *O,
                          const slong *arrangement)
{
    const slong width = mpf_nfold_width(N);
    fmpz *link = row + mpf_nfold_link(N, 0);
    for (slong k = 0; k < N->n; k++) {
        if (arrangement[k] == 0)
            continue;
        const slong *brick = mpf_rowset_row(&O->brick, arrangement[k]);
        for (slong j = 0; j < width; j++)
            fmpz_set_si(row + mpf_nfold_variable(N, k, j), brick[j]);
        for (slong i = 0; i < N->W1.rows; i++)
            fmpz_add_si(link + i, link + i, brick[width + N->A1.rows + i]);
    }
}

static mpf_error arrange(mpf_matrix *G, const mpf_nfold *N, const mpf_orbits *O, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const slong columns = mpf_nfold_variables(N);
    slong *arrangement = NULL, written = 0;
    fmpz_t pairs = {0};
    count_pairs(pairs, &O->orbit, N->n);
    if (fmpz_cmp_si(pairs, MPF_MAX_GRAVER_ENTRIES / FLINT_MAX(columns, 1)) > 0)
        MPF_FAIL(MPF_ETOOLARGE,
                 "The Graver basis has %s pairs of %ld entries each, beyond the limit of %d "
                 "entries in all.",
                 mpf_show(pairs).text, columns, MPF_MAX_GRAVER_ENTRIES);
    MPF_TRY(mpf_matrix_zero(G, fmpz_get_si(pairs), columns, ctx));
    MPF_NEW(arrangement, N->n);
    for (slong i = 0; i < O->orbit.rows; i++) {
        memset(arrangement, 0, (size_t)N->n * sizeof *arrangement);
        memcpy(arrangement, mpf_rowset_row(&O->orbit, i), (size_t)O->orbit.width * sizeof(slong));
        do {
            MPF_TRY(mpf_poll(ctx));
            if (starts_positive(O, arrangement))
                write_element(mpf_matrix_row(G, written++), N, O, arrangement);
        } while (previous_arrangement(arrangement, N->n));
    }
    MPF_TRY(mpf_matrix_normalise(G, ctx));
done:
    free(arrangement);
    fmpz_clear(pairs);
    return err;
}

/* A network with too many cycles goes to 4ti2 only for a caller who will wait. */
static mpf_error unlifted(mpf_matrix *G, const mpf_nfold *N, double patience, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_matrix B = {0};
    int network = 0;
    MPF_TRY(mpf_nfold_matrix(&B, N, ctx));
    err = mpf_graver_cycles(G, &network, &B, ctx);
    if (err == MPF_OK ? !network : err == MPF_ETOOLARGE && patience == HUGE_VAL)
        err = mpf_graver_basis(G, &B, patience, ctx);
done:
    mpf_matrix_clear(&B);
    return err;
}

mpf_error mpf_graver_lift(mpf_matrix *G, const mpf_nfold *N, double patience, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_moves M = {0};
    mpf_patterns P = {0};
    mpf_orbits O = {0};
    int liftable = N->n > 1;
    if (liftable)
        MPF_TRY(mpf_moves_build(&M, &liftable, N, patience, ctx));
    MPF_TRY(liftable ? mpf_patterns_complete(&P, G, &M, N, patience, ctx)
                     : unlifted(G, N, patience, ctx));
    if (P.complete) {
        MPF_TRY(mpf_orbits_build(&O, &M, &P, N->n, ctx));
        MPF_TRY(arrange(G, N, &O, ctx));
    }
done:
    mpf_moves_clear(&M);
    mpf_patterns_clear(&P);
    mpf_orbits_clear(&O);
    return err;
}
