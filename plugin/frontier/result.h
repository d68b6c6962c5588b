// Frontiers as Singular values.
#ifndef MPFLOW_FRONTIER_RESULT_H
#define MPFLOW_FRONTIER_RESULT_H

#include "../call.h"
#include "../layout.h"

extern "C" {
#include "frontier/frontier.h"
}

namespace mpflow
{

using Image = Held<mpf_image, mpf_image_clear>;

// The names of mpf_weighted_engine.
const std::vector<std::string> &weighted_engines();

Object make_front(const mpf_image *I, const mpf_frontier_run &run);

// Reads a frontier, without its solutions.
void read_front(mpf_image *I, const Value &value, Call &call);

// If `value` is a result of mpflowpaths, reads its points, and returns true.
bool read_path_costs(mpf_image *I, const Value &value, Call &call);

// Sizes I for the rational rows in `points` and `rays`, and for the facets that it counts, and
// gives it those rows.
void read_generators(mpf_image *I, const Value &points, const Value *rays, slong incidences,
                     Call &call);

// A table of rational vectors with a column per criterion. Each is a `noun`, and `note`, if given,
// fills a last column headed `note_heading`.
std::string criteria_table(const std::string &noun, const Rationals &rows,
                           const std::string &note_heading = "",
                           const std::function<std::string(slong)> &note = nullptr);

} // namespace mpflow

#endif
