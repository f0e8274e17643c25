// What the analysis of a case's scheme says about the case's own time step.

#include <fmt/core.h>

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
  constexpr double rounding = 1e-6;
  const int count = scheme.dimension == 1 ? 48 : 8;
  const int count_y = scheme.dimension == 1 ? 0 : count;
  const analysis::FourierSymbol symbol = scheme.at(number);
  for (int i = 0; i <= count; ++i) {
    for (int j = -count_y; j <= count_y; ++j) {
      const analysis::Angles theta{std::numbers::pi * i / count, std::numbers::pi * j / count};
      if (analysis::largest_modulus(symbol.roots(theta)) > 1 + rounding) return true;
    }
  }
  return false;
}

/// Cells that are not square count by the mean of 1/h^power over the axes.
double mean_spacing(const Problem& problem, const StepRate& rate) {
  double shortest = HUGE_VAL;
  for (const Interval& side : problem.space) shortest = std::min(shortest, side.length());
  double sum = 0;
  for (const Interval& side : problem.space) sum += std::pow(shortest / side.length(), 2);
  return rate.h / std::sqrt(sum / static_cast<double>(problem.dimension()));
}

/// Nothing if the scheme has no formula that the analysis can take.
std::optional<analysis::SchemeOnGrid> analysed(const Case& study, const StepRate& rate) {
  try {
    const analysis::LinearScheme scheme = analysis::linear_scheme({.problem = study.problem,
                                                                   .method = study.scheme->method,
                                                                   .point = rate.point,
                                                                   .numeric = true});
    return on_grid(scheme, mean_spacing(study.problem, rate));
  } catch (const InputError&) {
    return {};
  }
}

/// Rounded down, so that the value as printed is safe too.
std::string safe_step_text(double dt) {
  const double unit = std::pow(10.0, std::floor(std::log10(dt)) - 5);
  return fmt::format("{:.6g}", std::floor(dt / unit * (1 + 1e-9)) * unit);
}

std::optional<std::string> interior_bound(const Case& study, const StepRate& rate,
                                          const Resolution& resolution) {
  double number = rate.rate * resolution.dt;
  analysis::Ranges stable;
  const StabilityClaim& claim = study.scheme->scheme.stability;
  if (const auto scheme = analysed(study, rate)) {
    number = scheme->number.of(resolution.dt, scheme->h);
    if (!any_mode_grows(*scheme, number)) return {};
    stable = stable_ranges(*scheme);
  } else if (claim.number != rate.name()) {
    return {};
  } else if (claim.highest > 0) {
    stable = {{claim.lowest, claim.highest, true, claim.highest_included}};
  }
  if (within(stable, number)) return {};

  const bool frozen = !analysis::has_constant_coefficients(study.problem.equations[0]);
  std::string text =
      fmt::format("At n = {}, dt = {:.6g} gives {} = {:.6g}, but the scheme is stable {}for {}",
                  resolution.n, resolution.dt, rate.name(), number,
                  frozen ? "(by frozen coefficients) " : "", ranges_text(stable, rate.name()));
  if (stable.empty()) return text + ".";
  const double dt_per_number = resolution.dt / number;
  if (number < stable[0].lowest) {
    return text +
           fmt::format(": the smallest safe dt is {:.6g}.", stable[0].lowest * dt_per_number);
  }
  return text + fmt::format(": the largest safe dt is {}{}.",
                            stable[0].highest_included ? "" : "just below ",
                            safe_step_text(stable[0].highest * dt_per_number));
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

std::optional<std::string> wall_bound(const Case& study, const StepRate& rate,
                                      const Resolution& resolution) {
  const Problem& problem = study.problem;
  const std::size_t cells = std::min<std::size_t>(resolution.n, problem.dimension() == 1 ? 20 : 6);
  std::optional<std::string> text;
  double safe = resolution.dt;
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    if (problem.boundary[side].empty() || problem.boundary[side][0].kind != BoundaryKind::robin)
      continue;
    const RestState window = window_at(problem, rate, side, resolution, cells);
    const Resolution grid{.n = cells,
                          .h = window.problem.space[0].length() / static_cast<double>(cells)};
    const auto stable = [&](double dt) {
      return eigenvalues_within_circle(step_matrix(*study.scheme, window, grid, dt));
    };
    if (stable(safe)) continue;
    safe = analysis::bisect_edge(stable, 0, safe, 1e-5) * (1 - 1e-5);
    text = fmt::format(
        "At n = {0}, dt = {1:.6g} gives {2} = {3:.6g}, but the Robin wall on the {4} lowers the "
        "limit to {2} <= {5:.4g}: the largest safe dt is {6}.",
        resolution.n, resolution.dt, rate.name(), rate.rate * resolution.dt, side_names[side],
        rate.rate * safe, safe_step_text(safe));
  }
  return text;
}

}  // namespace

std::optional<std::string> broken_bound(const Case& study, const Resolution& resolution) {
  if (!study.scheme || !study.scheme->scheme.start) return {};
  const std::optional<StepRate> rate = step_rate(study.problem, study.exact, resolution);
  if (!rate) return {};
  const std::optional<std::string> interior = interior_bound(study, *rate, resolution);
  const bool hopeless = interior && interior->find("safe dt") == std::string::npos;
  if (rate->feeds || hopeless) return interior;
  const std::optional<std::string> wall = wall_bound(study, *rate, resolution);
  return wall ? wall : interior;
}

}  // namespace fdverify
