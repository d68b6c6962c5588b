// The newstruct mpflowresult.
#ifndef MPFLOW_PARETO_RESULT_H
#define MPFLOW_PARETO_RESULT_H

#include "../record.h"
#include "problem.h"

extern "C" {
#include "pareto/result.h"
}

namespace mpflow
{

using Result = Held<mpf_result, mpf_result_clear>;

// Its members are listed in doc/pareto.md.
extern RecordType result_type;

Object make_result(const mpf_result *R, const mpf_problem *P, mpf_goal goal,
                   const std::string &ordering);

} // namespace mpflow

#endif
