#pragma once

#include <optional>
#include <vector>

#include "diagnosis/evidence.hpp"

namespace fdverify {

/// The part of the error that falls more slowly than claimed, as a field on one level.
struct Defect {
  Points points{};
  Field field{};
  double order = not_measured;
  std::size_t level = 0;
  double share = 1;     ///< its size over that of the whole error there
  bool steady = false;  ///< whether it has the same shape on the level before
  double noise = 1;     ///< the multiple of a run's round-off that may be in the field
};

/// A smaller share of the error could be an iteration's honest tolerance.
inline constexpr double least_share = 0.01;

/// The error of one run in a sequence, at these points.
Field error_at(const Run& run, std::size_t unknown, const Points& points);

/// What is left of the error on this level once the terms of these orders are extrapolated away,
/// which takes one coarser level for each. Its own order takes one more, and is NaN without it.
Defect error_without(const Evidence& evidence, std::size_t level,
                     const std::vector<double>& orders);

/// That remainder, if it keeps its shape, is clearly below the claimed order, and is more than
/// round-off and more than a trace.
std::optional<Defect> low_order_part(const Evidence& evidence, std::size_t level,
                                     const std::vector<double>& orders);

/// The finest level that round-off has not reached, and at least the second.
std::size_t finest_usable(const Evidence& evidence);

/// The defect on that level or a finer one. If no part of low order stands out from the rest, it is
/// the whole error. The sequence has two errors or more.
Defect find_defect(const Evidence& evidence);

}  // namespace fdverify
