#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace fdverify::analysis {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Values of a positive number. It starts as all of them.
struct StepRange {
  double lowest = 0;
  double highest = unbounded;
  bool lowest_included = true;
  bool highest_included = true;
};

using Ranges = std::vector<StepRange>;
using Predicate = std::function<bool(double)>;

/// Where the predicate changes, between a value at which it holds and one at which it does not.
double bisect_edge(const Predicate& holds, double inside, double outside, double relative_width);

/// Where the predicate holds, from samples between 1/reach and reach that are densest around 1.
/// It is taken not to change beyond them. The ends are found to so many digits.
Ranges ranges_where(const Predicate& holds, double reach, int samples_per_decade, int digits = 9);

enum class RangeKind : std::uint8_t { never, conditional, always };
RangeKind kind_of(const Ranges& ranges);
std::string to_string(RangeKind kind);

/// The top of the lowest range, if there is one and it has a top.
std::optional<double> upper_limit(const Ranges& ranges);

/// "for r <= 0.5", "for courant >= 1", "always" or "never".
std::string ranges_text(const Ranges& ranges, const std::string& name);
/// "stable for r <= 0.5", "always stable" or "never stable".
std::string stable_text(const Ranges& ranges, const std::string& name);
bool within(const Ranges& ranges, double value);

}  // namespace fdverify::analysis
