#pragma once

#include <optional>
#include <string>

#include "analysis/ranges.hpp"
#include "model/expectation.hpp"
#include "stability/trials.hpp"

namespace fdverify {

/// One end of the stable numbers, extrapolated to runs of unlimited length.
struct MeasuredEdge {
  double number = 0;
  double uncertainty = 0;  ///< relative
  TrialSize size{};        ///< of the longest runs
};

struct MeasuredLimit {
  std::optional<analysis::RangeKind> kind{};  ///< nothing if the runs could not tell
  std::optional<MeasuredEdge> lowest{};
  std::optional<MeasuredEdge> highest{};
  std::string evidence{};  ///< for any kind but conditional: what the runs showed
  bool crashes = false;    ///< beyond the limit, the solver died rather than blew up
};

/// Finds the stable numbers by bisection on real runs, which it lengthens until each end is known
/// to half the tolerance. The expected range only says which numbers the first survey must cover.
MeasuredLimit measure_limit(Trials& trials, const analysis::Ranges& expected, double tolerance);

/// The stable numbers, to four digits.
analysis::Ranges measured_ranges(const MeasuredLimit& limit);

/// Whether the measurement is the expected range. Nothing if it is too uncertain to say.
std::optional<bool> agrees(const MeasuredLimit& limit, const analysis::Ranges& expected,
                           double tolerance);

}  // namespace fdverify
