#include "pareto/interp_modular.h"

#include <string.h>

enum { WORK_PER_POLL = 100000 };

mpf_error mpf_residues_allocate(mpf_residues *f, slong terms, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_NEW(f->monomial, terms);
    MPF_NEW(f->coefficient, terms);
done:
    return err;
}

void mpf_residues_clear(mpf_residues *f)
{
    free(f->monomial);
    free(f->coefficient);
    *f = (mpf_residues){0};
}

void mpf_modular_clear(mpf_modular *M)
{
    for (slong j = 0; M->level != NULL && j <= M->trie->variables; j++) {
        free(M->level[j].value);
        free(M->level[j].newton);
        free(M->level[j].weight);
        free(M->level[j].wanted);
        free(M->level[j].found);
    }
    free(M->level);
    free(M->scratch);
    mpf_residues_clear(&M->result);
    *M = (mpf_modular){0};
}

mpf_error mpf_modular_init(mpf_modular *M, const mpf_trie *T, double room, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong most = 0;
    double words = 0;
    *M = (mpf_modular){.trie = T, .ctx = ctx};
    for (const mpf_trie_level *L = T->level; L < T->level + T->variables; L++) {
        most = FLINT_MAX(most, L->weights);
        words += (double)(L->weights + 2 * L->degree * L->values);
    }
    if (8 * (words + (double)most) > room)
        MPF_FAIL(MPF_ETOOLARGE,
                 "The Groebner basis is too large for interpolation, whose tables need more than "
                 "the %.0f MB allowed.",
                 room / 1e6);
    MPF_NEW(M->level, T->variables + 1);
    MPF_NEW(M->scratch, most);
    MPF_TRY(mpf_residues_allocate(&M->result, T->points, ctx));
    for (slong j = 0; j <= T->variables; j++) {
        const mpf_trie_level *L = T->level + j;
        MPF_NEW(M->level[j].value, L->values);
        MPF_NEW(M->level[j].newton, 2 * L->degree * L->values);
        MPF_NEW(M->level[j].weight, L->weights);
        MPF_NEW(M->level[j].wanted, T->points);
        MPF_NEW(M->level[j].found, L->tails);
    }
done:
    return err;
}

static int compare_words(const void *left, const void *right)
{
    ulong a = *(const ulong *)left, b = *(const ulong *)right;
    return (a > b) - (a < b);
}

/* Reduces the values of variable j. Returns whether they stay distinct. */
static int reduce_values(mpf_modular *M, slong j)
{
    const mpf_trie_level *L = M->trie->level + j;
    ulong *sorted = M->level[j].found;
    for (slong a = 0; a < L->values; a++)
        sorted[a] = M->level[j].value[a] = fmpz_fdiv_ui(L->value + a, M->mod.n);
    qsort(sorted, (size_t)L->values, sizeof *sorted, compare_words);
    for (slong a = 1; a < L->values; a++)
        if (sorted[a] == sorted[a - 1])
            return 0;
    return 1;
}

/* Inverts `count` units with one inversion. */
static void invert_all(ulong *unit, ulong *scratch, slong count, nmod_t mod)
{
    ulong product = 1;
    for (slong i = 0; i < count; i++) {
        scratch[i] = product;
        product = nmod_mul(product, unit[i], mod);
    }
    product = nmod_inv(product, mod);
    for (slong i = count - 1; i >= 0; i--) {
        ulong inverse = nmod_mul(product, scratch[i], mod);
        product = nmod_mul(product, unit[i], mod);
        unit[i] = inverse;
    }
}

static mpf_error fill_tables(mpf_modular *M, slong j)
{
    mpf_error err = MPF_OK;
    const mpf_trie_level *L = M->trie->level + j;
    mpf_modular_level *at = M->level + j;
    nmod_t mod = M->mod;
    for (slong k = 0; k < L->degree; k++) {
        MPF_TRY(mpf_poll(M->ctx));
        for (slong a = k; a < L->values; a++) {
            ulong *entry = at->newton + 2 * (k * L->values + a);
            entry[0] = k == 0 ? 1
                              : nmod_mul(entry[-2 * L->values],
                                         nmod_sub(at->value[a], at->value[k - 1], mod), mod);
            entry[1] = n_mulmod_precomp_shoup(entry[0], mod.n);
        }
    }
    /* The weight of a value is 1 over the product of its differences from the others. */
    for (const mpf_fibre *f = L->prefix + 1; f < L->prefix + L->prefixes; f++) {
        const mpf_fibre *shorter = L->prefix + f->shorter;
        ulong *weight = at->weight + f->offset, last = 1;
        MPF_TRY(mpf_poll(M->ctx));
        for (const mpf_fibre *g = shorter; g->length > 0; g = L->prefix + g->shorter) {
            ulong gap = nmod_sub(at->value[g->value], at->value[f->value], mod);
            weight[g->length - 1] = nmod_mul(at->weight[shorter->offset + g->length - 1], gap, mod);
            last = nmod_mul(last, nmod_neg(gap, mod), mod);
        }
        weight[f->length - 1] = last;
    }
    invert_all(at->weight, M->scratch, L->weights, mod);
done:
    return err;
}

mpf_error mpf_modular_next_prime(mpf_modular *M, ulong after)
{
    mpf_error err = MPF_OK;
    slong n = M->trie->variables;
    for (slong j = -1; j < n; after = M->mod.n) {
        nmod_init(&M->mod, n_nextprime(after, 1));
        for (j = 0; j < n && reduce_values(M, j);)
            j++;
    }
    for (slong j = 0; j < n; j++)
        MPF_TRY(fill_tables(M, j));
done:
    return err;
}

/* Sets what the child k of a node is to interpolate: the coefficient of z^k, over each of its
 * tails, in what the terms found so far leave. Returns whether that is anything but 0. */
static int pose(mpf_modular *M, slong j, slong child, slong k)
{
    const mpf_trie_level *L = M->trie->level + j;
    const mpf_modular_level *at = M->level + j;
    const nmod_t mod = M->mod;
    ulong any = 0;
    for (slong slot = L[1].start[child]; slot < L[1].start[child + 1]; slot++) {
        slong s = L->source[slot];
        ulong sum = nmod_sub(at->wanted[s], at->found[L->tail[s]], mod);
        if (k > 0) {
            const ulong *weight = at->weight + L->prefix[L->fibre[slot]].offset;
            sum = sum == 0 ? 0 : nmod_mul(sum, weight[0], mod);
            for (slong i = 1; i <= k; i++) {
                ulong left = nmod_sub(at->wanted[s + i], at->found[L->tail[s + i]], mod);
                if (left != 0)
                    sum = nmod_add(sum, nmod_mul(left, weight[i], mod), mod);
            }
        }
        at[1].wanted[slot] = sum;
        any |= sum;
    }
    return any != 0;
}

/* Adds z^k times the child's polynomial to the values at level j. */
static void add_values(mpf_modular *M, slong j, slong k)
{
    const mpf_trie_level *L = M->trie->level + j;
    const ulong *restrict inner = M->level[j + 1].found, p = M->mod.n;
    const int *restrict parent = L->parent;
    ulong *restrict found = M->level[j].found;
    if (k == 0) {
        for (slong t = 0, end = L->tails; t < end; t++)
            found[t] = n_addmod(found[t], inner[parent[t]], p);
        return;
    }
    for (slong a = k; a < L->values; a++) {
        const ulong *entry = M->level[j].newton + 2 * (k * L->values + a);
        const ulong factor = entry[0], quotient = entry[1];
        for (slong t = L->run[a], end = L->run[a + 1]; t < end; t++)
            found[t] = n_addmod(found[t], n_mulmod_shoup(factor, inner[parent[t]], quotient, p), p);
    }
}

/* Interpolates the wanted values of node v at level j. With `evaluate`, it leaves in `found` the
 * values of the answer at all the level's tails. */
static mpf_error solve(mpf_modular *M, slong j, slong v, int evaluate)
{
    mpf_error err = MPF_OK;
    const mpf_trie_level *L = M->trie->level + j;
    mpf_modular_level *at = M->level + j;
    if (j == M->trie->variables) {
        M->result.monomial[M->result.terms] = (int)v;
        M->result.coefficient[M->result.terms++] = at->found[0] = at->wanted[v];
        return MPF_OK;
    }
    memset(at->found, 0, (size_t)L->tails * sizeof *at->found);
    for (slong k = L->child[v + 1] - L->child[v] - 1; k >= 0; k--) {
        M->work += L->tails;
        if (M->work > WORK_PER_POLL) {
            M->work = 0;
            MPF_TRY(mpf_poll(M->ctx));
        }
        if (!pose(M, j, L->child[v] + k, k))
            continue;
        MPF_TRY(solve(M, j + 1, L->child[v] + k, evaluate || k > 0));
        if (evaluate || k > 0)
            add_values(M, j, k);
    }
done:
    return err;
}

mpf_error mpf_modular_reduce(mpf_modular *M, const ulong *exponent)
{
    const mpf_trie *T = M->trie;
    slong first = 0;
    ulong any = 0;
    while (first < T->variables && exponent[first] == 0)
        first++;
    M->level[T->variables].found[0] = 1;
    for (slong j = T->variables - 1; j >= first; j--) {
        const mpf_trie_level *L = T->level + j;
        const mpf_modular_level *at = M->level + j;
        for (slong a = 0; a < L->values; a++) {
            ulong factor = (ulong)a >= exponent[j];
            for (ulong i = 0; factor != 0 && i < exponent[j]; i++)
                factor = nmod_mul(factor, nmod_sub(at->value[a], at->value[i], M->mod), M->mod);
            ulong quotient = n_mulmod_precomp_shoup(factor, M->mod.n);
            for (slong t = L->run[a]; t < L->run[a + 1]; t++)
                at->found[t] =
                    n_mulmod_shoup(factor, at[1].found[L->parent[t]], quotient, M->mod.n);
        }
    }
    /* The first node of a level has a slot for each tail. */
    const mpf_modular_level *top = M->level + first;
    for (slong s = 0; s < T->level[first].tails; s++)
        any |= top->wanted[s] = top->found[T->level[first].tail[s]];
    M->result.terms = 0;
    return any != 0 ? solve(M, first, 0, 0) : mpf_poll(M->ctx);
}
