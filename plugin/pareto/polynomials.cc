#include "polynomials.h"

extern "C" {
#include "pareto/shrink.h"
}

#include <coeffs/longrat.h>

#include <algorithm>

namespace mpflow
{

namespace
{

template <typename T> T *allocate(size_t count)
{
    return static_cast<T *>(omAlloc0(count * sizeof(T)));
}

ring make_ring(slong variables, const Ordering &ordering)
{
    std::vector<Block> blocks = ordering.blocks();
    if (std::none_of(blocks.begin(), blocks.end(), [](const Block &b) { return b.size == 0; }))
        blocks.push_back({"C", 0, 0, {}});
    const size_t count = blocks.size() + 1;
    auto *order = allocate<rRingOrder_t>(count);
    int *first = allocate<int>(count), *last = allocate<int>(count);
    int **weights = allocate<int *>(count);
    for (size_t k = 0; k < blocks.size(); k++) {
        const Block &block = blocks[k];
        order[k] = rOrderName(omStrDup(block.kind.c_str()));
        if (block.size > 0) {
            first[k] = static_cast<int>(block.first + 1);
            last[k] = static_cast<int>(block.first + block.size);
        }
        if (!block.weights.empty()) {
            weights[k] = allocate<int>(block.weights.size());
            std::copy(block.weights.begin(), block.weights.end(), weights[k]);
        }
    }
    std::vector<std::string> names(variables);
    std::vector<char *> pointers(variables);
    for (slong j = 0; j < variables; j++) {
        names[j] = "z(" + std::to_string(j + 1) + ")";
        pointers[j] = names[j].data();
    }
    return rDefault(nInitChar(n_Q, nullptr), static_cast<int>(variables), pointers.data(),
                    static_cast<int>(count), order, first, last, weights);
}

void init_mpz(mpz_t out, const fmpz_t n)
{
    mpz_init(out);
    fmpz_get_mpz(out, n);
}

// For a fraction in lowest terms. Singular's own division would look for a common factor again.
number make_fraction(const fmpq_t q)
{
    if (fmpz_is_one(fmpq_denref(q)))
        return make_number(fmpq_numref(q));
    number fraction = ALLOC0_RNUMBER();
    init_mpz(fraction->z, fmpq_numref(q));
    init_mpz(fraction->n, fmpq_denref(q));
    fraction->s = 1;
    return fraction;
}

void read_coefficient(fmpq_t out, number n)
{
    if (!nCoeff_is_Q(currRing->cf)) {
        Value(NUMBER_CMD, n, "the ideal").rational(out);
        return;
    }
    fmpz_one(fmpq_denref(out));
    if ((SR_HDL(n) & SR_INT) != 0) {
        fmpz_set_si(fmpq_numref(out), SR_TO_INT(n));
        return;
    }
    fmpz_set_mpz(fmpq_numref(out), n->z);
    if (n->s < 3)
        fmpz_set_mpz(fmpq_denref(out), n->n);
}

poly make_term(number coefficient, slong index, slong exponent)
{
    poly term = p_NSet(coefficient, currRing);
    if (term != nullptr) {
        p_SetExp(term, static_cast<int>(index + 1), exponent, currRing);
        p_Setm(term, currRing);
    }
    return term;
}

} // namespace

void check(mpf_error err, const mpf_context *ctx)
{
    if (err != MPF_OK)
        throw Failure{ctx->message, err};
}

Ring::Ring(slong variables, const Ordering &ordering)
{
    SI_SAVE_OPT(options_, verbosity_);
    ring_ = make_ring(variables, ordering);
    rChangeCurrRing(ring_);
    si_opt_1 =
        Sy_bit(OPT_REDSB) | Sy_bit(OPT_REDTAIL) | Sy_bit(OPT_INTSTRATEGY) | Sy_bit(OPT_REDTHROUGH);
    si_opt_2 = 0;
}

Ring::~Ring()
{
    rChangeCurrRing(users_ring_);
    SI_RESTORE_OPT(options_, verbosity_);
    rKill(ring_);
}

void Ring::define(const char *name, Object value)
{
    sleftv held;
    held.Init();
    value.move_to(&held);
    ring_->idroot = ring_->idroot->set(omStrDup(name), 0, held.rtyp, FALSE);
    IDDATA(ring_->idroot) = static_cast<char *>(held.data);
}

Object Ring::share()
{
    return {RING_CMD, rIncRefCnt(ring_)};
}

Ideal::Ideal(ideal owned)
{
    for (int k = 0; k < IDELEMS(owned); k++)
        if (owned->m[k] != nullptr)
            add(std::exchange(owned->m[k], nullptr));
    id_Delete(&owned, ring_);
}

Ideal::~Ideal()
{
    for (poly &p : generators_)
        p_Delete(&p, ring_);
}

ideal Ideal::release()
{
    ideal all = idInit(std::max(static_cast<int>(generators_.size()), 1), 1);
    std::copy(generators_.begin(), generators_.end(), all->m);
    generators_.clear();
    return all;
}

number make_number(const fmpz_t n)
{
    if (!COEFF_IS_MPZ(*n))
        return n_Init(*n, currRing->cf);
    return n_InitMPZ(COEFF_TO_PTR(*n), currRing->cf);
}

poly make_flow(const mpf_system *S, slong place)
{
    if (place < S->variables)
        return make_term(n_Init(1, currRing->cf), place, 1);
    const slong i = place - S->variables;
    poly sum = nullptr;
    for (slong e = S->start[i + 1] - 1; e >= S->start[i]; e--) {
        poly term = make_term(make_number(S->h + e), S->column[e], 1);
        pNext(term) = sum;
        sum = term;
    }
    return p_Sub(p_NSet(make_number(S->d + i), currRing), p_SortMerge(sum, currRing), currRing);
}

poly make_vanishing(const mpf_intset *D, slong index)
{
    Integers roots(mpf_intset_size_up_to(D, MPF_MAX_DEGREE)), coefficients(roots.size() + 1);
    mpf_intset_list(roots.data(), D);
    _fmpz_poly_product_roots_fmpz_vec(coefficients.data(), roots.data(), roots.size());
    poly sum = nullptr;
    for (slong e = 0; e < coefficients.size(); e++)
        sum = p_Add_q(make_term(make_number(coefficients.at(e)), index, e), sum, currRing);
    return sum;
}

poly times_factor(poly p, poly flow, const fmpz_t a)
{
    poly factor = p_Sub(p_Copy(flow, currRing), p_NSet(make_number(a), currRing), currRing);
    return p_Mult_q(p, factor, currRing);
}

poly make_monic(const mpf_ideal *G, slong k, const slong *index)
{
    const fmpz_mpoly_struct *g = G->poly + k;
    std::vector<ulong> exponent(G->variables);
    std::vector<poly> terms(g->length);
    slong leading = 0;
    bool sorted = true;
    for (slong t = 0; t < g->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponent.data(), g, t, G->ring);
        terms[t] = p_Init(currRing);
        for (slong j = 0; j < G->variables; j++)
            if (exponent[j] != 0)
                p_SetExp(terms[t], static_cast<int>(index[j] + 1), static_cast<long>(exponent[j]),
                         currRing);
        p_Setm(terms[t], currRing);
        sorted = sorted && (t == 0 || p_LmCmp(terms[t - 1], terms[t], currRing) > 0);
        if (!sorted && p_LmCmp(terms[t], terms[leading], currRing) > 0)
            leading = t;
    }
    Rational coefficient;
    for (slong t = 0; t < g->length; t++) {
        fmpq_set_fmpz_frac(coefficient.get(), g->coeffs + t, g->coeffs + leading);
        pSetCoeff0(terms[t], make_fraction(coefficient.get()));
        pNext(terms[t]) = t + 1 < g->length ? terms[t + 1] : nullptr;
    }
    return sorted ? terms[0] : p_SortMerge(terms[0], currRing);
}

void append_generator(mpf_ideal *G, poly p, const slong *index, mpf_context *ctx)
{
    fmpz_mpoly_struct *g = nullptr;
    check(mpf_ideal_append(&g, G, ctx), ctx);
    Integer denominator, scaled;
    Rational coefficient;
    fmpz_one(denominator.get());
    for (poly term = p; term != nullptr; term = pNext(term)) {
        read_coefficient(coefficient.get(), pGetCoeff(term));
        if (!fmpz_divisible(denominator.get(), fmpq_denref(coefficient.get())))
            fmpz_lcm(denominator.get(), denominator.get(), fmpq_denref(coefficient.get()));
    }
    std::vector<ulong> exponent(G->variables);
    for (poly term = p; term != nullptr; term = pNext(term)) {
        read_coefficient(coefficient.get(), pGetCoeff(term));
        fmpz_divexact(scaled.get(), denominator.get(), fmpq_denref(coefficient.get()));
        fmpz_mul(scaled.get(), scaled.get(), fmpq_numref(coefficient.get()));
        for (slong j = 0; j < G->variables; j++)
            exponent[j] = p_GetExp(term, static_cast<int>(index[j] + 1), currRing);
        fmpz_mpoly_push_term_fmpz_ui(g, scaled.get(), exponent.data(), G->ring);
    }
    fmpz_mpoly_sort_terms(g, G->ring);
}

} // namespace mpflow
