// What mpflowsolve and the step procedures read from a call: the problem, the basis and the order.
#ifndef MPFLOW_PARETO_SETUP_H
#define MPFLOW_PARETO_SETUP_H

#include "problem.h"

extern "C" {
#include "pareto/result.h"
#include "pareto/system.h"
}

namespace mpflow
{

using Basis = Held<mpf_basis, mpf_basis_clear>;
using System = Held<mpf_system, mpf_system_clear>;

// The options "basis" and "order"; the others are left at their defaults.
class Options
{
public:
    Options(const Call &call, slong players);
    Options(const Options &) = delete;
    Options &operator=(const Options &) = delete;
    ~Options() = default;

    const mpf_options *get() const { return &options_; }

private:
    std::vector<slong> basis_, order_;
    mpf_options options_{};
};

// The option "engine".
mpf_engine read_engine(const Call &call);

// For a step procedure that expects "P" and knows the options "basis" and "order": reads and
// prepares the problem, takes the given basis or else the one that mpflowsolve would report, and
// builds the paper's system for it, with no variable substituted: the domain of a variable is its
// D_j, and that of a row is the basic player's flows of finite cost. Fails if A x = b has no
// solution at all.
void read_paper_system(mpf_system *S, mpf_basis *B, mpf_problem *P, Call &call);

} // namespace mpflow

#endif
