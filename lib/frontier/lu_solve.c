#include "frontier/lu.h"

#include <flint/fmpz_vec.h>

static inline ulong add_product(ulong sum, ulong a, ulong b, nmod_t prime)
{
    return b == 0 ? sum : nmod_add(sum, nmod_mul(a, b, prime), prime);
}

/* These two solve for F->digit modulo the prime, and use up F->right. */
static void substitute(mpf_lu *F)
{
    ulong *b = F->right, *x = F->digit;
    for (slong s = 0; s < F->steps; s++) {
        const mpf_lu_step *step = F->step + s;
        b[step->target] = add_product(b[step->target], step->factor, b[step->source], F->prime);
    }
    for (slong s = F->size - 1; s >= 0; s--) {
        const mpf_lu_row *row = F->row + F->order[s];
        ulong sum = 0;
        for (slong k = 0; k < row->length; k++)
            sum = add_product(sum, row->entry[k].value, x[row->entry[k].column], F->prime);
        x[row->pivot] =
            add_product(0, row->inverse, nmod_sub(b[F->order[s]], sum, F->prime), F->prime);
    }
}

static void substitute_transposed(mpf_lu *F)
{
    ulong *b = F->right, *y = F->digit;
    for (slong s = 0; s < F->size; s++) {
        const mpf_lu_row *row = F->row + F->order[s];
        y[F->order[s]] = add_product(0, row->inverse, b[row->pivot], F->prime);
        ulong minus = nmod_neg(y[F->order[s]], F->prime);
        for (slong k = 0; minus != 0 && k < row->length; k++) {
            ulong *target = b + row->entry[k].column;
            *target = add_product(*target, row->entry[k].value, minus, F->prime);
        }
    }
    for (slong s = F->steps - 1; s >= 0; s--) {
        const mpf_lu_step *step = F->step + s;
        y[step->source] = add_product(y[step->source], step->factor, y[step->target], F->prime);
    }
}

/* sum += B x, or the transpose of B times x. */
static void add_image(fmpz *sum, const mpf_lu *F, const fmpz *x, int transposed)
{
    for (slong j = 0; j < F->size; j++) {
        if (transposed)
            mpf_columns_dot(sum + j, F->A, F->basis[j], x);
        else
            mpf_columns_addmul(sum, F->A, F->basis[j], x + j);
    }
}

/* x = a b modulo m, least in absolute value, for a and b in 0..m. */
static void multiply_balanced(fmpz_t x, const fmpz_t a, const fmpz_t b, const fmpz_t m,
                              nmod_t prime)
{
    if (COEFF_IS_MPZ(*m)) {
        fmpz_mul(x, a, b);
        fmpz_smod(x, x, m);
    } else {
        ulong product = nmod_mul((ulong)*a, (ulong)*b, prime);
        fmpz_set_si(x, product > prime.n / 2 ? -(slong)(prime.n - product) : (slong)product);
    }
}

/* Guesses the rationals whose expansion is known modulo m, over one denominator. */
static int reconstruct(fmpz *x, fmpz_t denominator, const mpf_lu *F, const fmpz_t m)
{
    int found = 1;
    slong settled = 0; /* the entries before this one were found over a smaller denominator */
    fmpz_t bound;
    fmpq_t q;
    fmpz_init(bound);
    fmpq_init(q);
    fmpz_sqrt(bound, m);
    fmpz_one(denominator);
    for (slong i = 0; i < F->size && found; i++) {
        multiply_balanced(x + i, F->expansion + i, denominator, m, F->prime);
        if (fmpz_cmpabs(x + i, bound) <= 0)
            continue;
        fmpz_mod(x + i, x + i, m);
        found = fmpq_reconstruct_fmpz(q, x + i, m);
        if (found)
            fmpz_mul(denominator, denominator, fmpq_denref(q));
        found = found && fmpz_cmp(denominator, bound) <= 0;
        settled = i + 1;
    }
    for (slong i = 0; i < settled && found; i++)
        multiply_balanced(x + i, F->expansion + i, denominator, m, F->prime);
    fmpz_clear(bound);
    fmpq_clear(q);
    return found;
}

static int is_solution(const fmpz *x, fmpz_t denominator, mpf_lu *F, const fmpz *b, int transposed)
{
    fmpz_neg(denominator, denominator);
    _fmpz_vec_scalar_mul_fmpz(F->product, b, F->size, denominator);
    fmpz_neg(denominator, denominator);
    add_image(F->product, F, x, transposed);
    return _fmpz_vec_is_zero(F->product, F->size);
}

/* Appends the next p-adic digit to the expansion, and multiplies the modulus by p. */
static void add_digit(mpf_lu *F, fmpz_t modulus, int transposed)
{
    for (slong i = 0; i < F->size; i++)
        F->right[i] = mpf_residue(F->residual + i, F->prime);
    if (transposed)
        substitute_transposed(F);
    else
        substitute(F);
    for (slong i = 0; i < F->size; i++) {
        const fmpz digit = (fmpz)F->digit[i];
        if (digit != 0)
            mpf_addmul(F->expansion + i, modulus, &digit);
    }
    fmpz_mul_ui(modulus, modulus, F->prime.n);
}

/* residual = (residual - B digit) / p */
static void carry(mpf_lu *F, int transposed)
{
    for (slong i = 0; i < F->size; i++)
        fmpz_set_si(F->product + i, -(slong)F->digit[i]);
    add_image(F->residual, F, F->product, transposed);
    _fmpz_vec_scalar_divexact_ui(F->residual, F->residual, F->size, F->prime.n);
}

mpf_error mpf_lu_solve(fmpz *x, fmpz_t denominator, mpf_lu *F, const fmpz *b, int transposed,
                       mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    _fmpz_vec_set(F->residual, b, F->size);
    _fmpz_vec_zero(F->expansion, F->size);
    for (slong digits = 1, next_guess = 1;; digits++) {
        MPF_TRY(mpf_poll(ctx));
        add_digit(F, modulus, transposed);
        if (digits == next_guess) {
            if (reconstruct(x, denominator, F, modulus) &&
                is_solution(x, denominator, F, b, transposed))
                break;
            next_guess += 1 + next_guess / 4;
        }
        carry(F, transposed);
    }
done:
    fmpz_clear(modulus);
    return err;
}
