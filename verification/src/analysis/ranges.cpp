#include "analysis/ranges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/math/tools/roots.hpp>
#include <cmath>

#include "analysis/number.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {

double bisect_edge(const Predicate& holds, double inside, double outside, double relative_width) {
  std::uintmax_t most_calls = 83;  // 80 halvings, since an edge at zero has no relative width
  // The ends are known, and a predicate may be costly.
  const auto side = [&](double x) { return x == inside || (x != outside && holds(x)) ? 1 : -1; };
  const auto narrow = [&](double lo, double hi) {
    return hi - lo <= relative_width * std::abs(inside < outside ? lo : hi);
  };
  const auto [lo, hi] = boost::math::tools::bisect(side, std::min(inside, outside),
                                                   std::max(inside, outside), narrow, most_calls);
  return (lo + hi) / 2;
}

Ranges ranges_where(const Predicate& holds, double reach, int samples_per_decade, int digits) {
  // The offset keeps samples off round numbers, where a scheme may be exact by accident.
  constexpr double offset = 1.0137;
  const auto edge = [&](double inside, double outside) {
    return to_digits(bisect_edge(holds, inside, outside, std::pow(10.0, -digits - 1)), digits);
  };
  Ranges ranges;
  double before = 0;
  bool held = false;
  for (double decade = -std::log10(reach); decade <= std::log10(reach);
       decade += std::abs(decade) < 1.5 ? 1.0 / samples_per_decade : 0.25) {
    const double value = offset * std::pow(10.0, decade);
    const bool now = holds(value);
    if (now && !held) ranges.push_back({.lowest = before == 0 ? 0 : edge(value, before)});
    if (held && !now) ranges.back().highest = edge(before, value);
    before = value;
    held = now;
  }
  return ranges;
}

RangeKind kind_of(const Ranges& ranges) {
  if (ranges.empty()) return RangeKind::never;
  return ranges[0].lowest > 0 || upper_limit(ranges) ? RangeKind::conditional : RangeKind::always;
}

std::string to_string(RangeKind kind) {
  return std::array{"never", "conditional", "always"}.at(static_cast<std::size_t>(kind));
}

std::optional<double> upper_limit(const Ranges& ranges) {
  if (ranges.empty() || ranges[0].highest == unbounded) return {};
  return ranges[0].highest;
}

std::string ranges_text(const Ranges& ranges, const std::string& name) {
  if (kind_of(ranges) != RangeKind::conditional) return to_string(kind_of(ranges));
  std::vector<std::string> parts;
  for (const StepRange& range : ranges) {
    const char* low = range.lowest_included ? "=" : "";
    std::string text = name;
    if (range.highest == unbounded) {
      text += fmt::format(" >{} {:.7g}", low, range.lowest);
    } else {
      if (range.lowest > 0) text = fmt::format("{:.7g} <{} {}", range.lowest, low, name);
      text += fmt::format(" <{} {:.7g}", range.highest_included ? "=" : "", range.highest);
    }
    parts.push_back(text);
  }
  return "for " + join(parts, " or ");
}

std::string stable_text(const Ranges& ranges, const std::string& name) {
  const std::string text = ranges_text(ranges, name);
  return kind_of(ranges) == RangeKind::conditional ? "stable " + text : text + " stable";
}

bool within(const Ranges& ranges, double value) {
  const double rounded = to_digits(value, 9);
  return std::any_of(ranges.begin(), ranges.end(), [&](const StepRange& range) {
    return (range.lowest_included ? rounded >= range.lowest : rounded > range.lowest) &&
           (range.highest_included ? rounded <= range.highest : rounded < range.highest);
  });
}

}  // namespace fdverify::analysis
