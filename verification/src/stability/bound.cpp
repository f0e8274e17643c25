// What the analysis of a case's scheme says about the case's own time step.

#include "stability/bound.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/von_neumann.hpp"
#include "stability/gate.hpp"
#include "stability/step_matrix.hpp"
#include "stability/step_rate.hpp"

namespace fdverify {
namespace {

/// A cheap look in floating point, which spares most cases the exact analysis. Growth that it
/// cannot see would take a million steps to show.
bool any_mode_grows(const analysis::SchemeOnGrid& scheme, double number) {
  constexpr double harmless = 1e-6;
  const int count = scheme.dimension == 1 ? 48 : 8;
  const int count_y = scheme.dimension == 1 ? 0 : count;
  const analysis::FourierSymbol symbol = scheme.at(number);
  for (int i = 0; i <= count; ++i) {
    for (int j = -count_y; j <= count_y; ++j) {
      const analysis::Angles theta{std::numbers::pi * i / count, std::numbers::pi * j / count};
      if (symbol.sure_growth(theta) > harmless) return true;
    }
  }
  return false;
}

/// Rounded down, so that the value as printed is safe too.
std::string safe_step_text(double dt) {
  const double unit = std::pow(10.0, std::floor(std::log10(dt)) - 5);
  return fmt::format("{:.6g}", std::floor(dt / unit * (1 + 1e-9)) * unit);
}

/// The step that a case takes, and the first part of any sentence about it.
struct CaseStep {
  StepRate rate;
  Resolution resolution;

  [[nodiscard]] std::string text(double number) const {
    return fmt::format("At n = {}, dt = {:.6g} gives {} = {:.6g}, but", resolution.n, resolution.dt,
                       rate.name(), number);
  }
};

struct Violation {
  std::string text;
  double safe_dt = 0;  ///< the nearest; 0 if there is none
};

std::optional<Violation> interior_violation(const Case& spec, const CaseStep& step) {
  const double dt = step.resolution.dt;
  double number = step.rate.rate * dt;
  analysis::Ranges stable;
  const StabilityClaim& claim = spec.scheme->scheme.stability;
  if (const auto frozen = frozen_scheme(spec, step.rate)) {
    const analysis::SchemeOnGrid grid = on_grid(*frozen, step.rate.spacings[0]);
    number = grid.number.of(dt, grid.h);
    if (!any_mode_grows(grid, number)) return {};
    stable = stable_ranges(grid, analysis::RootCondition(grid.update));
  } else if (claim.number != step.rate.name()) {
    return {};
  } else if (claim.highest > 0) {
    stable = {{claim.lowest, claim.highest, true, claim.highest_included}};
  }
  if (within(stable, number)) return {};

  const bool frozen = !analysis::has_constant_coefficients(spec.problem.equations[0]);
  const std::string text =
      fmt::format("{} {}the scheme is {}", step.text(number),
                  frozen ? "by frozen coefficients " : "", stable_text(stable, step.rate.name()));
  if (stable.empty()) return Violation{text + "."};
  if (number < stable[0].lowest) {
    const double least = stable[0].lowest / number * dt;
    return Violation{fmt::format("{}: the smallest safe dt is {:.6g}.", text, least), least};
  }
  const double safe = stable[0].highest / number * dt;
  return Violation{
      fmt::format("{}: the largest safe dt is {}{}.", text,
                  stable[0].highest_included ? "" : "just below ", safe_step_text(safe)),
      safe};
}

/// A few cells of the grid next to one side, held at rest on the far side. A mode that the wall
/// makes unstable dies away from it, so these hold it.
RestState window_at(const Problem& problem, const StepRate& rate, std::size_t side,
                    const Resolution& resolution, std::size_t cells) {
  RestState rest = rest_state(problem, rate.point);
  for (std::size_t axis = 0; axis < problem.dimension(); ++axis) {
    const std::vector<double> nodes =
        grid_nodes(problem.space[axis], resolution.n, false, resolution.map);
    const bool high = side == 2 * axis + 1;
    const double width = static_cast<double>(cells) *
                         (high ? nodes.back() - nodes[nodes.size() - 2] : nodes[1] - nodes[0]);
    Interval& interval = rest.problem.space[axis];
    interval = high ? Interval{interval.hi - width, interval.hi}
                    : Interval{interval.lo, interval.lo + width};
    if (axis != side / 2 || cells == resolution.n) continue;
    for (Condition& far : rest.problem.boundary[side ^ 1U]) {
      far = {.unknown = far.unknown, .value = rest.values[far.unknown]};
    }
  }
  return rest;
}

/// Whether a Robin wall or a singular side asks for a smaller step than `safe`, which the interior
/// allows.
std::optional<Violation> wall_violation(const Case& spec, const CaseStep& step, double safe) {
  constexpr double found_to = 1e-5;
  const Problem& problem = spec.problem;
  const StepRate& rate = step.rate;
  const std::size_t cells =
      std::min<std::size_t>(step.resolution.n, problem.dimension() == 1 ? 20 : 6);
  std::optional<Violation> found;
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    const std::vector<Condition>& conditions = problem.boundary[side];
    const bool singular = std::ranges::count(spec.scheme->singular_sides, side) > 0;
    if (!singular && (conditions.empty() || conditions[0].kind != BoundaryKind::robin)) continue;
    const RestState window = window_at(problem, rate, side, step.resolution, cells);
    const Resolution grid{.n = cells,
                          .h = window.problem.space[0].length() / static_cast<double>(cells)};
    const auto stable = [&](double dt) {
      return eigenvalues_within_circle(step_matrix(*spec.scheme, window, grid, dt));
    };
    if (stable(safe) || !stable(safe * found_to)) continue;
    safe = analysis::bisect_edge(stable, safe * found_to, safe, found_to) * (1 - found_to);
    found = {
        fmt::format(
            "{} the {} on the {} lowers the limit to {} <= {:.4g}: the largest safe dt is {}.",
            step.text(rate.rate * step.resolution.dt), singular ? "singular side" : "Robin wall",
            side_names[side], rate.name(), rate.rate * safe, safe_step_text(safe)),
        safe};
  }
  return found;
}

std::optional<Violation> violation(const Case& spec, const Resolution& resolution) {
  if (!spec.scheme || !spec.scheme->scheme.start || spec.problem.dimension() == 0) return {};
  const std::optional<StepRate> rate = step_rate(spec.problem, spec.exact, resolution);
  if (!rate) return {};
  const CaseStep step{*rate, resolution};
  std::optional<Violation> interior = interior_violation(spec, step);
  const double safe = interior ? interior->safe_dt : resolution.dt;
  if (safe == 0 || safe > resolution.dt || rate->physical_growth) return interior;
  try {
    if (std::optional<Violation> wall = wall_violation(spec, step, safe)) return wall;
  } catch (const InputError&) {
    return interior;  // the step matrix is too large
  }
  return interior;
}

}  // namespace

std::optional<analysis::LinearScheme> frozen_scheme(const Case& spec, const StepRate& rate) {
  analysis::SchemeRequest request{
      .problem = spec.problem, .method = spec.scheme->method, .point = rate.point, .numeric = true};
  if (spec.problem.dimension() == 2) request.aspect = rate.spacings[1] / rate.spacings[0];
  try {
    return analysis::linear_scheme(request);
  } catch (const InputError&) {
    return {};
  }
}

std::optional<double> nearest_safe_dt(const Case& spec, const Resolution& resolution) {
  const std::optional<Violation> found = violation(spec, resolution);
  return found ? std::optional(found->safe_dt) : std::nullopt;
}

std::optional<std::string> broken_bound(const Case& spec, const Resolution& resolution) {
  const std::optional<Violation> found = violation(spec, resolution);
  return found ? std::optional(found->text) : std::nullopt;
}

}  // namespace fdverify
