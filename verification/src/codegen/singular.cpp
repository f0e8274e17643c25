#include "codegen/singular.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/limit.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

struct VariableRange {
  std::string name{};
  std::string shown{};
  Interval range{};
};

std::vector<VariableRange> variables_in(const Expr& e, const Problem& problem) {
  std::vector<VariableRange> all;
  all.reserve(problem.dimension() + 1);
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    all.push_back({axis_names[d], problem.axis_name(d), problem.space[d]});
  }
  if (problem.time) all.push_back({"t", "t", *problem.time});
  std::erase_if(all, [&](const VariableRange& v) { return !depends_on(e, v.name); });
  return all;
}

/// The ends of the range and of its equal parts, and 0 if it lies within.
std::vector<double> likely_places(const Interval& range, int parts) {
  std::vector<double> places{range.lo, range.hi};
  for (int k = 1; k < parts; ++k) places.push_back(range.lo + range.length() * k / parts);
  if (range.lo < 0 && range.hi > 0 && std::ranges::count(places, 0.0) == 0) places.push_back(0);
  return places;
}

}  // namespace

Expr with_limits(const Expr& e, const Problem& problem) {
  Expr whole = e;
  for (const auto& [name, shown, range] : variables_in(e, problem)) {
    // A grid's point may miss the plane by some roundings, and the formula is all round-off there.
    const double size = std::max(std::abs(range.lo), std::abs(range.hi));
    const double slack = std::pow(10, std::round(std::log10(size)) - 14);
    const Expr formula = whole;
    for (const double at : likely_places(range, 2)) {
      const std::optional<Expr> limit = removable_limit(formula, problem, name, at);
      if (!limit) continue;
      const Expr distance = make_call("abs", {variable(name) - at});
      whole = make_call("if", {make_call("<", {distance, slack}), *limit, whole});
    }
  }
  return whole;
}

std::vector<std::string> undefined_values(const std::vector<Definition>& definitions,
                                          const Problem& problem) {
  std::vector<std::string> warnings;
  for (const Definition& definition : definitions) {
    const std::vector<VariableRange> variables = variables_in(definition.value, problem);
    const int parts = variables.size() > 2 ? 4 : 40;  // some thousand points in all
    std::vector<Expr> inputs;
    std::vector<std::vector<double>> points(1);
    for (const VariableRange& each : variables) {
      inputs.push_back(variable(each.name));
      std::vector<std::vector<double>> longer;
      for (const std::vector<double>& point : points) {
        for (const double at : likely_places(each.range, parts)) {
          longer.emplace_back(point).push_back(at);
        }
      }
      points = std::move(longer);
    }
    Program program(definition.value, inputs);
    const auto bad = std::ranges::find_if(
        points, [&](const std::vector<double>& point) { return !std::isfinite(program(point)); });
    if (bad == points.end()) continue;
    std::vector<std::string> place;
    place.reserve(variables.size());
    for (std::size_t d = 0; d < variables.size(); ++d) {
      place.push_back(fmt::format("{} = {:g}", variables[d].shown, (*bad)[d]));
    }
    warnings.push_back(fmt::format("{} has no finite value{}", definition.name,
                                   place.empty() ? "" : " at " + join(place)));
  }
  return warnings;
}

}  // namespace fdverify
