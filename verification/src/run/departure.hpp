#pragma once

#include <vector>

#include "order/judge.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// The error of one run in a sequence, at these points.
Field error_at(const Run& run, std::size_t unknown, const Points& points);

/// Some points of the fine run, at which the coarse one needs no extrapolation.
Points probe_points(const Points& fine, const Points& coarse);

/// For each level of errors at the final time, whether it leaves the trend h^order by more than
/// noise. Rounding is rough, so means over boxes remove it. Single-precision arithmetic can be
/// smooth, but it grows or changes from level to level, where a fault stays or falls steadily.
std::vector<Departure> departures_of(const Sequence& sequence, std::size_t unknown, double order);

}  // namespace fdverify
