#include "pareto/interp_convert.h"

static void echelon_empty(mpf_echelon *E)
{
    for (slong r = 0; r < E->rows; r++) {
        free(E->row[r].entry);
        free(E->row[r].multiplier);
    }
    E->rows = 0;
    for (slong c = 0; E->pivot_of != NULL && c < E->columns; c++)
        E->pivot_of[c] = -1;
}

void mpf_conversion_clear(mpf_conversion *C)
{
    mpf_echelon *E = &C->echelon;
    echelon_empty(E);
    free(E->column);
    free(E->pivot_of);
    free(E->row);
    free(E->vector);
    free(E->multiplier);
    for (slong k = 0; C->form != NULL && k < C->exchanged; k++)
        mpf_residues_clear(C->form + k);
    free(C->form);
    free(C->kept);
    free(C->entering);
    free(C->sum);
    mpf_residues_clear(&C->result);
    *C = (mpf_conversion){0};
}

static mpf_error spend(mpf_conversion *C, slong words, mpf_context *ctx)
{
    C->used += 8 * (double)words;
    if (C->used <= C->room)
        return MPF_OK;
    return mpf_fail(ctx, MPF_ETOOLARGE,
                    "The Groebner basis is too large to convert from lex, which needs more than "
                    "the %.0f MB allowed.",
                    C->room / 1e6);
}

/* Reduces f by the rows, in the columns from `floor` on, the last column first. Sets *pivot to the
 * column at which no row helps, or to -1 if nothing is left. */
static mpf_error eliminate(slong *pivot, mpf_echelon *E, const mpf_residues *f, slong floor,
                           nmod_t mod, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong c = -1;
    _nmod_vec_zero(E->vector + floor, E->columns - floor);
    _nmod_vec_zero(E->multiplier, E->rows);
    for (slong t = 0; t < f->terms; t++) {
        slong column = E->column[f->monomial[t]];
        if (column >= floor)
            E->vector[column] = f->coefficient[t];
        c = FLINT_MAX(c, column);
    }
    for (; c >= floor && (E->vector[c] == 0 || E->pivot_of[c] >= 0); c--) {
        if (E->vector[c] == 0)
            continue;
        const mpf_echelon_row *row = E->row + E->pivot_of[c];
        slong from = FLINT_MAX(floor, row->floor);
        MPF_TRY(mpf_poll(ctx));
        E->multiplier[E->pivot_of[c]] = E->vector[c];
        _nmod_vec_scalar_addmul_nmod(E->vector + from, row->entry + (from - row->floor),
                                     c + 1 - from, nmod_neg(E->vector[c], mod), mod);
    }
    *pivot = c >= floor ? c : -1;
done:
    return err;
}

/* Makes a row of what `eliminate` left; with `traced`, it remembers how. */
static mpf_error add_row(mpf_conversion *C, slong pivot, slong floor, int traced, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_echelon *E = &C->echelon;
    mpf_echelon_row *row = E->row + E->rows;
    ulong inverse = nmod_inv(E->vector[pivot], C->M->mod);
    while (E->vector[floor] == 0)
        floor++;
    *row = (mpf_echelon_row){.floor = floor};
    E->multiplier[E->rows] = inverse;
    E->pivot_of[pivot] = (int)E->rows++;
    MPF_TRY(spend(C, pivot + 1 - floor + (traced ? E->rows : 0), ctx));
    MPF_NEW(row->entry, pivot + 1 - floor);
    _nmod_vec_scalar_mul_nmod(row->entry, E->vector + floor, pivot + 1 - floor, inverse, C->M->mod);
    if (traced) {
        MPF_NEW(row->multiplier, E->rows);
        _nmod_vec_set(row->multiplier, E->multiplier, E->rows);
    }
done:
    return err;
}

/* The walk through the monomials. The columns are lex's standard monomials in the new order. */
typedef struct {
    mpf_conversion *C;
    const mpf_term_order *order;
    const mpf_staircase *lex; /* in that order */
    slong passed;             /* columns less than the current monomial: all are spanned already */
} search;

static mpf_error is_independent(int *standard, const ulong *exponent, void *data, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    search *s = data;
    mpf_echelon *E = &s->C->echelon;
    mpf_modular *M = s->C->M;
    slong number = mpf_trie_find(M->trie, exponent), pivot = -1;
    if (number >= 0) {
        *standard = E->pivot_of[E->column[number]] < 0;
        return MPF_OK;
    }
    while (s->passed < E->columns &&
           mpf_term_order_compare(s->order, mpf_staircase_monomial(s->lex, s->passed), exponent) <
               0)
        s->passed++;
    MPF_TRY(mpf_modular_reduce(M, exponent));
    MPF_TRY(eliminate(&pivot, E, &M->result, s->passed, M->mod, ctx));
    *standard = pivot >= 0;
    if (*standard)
        err = add_row(s->C, pivot, s->passed, 0, ctx);
done:
    return err;
}

/* Lists the monomials that enter, and keeps as columns only those that leave. */
static mpf_error compare_staircases(mpf_conversion *C, const mpf_staircase *lex, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_trie *T = C->M->trie;
    mpf_echelon *E = &C->echelon;
    echelon_empty(E);
    for (slong m = 0; m < T->points; m++)
        C->kept[m] = -1;
    for (int m = 0; m < T->points; m++) {
        slong number = mpf_trie_find(T, mpf_staircase_monomial(C->stairs, m));
        if (number >= 0)
            C->kept[number] = m;
        else
            C->entering[C->exchanged++] = m;
    }
    E->columns = 0;
    for (slong m = 0; m < T->points; m++) {
        slong number = mpf_trie_find(T, mpf_staircase_monomial(lex, m));
        E->column[number] = C->kept[number] < 0 ? (int)E->columns++ : -1;
    }
    MPF_NEW(C->form, C->exchanged);
done:
    return err;
}

mpf_error mpf_conversion_init(mpf_conversion *C, mpf_staircase *S, mpf_modular *M,
                              const mpf_term_order *O, double room, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_trie *T = M->trie;
    mpf_echelon *E = &C->echelon;
    mpf_staircase lex = {0};
    search s = {C, O, &lex, 0};
    *C = (mpf_conversion){.M = M, .stairs = S, .room = room};
    E->columns = T->points;
    MPF_NEW(E->column, T->points);
    MPF_NEW(E->pivot_of, T->points);
    MPF_NEW(E->row, T->points);
    MPF_NEW(E->vector, T->points);
    MPF_NEW(E->multiplier, T->points);
    MPF_NEW(C->kept, T->points);
    MPF_NEW(C->entering, T->points);
    MPF_NEW(C->sum, T->points);
    MPF_TRY(mpf_residues_allocate(&C->result, T->points, ctx));
    echelon_empty(E);
    MPF_TRY(mpf_staircase_of_lex(&lex, T, O, ctx));
    for (int m = 0; m < T->points; m++)
        E->column[mpf_trie_find(T, mpf_staircase_monomial(&lex, m))] = m;
    MPF_TRY(mpf_staircase_walk(S, T->variables, T->points, O, is_independent, &s, ctx));
    err = compare_staircases(C, &lex, ctx);
done:
    mpf_staircase_clear(&lex);
    return err;
}

mpf_error mpf_conversion_factor(int *usable, mpf_conversion *C, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_residues *found = &C->M->result;
    echelon_empty(&C->echelon);
    C->used = 0;
    *usable = 0;
    for (slong k = 0; k < C->exchanged; k++) {
        mpf_residues *form = C->form + k;
        slong pivot = -1;
        mpf_progress(ctx, "conversion: exchanging monomial %ld of %ld", k + 1, C->exchanged);
        MPF_TRY(mpf_modular_reduce(C->M, mpf_staircase_monomial(C->stairs, C->entering[k])));
        MPF_TRY(eliminate(&pivot, &C->echelon, found, 0, C->M->mod, ctx));
        if (pivot < 0)
            goto done;
        MPF_TRY(add_row(C, pivot, 0, 1, ctx));
        MPF_TRY(spend(C, 3 * found->terms / 2, ctx));
        mpf_residues_clear(form);
        MPF_TRY(mpf_residues_allocate(form, found->terms, ctx));
        for (slong t = 0; t < found->terms; t++) {
            form->monomial[form->terms] = C->kept[found->monomial[t]];
            form->coefficient[form->terms] = found->coefficient[t];
            form->terms += form->monomial[form->terms] >= 0;
        }
    }
    *usable = 1;
done:
    return err;
}

mpf_error mpf_conversion_reduce(mpf_conversion *C, slong corner, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_echelon *E = &C->echelon;
    const mpf_residues *found = &C->M->result;
    const nmod_t mod = C->M->mod;
    slong points = C->stairs->standard, pivot = -1;
    MPF_TRY(mpf_modular_reduce(C->M, mpf_staircase_monomial(C->stairs, points + corner)));
    MPF_TRY(eliminate(&pivot, E, found, 0, mod, ctx));
    for (slong t = 0; t < found->terms; t++)
        if (C->kept[found->monomial[t]] >= 0)
            C->sum[C->kept[found->monomial[t]]] = found->coefficient[t];
    /* Each row that was used stands for its own monomial, less earlier rows. */
    for (slong k = C->exchanged - 1; k >= 0; k--) {
        if (E->multiplier[k] == 0)
            continue;
        const mpf_residues *form = C->form + k;
        ulong share = nmod_mul(E->multiplier[k], E->row[k].multiplier[k], mod);
        ulong minus = nmod_neg(share, mod), quotient = n_mulmod_precomp_shoup(minus, mod.n);
        MPF_TRY(mpf_poll(ctx));
        C->sum[C->entering[k]] = share;
        _nmod_vec_scalar_addmul_nmod(E->multiplier, E->row[k].multiplier, k, minus, mod);
        for (slong t = 0; t < form->terms; t++) {
            ulong *sum = C->sum + form->monomial[t];
            *sum =
                nmod_add(*sum, n_mulmod_shoup(minus, form->coefficient[t], quotient, mod.n), mod);
        }
    }
    C->result.terms = 0;
    for (slong m = points - 1; m >= 0; m--) {
        if (C->sum[m] == 0)
            continue;
        C->result.monomial[C->result.terms] = (int)m;
        C->result.coefficient[C->result.terms++] = C->sum[m];
        C->sum[m] = 0;
    }
done:
    return err;
}
