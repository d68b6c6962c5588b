#include "algebra.h"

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
struct Basis {
    explicit Basis(ideal owned) : generators(owned) {}
    Basis(const Basis &) = delete;
    Basis &operator=(const Basis &) = delete;
    ~Basis() { id_Delete(&generators, home); }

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
poly reduced_q(const Basis &basis, const mpf_system *S, slong i, mpf_context *ctx)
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

void hand_over(mpf_ideal *G, const Basis &basis, mpf_context *ctx)
{
    std::vector<slong> index(rVar(currRing));
    std::iota(index.begin(), index.end(), 0);
    mpf_ideal_reset(G, rVar(currRing));
    for (int k = 0; k < IDELEMS(basis.generators); k++)
        if (basis.generators->m[k] != nullptr)
            append_generator(G, basis.generators->m[k], index.data(), ctx);
}

void compute_basis(mpf_ideal *G, const mpf_system *S, const Ordering &ordering, bool to_lex,
                   mpf_context *ctx)
{
    const Ring work(S->variables, ordering);
    Ideal r;
    for (slong j = 0; j < S->variables; j++)
        r.add(make_vanishing(S->domain + j, j));
    Basis basis(r.release());
    basis.complete();
    for (const slong i : rows_in_order(S))
        if (poly q = basis.is_unit() ? nullptr : reduced_q(basis, S, i, ctx))
            basis.add(q);
    // fglmzero does not return on the unit ideal.
    if (!to_lex || ordering.is_lex() || basis.is_unit() || S->rows == 0) {
        hand_over(G, basis, ctx);
        return;
    }
    const Ring lex(S->variables, Ordering(S->variables));
    Basis converted(nullptr);
    if (fglmzero(work.get(), basis.generators, lex.get(), converted.generators) == 0)
        throw Failure{"Singular's fglm failed.", MPF_EINTERNAL};
    hand_over(G, converted, ctx);
}

mpf_error run_std(mpf_ideal *G, const mpf_system *S, int to_lex, const void *data, mpf_context *ctx)
{
    try {
        const auto *ordering = static_cast<const Ordering *>(data);
        compute_basis(G, S, ordering->restricted(S->ring_index, S->variables), to_lex != 0, ctx);
        return MPF_OK;
    } catch (const Failure &failure) {
        return mpf_fail(ctx, failure.code, "%s", failure.message.c_str());
    } catch (const std::exception &) {
        return mpf_fail(ctx, MPF_ENOMEM, "There is not enough memory.");
    }
}

} // namespace

Algebra::Algebra(Call &call, slong variables)
    : ordering_(call.has("ordering") ? Ordering(call["ordering"], variables) : Ordering(variables)),
      callbacks_{run_std, &ordering_}
{
}

} // namespace mpflow
