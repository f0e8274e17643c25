#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "fdverify/error.hpp"
#include "kernels/combine.hpp"
#include "linear/box_solver.hpp"
#include "schemes/plane/elliptic/steady.hpp"

namespace fdverify::plane {
namespace {

double grid_mean(const Points& points, std::span<const double> values) {
  double sum = 0;
  double area = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double weight = points.weight(i);
    sum += weight * values[i];
    area += weight;
  }
  return sum / area;
}

BalancedSolution balance_at(const Problem& problem, Resolution resolution, std::size_t n) {
  resolution.n = n;
  const GridProblem steady{problem, resolution};
  return solve_anchored(steady, steady.differences(linear_terms(steady.equation)), steady.load(),
                        0);
}

}  // namespace

bool has_free_constant(const GridProblem& steady, const BoxMatrix& matrix) {
  constexpr double round_off = 16 * std::numeric_limits<double>::epsilon();  // of nine weights
  if (!steady.walls.fixed_nodes().empty()) return false;
  const std::vector<double> sums = matrix.row_sums();
  const std::span<const double> diagonal = matrix.weights(0, 0);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (std::abs(sums[i]) > round_off * std::abs(diagonal[i])) return false;
  }
  return true;
}

// With the first node held at 0 in place of its equation, u = particular - imbalance*response,
// where the response is that to a load of 1. The equation that was left out then gives the
// imbalance.
BalancedSolution solve_anchored(const GridProblem& steady, const Differences& space,
                                std::vector<double> load, double anchor) {
  steady.walls.add_data(space.links, -1, load);
  BoxSolver solver(space.matrix, steady.mesh.areas(), {0});
  std::vector<double> scratch(load.size());
  const auto solve_and_miss = [&](std::vector<double>& x) {
    const double left_out = std::exchange(x[0], 0);
    solver.solve(x);
    space.matrix.multiply(x, scratch);
    return left_out - scratch[0];
  };
  std::ranges::transform(load, scratch.begin(), [](double value) { return std::abs(value); });
  BalancedSolution solution{.u = std::move(load),
                            .scale = grid_mean(steady.mesh.points(), scratch)};
  std::vector<double> response(solution.u.size(), 1.0);
  solution.imbalance = solve_and_miss(solution.u) / solve_and_miss(response);
  kernels::combine({{1, solution.u}, {-solution.imbalance, response}}, solution.u);
  for (double& value : solution.u) value += anchor;
  return solution;
}

// This needs no integral identity, so it serves operators that are not self-adjoint too. It starts
// on grids that cost little beside the level's own, and refuses only what finer ones confirm.
void require_compatible(const Problem& problem, const Resolution& resolution) {
  constexpr double round_off = 1e-9;  // of the data's size, after solves conditioned as n^2
  constexpr double slowest = 3;       // an error ~ h^(1/2) is 2.4 times its last change
  const std::size_t first = std::clamp<std::size_t>(resolution.n / 8, 16, 128);
  const std::size_t last = problem.dimension() == 1 ? 16'384 : 512;
  double previous = balance_at(problem, resolution, first).imbalance;
  double limit = 0;
  for (std::size_t n = 2 * first; n < 2 * last; n *= 2) {
    const BalancedSolution solution = balance_at(problem, resolution, n);
    const double extrapolated = (4 * solution.imbalance - previous) / 3;
    const double uncertainty =
        slowest * std::abs(extrapolated - limit) + round_off * solution.scale;
    if (n > 2 * first && !(std::abs(extrapolated) > uncertainty)) return;
    previous = solution.imbalance;
    limit = extrapolated;
  }
  throw InputError(
      fmt::format("the problem has no solution: with Neumann or periodic sides all round, the "
                  "compatibility condition asks that the source balance the flux through them. It "
                  "would if the constant {:.4g} were added to it",
                  limit),
      {.key = "problem.boundary"});
}

}  // namespace fdverify::plane
