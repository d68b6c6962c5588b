// Reading the rational data of linear programs and networks.
#ifndef MPFLOW_FRONTIER_INPUT_H
#define MPFLOW_FRONTIER_INPUT_H

#include "../call.h"

extern "C" {
#include "frontier/commodities.h"
}

namespace mpflow
{

// Reads `length` bounds, or one for all, into `out`. `sign` is as for Value::bounds.
void read_rational_bounds(fmpq *out, const Value &value, int sign, slong length, const char *per);

// A matrix or, as its only row, a vector.
Rationals read_rows(const Value &value);

// A matrix with a row per criterion and `columns` columns, each for a `per`.
Rationals read_criteria(const Value &value, slong columns, const char *per);

// The arguments `arcs` and `supplies`, with "capacity" and "shared" where the call has them.
class Commodities
{
public:
    explicit Commodities(Call &call);
    Commodities(const Commodities &) = delete;
    Commodities &operator=(const Commodities &) = delete;
    ~Commodities() = default;

    const mpf_commodities *get() const { return &network_; }
    const mpf_commodities *operator->() const { return &network_; }

private:
    std::vector<slong> tail_, head_;
    Rationals supply_, capacity_, shared_;
    mpf_commodities network_{};
};

} // namespace mpflow

#endif
