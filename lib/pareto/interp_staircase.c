#include "pareto/interp_staircase.h"

#include <string.h>

void mpf_staircase_clear(mpf_staircase *S)
{
    free(S->exponent);
    free(S->below);
    free(S->smaller);
    *S = (mpf_staircase){0};
}

/* A standard monomial times a variable. */
typedef struct {
    int monomial, variable;
} candidate;

typedef struct {
    mpf_staircase *S;
    const mpf_term_order *order;
    int *above; /* for each standard monomial, its standard multiple by each variable, or 0 */
    candidate *heap;
    slong waiting, heap_alloc;
    ulong *left, *right;
} walker;

static void spell(ulong *exponent, const mpf_staircase *S, candidate c)
{
    memcpy(exponent, mpf_staircase_monomial(S, c.monomial), (size_t)S->variables * sizeof(ulong));
    exponent[c.variable]++;
}

static int precedes(walker *W, candidate a, candidate b)
{
    if (a.variable == b.variable)
        return a.monomial < b.monomial;
    spell(W->left, W->S, a);
    spell(W->right, W->S, b);
    return mpf_term_order_compare(W->order, W->left, W->right) < 0;
}

static mpf_error push(walker *W, candidate c, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(W->heap, W->heap_alloc, W->waiting + 1);
    slong at = W->waiting++;
    for (; at > 0 && precedes(W, c, W->heap[(at - 1) / 2]); at = (at - 1) / 2)
        W->heap[at] = W->heap[(at - 1) / 2];
    W->heap[at] = c;
done:
    return err;
}

static candidate pop(walker *W)
{
    candidate least = W->heap[0], last = W->heap[--W->waiting];
    slong at = 0;
    for (slong child = 1; child < W->waiting; at = child, child = 2 * at + 1) {
        child += child + 1 < W->waiting && precedes(W, W->heap[child + 1], W->heap[child]);
        if (!precedes(W, W->heap[child], last))
            break;
        W->heap[at] = W->heap[child];
    }
    W->heap[at] = last;
    return least;
}

/* The candidate divided by variable j; -1 if j does not divide it, and 0 if that is not standard so
 * far. The monomial 1 arises only for the candidate's own variable. */
static int divisor(const walker *W, candidate c, slong j)
{
    slong n = W->S->variables;
    if (j == c.variable)
        return c.monomial;
    int below = W->S->below[c.monomial * n + j];
    return below < 0 ? -1 : W->above[below * n + c.variable];
}

/* Queues the multiples of the newest standard monomial that have no other divisor to wait for. */
static mpf_error queue_multiples(walker *W, int monomial, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong n = W->S->variables;
    for (int variable = 0; variable < n; variable++) {
        candidate c = {monomial, variable};
        slong j = 0;
        while (j < n && (j == variable || divisor(W, c, j) != 0))
            j++;
        if (j == n)
            MPF_TRY(push(W, c, ctx));
    }
done:
    return err;
}

static mpf_error record(walker *W, candidate c, slong number, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_staircase *S = W->S;
    slong n = S->variables;
    MPF_RESERVE(S->exponent, S->exponent_alloc, (number + 1) * n);
    MPF_RESERVE(S->below, S->below_alloc, (number + 1) * n);
    spell(S->exponent + number * n, S, c);
    for (slong j = 0; j < n; j++) {
        int below = S->below[number * n + j] = divisor(W, c, j);
        if (below >= 0 && number < S->standard)
            W->above[below * n + j] = (int)number;
    }
done:
    return err;
}

mpf_error mpf_staircase_walk(mpf_staircase *S, slong variables, slong points,
                             const mpf_term_order *O, mpf_standard_test test, void *data,
                             mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    walker W = {.S = S, .order = O};
    int found = 1, standard = 0;
    S->variables = variables;
    S->standard = points;
    MPF_RESERVE(S->exponent, S->exponent_alloc, (points + points / 8 + 1) * variables);
    MPF_RESERVE(S->below, S->below_alloc, (points + points / 8 + 1) * variables);
    MPF_NEW(W.above, points * variables);
    MPF_NEW(W.left, variables);
    MPF_NEW(W.right, variables);
    for (slong j = 0; j < variables; j++)
        S->below[j] = -1;
    MPF_TRY(queue_multiples(&W, 0, ctx));
    while (W.waiting > 0) {
        MPF_TRY(mpf_poll(ctx));
        mpf_progress(ctx, "interpolation: %d of %ld standard monomials", found, points);
        candidate c = pop(&W);
        spell(W.left, S, c);
        standard = 0;
        if (found < points)
            MPF_TRY(test(&standard, W.left, data, ctx));
        MPF_TRY(record(&W, c, standard ? found : points + S->corners, ctx));
        if (standard) {
            MPF_TRY(queue_multiples(&W, found++, ctx));
        } else {
            MPF_RESERVE(S->smaller, S->smaller_alloc, S->corners + 1);
            S->smaller[S->corners++] = found;
        }
    }
    if (found < points)
        MPF_FAIL(MPF_EINTERNAL, "The staircase has fewer monomials than there are points.");
done:
    free(W.above);
    free(W.heap);
    free(W.left);
    free(W.right);
    return err;
}

static mpf_error is_in_trie(int *standard, const ulong *exponent, void *data, mpf_context *ctx)
{
    (void)ctx;
    *standard = mpf_trie_find(data, exponent) >= 0;
    return MPF_OK;
}

mpf_error mpf_staircase_of_lex(mpf_staircase *S, const mpf_trie *T, const mpf_term_order *O,
                               mpf_context *ctx)
{
    return mpf_staircase_walk(S, T->variables, T->points, O, is_in_trie, (void *)T, ctx);
}
