#include "fdverify/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify {
namespace {

/// (lo*(n - j) + hi*j)/n, with both ends exact.
double between(const Interval& interval, std::size_t n, std::size_t j) {
  if (j == 0) return interval.lo;
  if (j == n) return interval.hi;
  return (interval.lo * static_cast<double>(n - j) + interval.hi * static_cast<double>(j)) /
         static_cast<double>(n);
}

void stretch(std::vector<double>& x, const Interval& interval, const Expr& map) {
  constexpr double end_tolerance = 1e-9;  // round-off in a formula such as tanh(3*s)/tanh(3)
  Program program(map, {variable("s")});
  if (!(std::abs(program({0.0})) <= end_tolerance &&
        std::abs(program({1.0}) - 1) <= end_tolerance)) {
    throw InputError(fmt::format("the map must take 0 to 0 and 1 to 1, not to {} and {}",
                                 program({0.0}), program({1.0})),
                     {.key = "refine.map"});
  }
  const std::size_t n = x.size() - 1;
  for (std::size_t j = 1; j <= n; ++j) {
    const double s = between({0, 1}, n, j);
    if (j < n) x[j] = interval.lo + interval.length() * program({s});
    if (!(x[j] > x[j - 1])) {
      throw InputError(fmt::format("the map must increase, but does not at s = {:.6g}", s),
                       {.key = "refine.map"});
    }
  }
}

/// Each point stands for the stretch between the midpoints to its neighbours.
std::vector<double> cell_widths(const std::vector<double>& x, const Interval& interval,
                                bool periodic) {
  std::vector<double> widths(x.size());
  if (x.empty()) return widths;
  const double first = periodic ? (x.front() + x.back() - interval.length()) / 2 : interval.lo;
  const double last = periodic ? first + interval.length() : interval.hi;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double below = j == 0 ? x[j] - first : (x[j] - x[j - 1]) / 2;
    const double above = j + 1 == x.size() ? last - x[j] : (x[j + 1] - x[j]) / 2;
    widths[j] = below + above;
  }
  return widths;
}

}  // namespace

Resolution resolution_with_steps(const Problem& problem, std::size_t n, std::size_t steps) {
  if (problem.dimension() == 0 && problem.time) {  // n and h are then the steps and their length
    if (steps == 0) throw InputError("there must be at least one step", {.key = "refine.steps"});
    const double dt = problem.time->length() / static_cast<double>(steps);
    return {.n = steps, .h = dt, .steps = steps, .dt = dt};
  }
  if (n < 2) throw InputError(fmt::format("n must be at least 2, not {}", n), {.key = "refine.n"});
  Resolution resolution{.n = n, .h = problem.space.at(0).length() / static_cast<double>(n)};
  if (!problem.time) return resolution;
  if (steps == 0) throw InputError("there must be at least one step", {.key = "refine.steps"});
  resolution.steps = steps;
  resolution.dt = problem.time->length() / static_cast<double>(steps);
  return resolution;
}

Resolution resolution_with_dt(const Problem& problem, std::size_t n, double dt) {
  if (!problem.time) return resolution_with_steps(problem, n, 0);
  if (!(dt > 0) || std::isinf(dt)) {
    throw InputError(fmt::format("dt must be positive and finite, but is {} at n = {}", dt, n),
                     {.key = "refine.dt"});
  }
  constexpr double slack = 1e-9;  // so that a quotient just over a whole number adds no step
  const double steps = std::max(1.0, std::ceil(problem.time->length() / dt - slack));
  if (steps > 1e18) {
    throw InputError(
        fmt::format("dt = {} at n = {} needs {:.3g} steps, too many to count", dt, n, steps),
        {.key = "refine.dt"});
  }
  return resolution_with_steps(problem, n, static_cast<std::size_t>(steps));
}

double time_at(const Interval& time, std::size_t steps, std::size_t step) {
  if (step == steps) return steps == 0 ? time.lo : time.hi;
  return time.lo + time.length() * static_cast<double>(step) / static_cast<double>(steps);
}

std::vector<double> grid_nodes(const Interval& interval, std::size_t n, bool periodic,
                               const std::optional<Expr>& map) {
  std::vector<double> x(n + 1);
  for (std::size_t j = 0; j <= n; ++j) x[j] = between(interval, n, j);
  if (map) stretch(x, interval, *map);
  if (periodic) x.pop_back();
  return x;
}

Points Points::tensor(Arrays axes, const Problem& problem) {
  Points points;
  points.size_ = 1;
  for (std::size_t d = 0; d < axes.size(); ++d) {
    points.weights_.push_back(cell_widths(axes[d], problem.space.at(d), problem.periodic(d)));
    points.size_ *= axes[d].size();
  }
  points.coordinates_ = std::move(axes);
  return points;
}

Points Points::scattered(Arrays coordinates, std::vector<double> weights) {
  assert(!coordinates.empty() && coordinates[0].size() == weights.size());
  Points points;
  points.tensor_ = false;
  points.size_ = weights.size();
  points.coordinates_ = std::move(coordinates);
  points.weights_.push_back(std::move(weights));
  return points;
}

double Points::coordinate(std::size_t axis, std::size_t point) const {
  if (!tensor_ || dimension() == 1) return coordinates_[axis][point];
  for (std::size_t d = 0; d < axis; ++d) point /= coordinates_[d].size();
  return coordinates_[axis][point % coordinates_[axis].size()];
}

double Points::weight(std::size_t point) const {
  if (weights_.size() == 1) return weights_[0][point];
  double product = 1;
  for (const std::vector<double>& weights : weights_) {
    product *= weights[point % weights.size()];
    point /= weights.size();
  }
  return product;
}

Points grid_points(const Problem& problem, const Resolution& resolution) {
  Points::Arrays axes;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    axes.push_back(grid_nodes(problem.space[d], resolution.n, problem.periodic(d), resolution.map));
  }
  return Points::tensor(std::move(axes), problem);
}

}  // namespace fdverify
