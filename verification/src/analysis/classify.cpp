#include "analysis/classify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/number.hpp"
#include "analysis/type_scan.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

/// Scans along the name, and adds the regions to the result if the type changes.
TypeScan scan_into(Classification& result, const PrincipalPart& part, const std::string& name,
                   const std::vector<std::string>& free, const Values& point) {
  TypeScan scan = scan_types(part, name, point);
  const bool changes = std::ranges::any_of(
      scan.stretches, [&](const auto& stretch) { return stretch.type != scan.stretches[0].type; });
  if (changes) result.resolved.erase(name);
  if (std::isfinite(scan.resolved.lo) || std::isfinite(scan.resolved.hi)) {
    result.resolved.try_emplace(name, scan.resolved);
  }
  if (!changes) return scan;
  Values held;
  for (const std::string& each : free) {
    if (each != name) held[each] = point.at(each);
  }
  for (const auto& [type, from, to] : scan.stretches) {
    result.intervals.push_back({type, name, from, to, held});
  }
  return scan;
}

/// A line may miss the region of another type, so several values are tried for the other names.
void find_changes_along(Classification& result, const PrincipalPart& part, const std::string& name,
                        const std::vector<std::string>& free) {
  const std::size_t known = result.intervals.size();
  Values before;
  for (const double other : {1.0, 0.5, 0.1, 2.0, 10.0, -1.0}) {
    Values point = result.point;
    for (const std::string& each : free) {
      if (each != name && !contains(part.parameters, each)) point[each] = other;
    }
    if (point == before || result.intervals.size() > known) return;
    scan_into(result, part, name, free, point);
    before = point;
  }
}

/// A pocket of another type that all those lines miss: each name in turn moves to where the type
/// comes nearest to changing.
void find_pocket(Classification& result, const PrincipalPart& part,
                 const std::vector<std::string>& free) {
  constexpr int most_rounds = 4;
  Values point = result.point;
  for (int round = 0; round < most_rounds; ++round) {
    const Values before = point;
    for (const std::string& name : free) {
      point[name] = to_digits(scan_into(result, part, name, free, point).nearest_change, 6);
      if (!result.intervals.empty()) return;
    }
    if (point == before) return;
  }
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
  for (const std::string& name : free) find_changes_along(result, part, name, free);
  if (result.intervals.empty() && free.size() > 1) find_pocket(result, part, free);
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
