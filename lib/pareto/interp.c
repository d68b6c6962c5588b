#include "pareto/interp.h"

#include "pareto/interp_convert.h"
#include "pareto/interp_lift.h"

/* What the points, the trie and the staircases take for each coordinate, and for each point. */
enum { BYTES_PER_COORDINATE = 80, BYTES_PER_POINT = 120 };

/* After this many primes, lifting is tried only when their number has grown by this part. */
enum { PATIENCE = 8 };

typedef struct {
    mpf_sink *sink;
    const mpf_term_order *order;
    int converts;
    mpf_trie trie;
    mpf_modular modular;
    mpf_staircase stairs;
    mpf_conversion conversion;
    mpf_lift lift;
    slong primes, next_attempt;
    double terms; /* of the basis, at most */
} interpolation;

slong mpf_interpolation_max_points(slong width, double room)
{
    return (slong)(room / 2 / (double)(BYTES_PER_POINT + BYTES_PER_COORDINATE * width));
}

/* Finds the staircase, for another ordering modulo the current prime, and forgets all images. */
static mpf_error start(interpolation *I, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_lift_clear(&I->lift);
    mpf_conversion_clear(&I->conversion);
    mpf_staircase_clear(&I->stairs);
    I->primes = I->next_attempt = 0;
    I->terms = 0;
    MPF_TRY(I->converts ? mpf_conversion_init(&I->conversion, &I->stairs, &I->modular, I->order,
                                              I->sink->room / 2, ctx)
                        : mpf_staircase_of_lex(&I->stairs, &I->trie, I->order, ctx));
    err = mpf_lift_init(&I->lift, &I->stairs, &I->trie, ctx);
done:
    return err;
}

/* Takes the image of each open element modulo the current prime, if that can be used. *refuted if
 * it shows that the staircase is wrong. */
static mpf_error take_images(int *refuted, interpolation *I, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_lift *L = &I->lift;
    const mpf_residues *image = I->converts ? &I->conversion.result : &I->modular.result;
    int usable = 1, attempt = I->primes >= I->next_attempt;
    double bytes = 0;
    *refuted = 0;
    if (I->converts)
        MPF_TRY(mpf_conversion_factor(&usable, &I->conversion, ctx));
    if (!usable)
        return MPF_OK;
    for (slong c = 0; c < L->elements; c++) {
        const mpf_element *g = L->element + c;
        if (mpf_lift_is_open(L, c)) {
            mpf_progress(ctx, "interpolation on %ld points: prime %ld, %ld of %ld elements to go",
                         I->trie.points, I->primes + 1, L->open, L->elements);
            MPF_TRY(I->converts
                        ? mpf_conversion_reduce(&I->conversion, c, ctx)
                        : mpf_modular_reduce(
                              &I->modular, mpf_staircase_monomial(&I->stairs, I->trie.points + c)));
            *refuted = image->terms > 0 && image->monomial[0] >= I->stairs.smaller[c];
            if (*refuted)
                return MPF_OK;
            MPF_TRY(mpf_lift_add(L, c, image, I->modular.mod, attempt, ctx));
        }
        if (I->primes == 0)
            I->terms += (double)mpf_lift_count_terms(L, c);
        if (g->terms > 0)
            bytes += 8 * (double)g->terms * (double)fmpz_size(g->coefficient + g->terms - 1);
        MPF_TRY(mpf_sink_check(I->sink, I->terms, bytes, ctx));
    }
    fmpz_mul_ui(&L->modulus, &L->modulus, I->modular.mod.n);
    I->primes++;
    if (attempt)
        I->next_attempt = I->primes + I->primes / PATIENCE;
done:
    return err;
}

mpf_error mpf_basis_by_interpolation(mpf_sink *sink, const mpf_points *F, const mpf_term_order *O,
                                     ulong modulus, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    interpolation I = {.sink = sink, .order = O, .converts = !mpf_term_order_is_lex(O)};
    mpf_ideal G = {0};
    MPF_TRY(mpf_trie_build(&I.trie, F, ctx));
    MPF_TRY(mpf_modular_init(&I.modular, &I.trie, sink->room / 2, ctx));
    for (int anew = 1; anew || I.lift.open > 0; modulus = I.modular.mod.n) {
        MPF_TRY(mpf_modular_next_prime(&I.modular, modulus));
        if (anew)
            MPF_TRY(start(&I, ctx));
        MPF_TRY(take_images(&anew, &I, ctx));
    }
    mpf_conversion_clear(&I.conversion);
    mpf_modular_clear(&I.modular);
    for (slong c = 0; c < I.lift.elements; c++) {
        mpf_progress(ctx, "interpolation: writing element %ld of %ld", c + 1, I.lift.elements);
        mpf_ideal_reset(&G, F->width);
        MPF_TRY(mpf_lift_expand(&G, &I.lift, c, ctx));
        MPF_TRY(mpf_sink_put(sink, &G, ctx));
    }
done:
    mpf_ideal_clear(&G);
    mpf_lift_clear(&I.lift);
    mpf_conversion_clear(&I.conversion);
    mpf_staircase_clear(&I.stairs);
    mpf_modular_clear(&I.modular);
    mpf_trie_clear(&I.trie);
    return err;
}
