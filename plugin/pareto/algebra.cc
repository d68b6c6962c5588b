#include "algebra.h"

#include "apart.h"
#include "polynomials.h"

extern "C" {
#include "pareto/shrink.h"
}

#include <kernel/fglm/fglm.h>

#include <algorithm>
#include <numeric>

namespace mpflow
{

namespace
{

// Singular's form of an ideal of the current ring, as kStd and kNF take it.
struct StandardBasis {
    explicit StandardBasis(ideal owned) : generators(owned) {}
    StandardBasis(const StandardBasis &) = delete;
    StandardBasis &operator=(const StandardBasis &) = delete;
    ~StandardBasis() { id_Delete(&generators, home); }

    bool is_unit() const { return p_IsConstant(generators->m[0], home) != 0; }

    // Adds p, which it takes, and completes the basis again.
    void add(poly p)
    {
        idInsertPoly(generators, p);
        idSkipZeroes(generators);
        complete();
    }

    void complete()
    {
        ideal next = kStd(generators, nullptr, isNotHomog, nullptr);
        id_Delete(&generators, home);
        generators = next;
        idSkipZeroes(generators);
        if (errorreported != 0)
            throw Failure{"Singular's std failed.", MPF_ETOOLARGE};
    }

    ideal generators;
    ring home = currRing;
};

// The normal form of q_i, reduced after each factor so that q_i itself is never expanded.
poly reduced_q(const StandardBasis &basis, const mpf_system *S, slong i, mpf_context *ctx)
{
    const mpf_intset *D = S->domain + S->variables + i;
    Integers flows(mpf_intset_size_up_to(D, MPF_MAX_DEGREE));
    mpf_intset_list(flows.data(), D);
    Ideal held;
    held.add(make_flow(S, S->variables + i));
    held.add(p_One(currRing));
    poly flow = held.generators()[0], &product = held.generators()[1];
    for (slong k = 0; k < flows.size() && product != nullptr; k++) {
        check(mpf_poll(ctx), ctx);
        poly longer = times_factor(product, flow, flows.at(k));
        product = kNF(basis.generators, nullptr, longer);
        p_Delete(&longer, currRing);
        if (product != nullptr)
            product = p_Cleardenom(product, currRing);
    }
    return std::exchange(product, nullptr);
}

// Short rows first: they cut the basis down while it is still cheap to complete.
std::vector<slong> rows_in_order(const mpf_system *S)
{
    std::vector<slong> rows(S->rows);
    std::iota(rows.begin(), rows.end(), 0);
    std::stable_sort(rows.begin(), rows.end(), [S](slong a, slong b) {
        return S->start[a + 1] - S->start[a] < S->start[b + 1] - S->start[b];
    });
    return rows;
}

void hand_over(mpf_ideal *G, const StandardBasis &basis, mpf_context *ctx)
{
    std::vector<slong> index(rVar(currRing));
    std::iota(index.begin(), index.end(), 0);
    mpf_ideal_reset(G, rVar(currRing));
    for (int k = 0; k < IDELEMS(basis.generators); k++)
        if (basis.generators->m[k] != nullptr)
            append_generator(G, basis.generators->m[k], index.data(), ctx);
}

// Hands over the reduced lex basis for a reduced basis of finitely many points, or of none.
void hand_over_in_lex(mpf_ideal *G, StandardBasis &basis, const Ordering &ordering,
                      mpf_context *ctx)
{
    // fglmzero does not return on the unit ideal.
    if (ordering.is_lex() || basis.is_unit()) {
        hand_over(G, basis, ctx);
        return;
    }
    const Ring lex(rVar(basis.home), Ordering(rVar(basis.home)));
    StandardBasis converted(nullptr);
    if (fglmzero(basis.home, basis.generators, lex.get(), converted.generators) == 0)
        throw Failure{"Singular's fglm failed.", MPF_EINTERNAL};
    hand_over(G, converted, ctx);
}

void compute_basis(mpf_ideal *G, const mpf_system *S, const Ordering &ordering, bool to_lex,
                   mpf_context *ctx)
{
    const Ring work(S->variables, ordering);
    Ideal r;
    for (slong j = 0; j < S->variables; j++)
        r.add(make_expanded(S, j, ctx));
    StandardBasis basis(r.release());
    basis.complete();
    for (const slong i : rows_in_order(S))
        if (poly q = basis.is_unit() ? nullptr : reduced_q(basis, S, i, ctx))
            basis.add(q);
    if (to_lex && S->rows > 0)
        hand_over_in_lex(G, basis, ordering, ctx);
    else
        hand_over(G, basis, ctx);
}

mpf_error run_std(mpf_ideal *G, const mpf_system *S, int to_lex, const void *data, mpf_context *ctx)
{
    return guarded(ctx, [&] {
        const Ordering ordering =
            static_cast<const Ordering *>(data)->restricted(S->ring_index, S->variables);
        const auto work = [&] { compute_basis(G, S, ordering, to_lex != 0, ctx); };
        if (mpf_system_suits_std(S) != 0)
            work();
        else
            compute_apart(G, work, ctx);
    });
}

// The first variable of which no leading term is a power, or -1.
slong free_variable(const StandardBasis &basis)
{
    std::vector<bool> bounded(rVar(basis.home) + 1);
    for (int k = 0; k < IDELEMS(basis.generators); k++)
        bounded[p_IsPurePower(basis.generators->m[k], basis.home)] = true;
    const auto found = std::find(bounded.begin() + 1, bounded.end(), false);
    return found == bounded.end() || basis.is_unit() ? -1 : found - bounded.begin() - 1;
}

} // namespace

void make_lex_basis(mpf_ideal *G, const Ordering &ordering, const char *const *name,
                    mpf_context *ctx)
{
    const auto work = [&] {
        const Ring home(G->variables, ordering);
        std::vector<slong> index(G->variables);
        std::iota(index.begin(), index.end(), 0);
        Ideal given;
        for (slong k = 0; k < G->count; k++)
            given.add(make_generator(G, k, index.data(), false, ctx));
        StandardBasis basis(given.release());
        basis.complete();
        if (const slong j = free_variable(basis); j >= 0)
            fail("The ideal has infinitely many zeros: no leading term is a power of %s.", name[j]);
        hand_over_in_lex(G, basis, ordering, ctx);
    };
    compute_apart(G, work, ctx);
}

Algebra::Algebra(Call &call, slong variables)
    : ordering_(call.has("ordering") ? Ordering(call["ordering"], variables) : Ordering(variables)),
      callbacks_{run_std, &ordering_}
{
}

} // namespace mpflow
