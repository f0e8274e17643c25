#include "analysis/classify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/number.hpp"
#include "analysis/ranges.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

/// Sizes from 1e-4 to 1e4 are sampled, 4% apart between 0.1 and 10. None is a round number, where
/// the type is often that of a single point.
std::vector<double> line_samples(bool both_signs) {
  std::vector<double> samples;
  for (int k = -240; k <= 240; k += std::abs(k) <= 60 ? 1 : 4) {
    samples.push_back(1.0137 * std::pow(10.0, k / 60.0));
    if (both_signs) samples.push_back(-samples.back());
  }
  std::sort(samples.begin(), samples.end());
  return samples;
}

/// The types along one name, leaving out where the coefficients are undefined.
std::vector<TypeInterval> types_along(const PrincipalPart& part, const std::string& name,
                                      Values point) {
  const auto type_at = [&](double value) {
    point[name] = value;
    return part.type_at(point).type;
  };
  const bool both_signs = !contains(part.parameters, name);
  std::vector<TypeInterval> intervals;
  double before = 0;
  for (const double value : line_samples(both_signs)) {
    const EquationType type = type_at(value);
    if (intervals.empty()) {
      intervals.push_back({type, name, both_signs ? -unbounded : 0, unbounded});
    } else if (type != intervals.back().type) {
      double edge = bisect_edge([&](double v) { return type_at(v) == type; }, value, before, 1e-11);
      edge = std::abs(edge) < 1e-9 ? 0 : to_digits(edge, 9);
      intervals.back().to = edge;
      intervals.push_back({type, name, edge, unbounded});
    }
    before = value;
  }
  std::erase_if(intervals, [](const TypeInterval& i) { return i.type == EquationType::undefined; });
  return intervals;
}

/// A line may miss the region of another type, so several values are tried for the other names.
std::vector<TypeInterval> changes_along(const PrincipalPart& part, const std::string& name,
                                        const std::vector<std::string>& free, Values point) {
  for (const double other : {1.0, 0.5, 0.1, 2.0, 10.0, -1.0}) {
    Values held;
    for (const std::string& each : free) {
      if (each == name) continue;
      point[each] = held[each] = contains(part.parameters, each) ? 1 : other;
    }
    std::vector<TypeInterval> intervals = types_along(part, name, point);
    const bool changes = std::any_of(intervals.begin(), intervals.end(), [&](const auto& interval) {
      return interval.type != intervals[0].type;
    });
    for (TypeInterval& interval : intervals) interval.held = held;
    if (changes) return intervals;
    if (held.empty()) break;
  }
  return {};
}

/// B^2 - 4*A*C
Expr discriminant_of(const PrincipalPart& part) {
  std::array<Expr, 3> abc;
  for (const PrincipalPart::Coefficient& entry : part.entries) {
    abc[entry.row + entry.column] = abc[entry.row + entry.column] + entry.value;
  }
  return simplify(pow(simplify(abc[1]), 2.0) - 4.0 * simplify(abc[0]) * simplify(abc[2]));
}

void check_given(const PrincipalPart& part, const Values& given) {
  std::vector<std::string> known = part.names();
  for (const auto* names : {&part.variables, &part.unknowns, &part.parameters}) {
    known.insert(known.end(), names->begin(), names->end());
  }
  known.insert(known.end(), {"x", "y", "z", "t"});
  for (const auto& [name, value] : given) {
    if (contains(known, name)) continue;
    throw InputError(fmt::format("the equation does not hold '{}'", name),
                     {.text = name, .length = name.size(), .hint = did_you_mean(name, known)});
  }
}

}  // namespace

Classification classify(const std::vector<std::string>& equations, const Values& given) {
  const PrincipalPart part = principal_part(equations);
  check_given(part, given);
  Classification result{.variables = part.variables};
  std::vector<std::string> free;
  for (const std::string& name : part.names()) {
    result.point[name] = given.contains(name) ? given.at(name) : 1;
    if (!given.contains(name)) free.push_back(name);
  }
  result.at_point = part.type_at(result.point);
  for (const std::string& name : free) {
    const std::vector<TypeInterval> found = changes_along(part, name, free, result.point);
    result.intervals.insert(result.intervals.end(), found.begin(), found.end());
  }
  result.type = result.intervals.empty() ? result.at_point.type : EquationType::mixed;
  if (result.intervals.empty() && !free.empty()) {
    // The value 1 may be the one exception, as for u_xx + (x - 1)^2*u_yy.
    Values nearby = result.point;
    double value = 1;
    for (const std::string& name : free) nearby[name] = value *= 0.9371;
    if (const EquationType type = part.type_at(nearby).type; type != EquationType::undefined)
      result.type = type;
  }
  if (result.type == EquationType::undefined)
    throw InputError("a coefficient is not a finite number there");
  if (part.order == 2 && part.variables.size() == 2) {
    result.discriminant = to_string(discriminant_of(part));
  }
  return result;
}

}  // namespace fdverify::analysis
