#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "order/judge.hpp"
#include "run/run.hpp"

namespace fdverify {

/// A steady problem is refined in space.
enum class Refined : std::uint8_t { space, time, both };

/// Runs that have an error each, coarsest first.
struct Sequence {
  Runs runs{};    ///< as the solver made them
  Runs errors{};  ///< the same; or for differences, all but the last with those as their errors
  Refined refined = Refined::both;
  bool differences = false;

  [[nodiscard]] double spacing(std::size_t i) const {
    return refined == Refined::time ? runs[i]->resolution.dt : spacing_of(runs, i);
  }
};

/// What the case's own ladder refines.
Refined ladder_refines(const Case& spec);

/// Each run against the next, on the points of the coarser. The runs are sound.
Sequence by_differences(const Case& spec, const Runs& runs, Refined refined);

/// Against the exact solution if there is one, and by differences if not.
Sequence by_errors(const Case& spec, const Runs& runs, Refined refined);

/// The errors of these unknowns in a norm, with the round-off that goes with them.
std::vector<Sample> samples_of(const Case& spec, const Sequence& sequence,
                               std::span<const std::size_t> unknowns, const std::string& norm);

/// The case's tolerance, floor and norm, about this order.
OrderClaim claim_for(const Case& spec, const Sequence& sequence, std::optional<double> order);

/// The highest order that the case speaks of, which interpolation must beat.
double highest_order(const Case& spec);

}  // namespace fdverify
