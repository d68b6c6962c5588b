#include "setup.h"

extern "C" {
#include "pareto/domains.h"
}

#include <numeric>

namespace mpflow
{

void read_paper_system(mpf_system *S, mpf_basis *B, mpf_problem *P, Call &call)
{
    mpf_context *ctx = call.context();
    read_problem(P, call["P"], call);
    call.check(mpf_problem_prepare(P, nullptr, ctx));
    if (call.has("basis")) {
        const std::vector<slong> basic = call["basis"].indices(P->players, "player");
        call.check(mpf_basis_set(B, P, basic.data(), static_cast<slong>(basic.size()), ctx));
    } else {
        std::vector<slong> preference(P->players);
        std::iota(preference.begin(), preference.end(), 0);
        call.check(mpf_basis_find(B, P, preference.data(), ctx));
    }
    mpf_intset *domain = nullptr;
    int solvable = 0;
    mpf_error err = mpf_domains_paper(&domain, P, B, ctx);
    if (err == MPF_OK)
        err = mpf_system_build(S, &solvable, P, B, domain, 0, ctx);
    mpf_intset_free(domain, P->players);
    call.check(err);
    if (solvable == 0)
        fail("%s, so there is no flow to write in z.",
             mpf_problem_is_network(P) != 0
                 ? "The supplies of some connected part of the network do not add up to 0"
                 : "The equations A x = b contradict each other");
}

} // namespace mpflow
