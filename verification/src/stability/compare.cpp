#include "stability/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "stability/step_matrix.hpp"

namespace fdverify {
namespace {

/// The point with every name that freezing needs.
Values whole_point(const analysis::SchemeRequest& request) {
  Values point = request.point;
  for (const char* name : {"x", "y", "t"}) point.try_emplace(name, 1);
  point.try_emplace(request.problem.unknowns[0], 1);
  return point;
}

/// The equation with frozen coefficients, at rest on a periodic grid.
RestState periodic_rest(const analysis::SchemeRequest& request, double h, std::size_t n) {
  Problem problem = request.problem;
  problem.equations[0] = analysis::frozen_at(problem.equations[0], request.point);
  const double scale = h * static_cast<double>(n) / problem.space[0].length();
  for (Interval& side : problem.space) side = {0, side.length() * scale};
  problem.boundary.assign(2 * problem.dimension(), {{.kind = BoundaryKind::periodic}});
  return rest_state(problem, whole_point(request));
}

/// How far any value of one set is from the nearest of the other. A stepper may keep a level more
/// than its formula needs, which adds a factor of zero.
double set_distance(const std::vector<analysis::Complex>& from, std::vector<analysis::Complex> to) {
  if (to.size() < from.size()) to.emplace_back(0);
  double largest = 0;
  for (const analysis::Complex& value : from) {
    double nearest = HUGE_VAL;  // stays so if either is NaN
    for (const analysis::Complex& other : to) nearest = std::min(nearest, std::abs(value - other));
    largest = std::max(largest, nearest / std::max(1.0, std::abs(value)));
  }
  return largest;
}

}  // namespace

double factor_difference(const analysis::SchemeRequest& request,
                         const analysis::LinearScheme& scheme, double h, double number) {
  const bool plane = request.problem.dimension() == 2;
  const std::size_t n = plane ? 12 : 36;
  const RestState rest = periodic_rest(request, h, n);
  const ChosenScheme chosen = choose_scheme(request.method, rest.problem);
  const double dt = scheme.number.dt(number, h);
  const analysis::FourierSymbol predicted(with_values(scheme.update, scheme.symbols), h, dt);
  const double unit = 2 * std::numbers::pi / static_cast<double>(n);
  double largest = 0;
  for (std::size_t i = 0; 2 * i <= n; ++i) {
    for (std::size_t j = 0; j < (plane ? n : 1); ++j) {
      const analysis::Angles theta{unit * static_cast<double>(i), unit * static_cast<double>(j)};
      const auto measured = measured_factors(chosen, rest, {.n = n, .h = h}, dt, theta);
      const auto roots = predicted.roots(theta);
      largest = std::max({largest, set_distance(measured, roots), set_distance(roots, measured)});
    }
  }
  return largest;
}

MeasuredLimit periodic_limit(const analysis::SchemeRequest& request, double h,
                             const analysis::Ranges& predicted) {
  const Resolution grid{.n = request.problem.dimension() == 1 ? 64U : 32U, .h = h};
  Case spec{.problem = with_noise(periodic_rest(request, h, grid.n))};
  spec.solver = make_solver(request.method, spec.problem);
  const std::optional<StepRate> rate = step_rate(spec.problem, {}, grid);
  if (!rate) return {.evidence = "the equation has no Courant or diffusion number"};
  return measure_limit(*make_trials(spec, *rate, grid), predicted, limit_tolerance);
}

BoundaryEffect boundary_effect(const analysis::SchemeRequest& request,
                               const analysis::StepNumber& number, std::size_t n,
                               const std::vector<double>& sampled_numbers) {
  const Problem& problem = request.problem;
  const std::size_t most =
      problem.dimension() == 1 ? 128 : 12;  // the work is the cube of the nodes
  if (n < 4 || n > most) {
    throw InputError(fmt::format("the step matrix needs n from 4 to {}, not {}", most, n),
                     {.hint = "--set h=... gives a fine spacing on a few cells"});
  }
  const RestState rest = rest_state(problem, whole_point(request));
  const ChosenScheme chosen = choose_scheme(request.method, rest.problem);
  const Resolution grid{.n = n, .h = problem.space[0].length() / static_cast<double>(n)};
  const auto matrix = [&](double value) {
    return step_matrix(chosen, rest, grid, number.dt(value, grid.h));
  };
  const std::optional<StepRate> rate = step_rate(rest.problem, {}, grid);
  BoundaryEffect effect{.n = n, .physical_growth = rate && rate->physical_growth};
  effect.stable = analysis::ranges_where(
      [&](double value) { return eigenvalues_within_circle(matrix(value)); }, 300, 3, 5);
  for (const double value : sampled_numbers) {
    const Eigen::MatrixXd step = matrix(value);
    effect.samples.push_back({value, spectral_radius(step), largest_power(step)});
  }
  return effect;
}

}  // namespace fdverify
