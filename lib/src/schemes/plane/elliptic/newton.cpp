// Newton's method for 0 = L u + N(u, u_x, ..., u_yy) + f. The Jacobian is L plus, for each argument
// of N, its difference matrix times the partial derivative of N. The first guess is the harmonic
// function with the problem's boundary data; where there are several solutions, it decides which.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "kernels/combine.hpp"
#include "linear/box_solver.hpp"
#include "schemes/plane/elliptic/steady.hpp"

namespace fdverify::plane {
namespace {

constexpr int most_newton_steps = 60;
constexpr double shortest_damping = 1e-4;
// Convergence is quadratic, so the step after one this small would be lost in round-off.
constexpr double last_newton_step = 1e-8;

class NonlinearSystem {
 public:
  NonlinearSystem(const GridProblem& steady, Convection convection)
      : steady_(steady), linear_(steady.differences(linear_terms(steady.equation), convection)) {
    for (const PdeTerm& argument : nonlinear_arguments(steady.equation)) {
      names_.push_back(argument.written.atom);
      arguments_.push_back(steady.differences({&argument, 1}));
      values_.emplace_back(load_.size());
    }
    for (std::size_t d = 0; d < steady.problem.dimension(); ++d) {
      names_.push_back(variable(axis_names.at(d)));
      values_.push_back(sample(names_.back(), steady.mesh.points()));
    }
    if (has_free_constant(steady, linear_.matrix) &&
        std::ranges::count(names_, make_unknown(steady.problem.unknowns.front())) == 0) {
      throw InputError(
          "Neumann or periodic sides all round leave a constant free, which Newton's method cannot "
          "fix: make one side Dirichlet or Robin",
          {.key = "problem.boundary"});
    }
  }

  std::vector<double> residual(std::span<const double> u) {
    take_arguments(u);
    std::vector<double> sum(u.size());
    linear_.apply(steady_.walls, u, sum);
    kernels::combine({{1, sum}, {1, at_nodes(sum_)}, {-1, load_}}, sum);
    for (const std::size_t node : steady_.walls.fixed_nodes()) sum[node] = 0;
    return sum;
  }

  BoxMatrix jacobian(std::span<const double> u) {
    take_arguments(u);
    BoxMatrix matrix = linear_.matrix;
    for (std::size_t k = 0; k < arguments_.size(); ++k) {
      matrix.add(arguments_[k].matrix, at_nodes(partial_derivative(sum_, names_[k])));
    }
    return matrix;
  }

 private:
  void take_arguments(std::span<const double> u) {
    for (std::size_t k = 0; k < arguments_.size(); ++k) {
      arguments_[k].apply(steady_.walls, u, values_[k]);
    }
  }

  [[nodiscard]] std::vector<double> at_nodes(const Expr& e) const {
    const std::vector<std::span<const double>> inputs(values_.begin(), values_.end());
    std::vector<double> out(load_.size());
    Program(e, names_).evaluate(inputs, out);
    return out;
  }

  const GridProblem& steady_;
  Differences linear_;
  Expr sum_ = nonlinear_sum(steady_.equation);
  std::vector<double> load_ = steady_.load();
  std::vector<Differences> arguments_;
  std::vector<Expr> names_;  // the arguments, then the coordinates
  std::vector<std::vector<double>> values_;
};

std::vector<double> harmonic_guess(const GridProblem& steady) {
  std::vector<PdeTerm> laplacian;
  laplacian.reserve(steady.problem.dimension());
  for (std::size_t d = 0; d < steady.problem.dimension(); ++d) {
    laplacian.push_back({.by = d, .of = d});
  }
  const Differences space = steady.differences(laplacian);
  std::vector<double> u(steady.mesh.size());
  // Any constant would do but 0, where terms such as u^3 and log(u) leave no Jacobian.
  if (has_free_constant(steady, space.matrix)) return solve_anchored(steady, space, u, 1).u;
  return solve_steady(steady, space, std::move(u));
}

}  // namespace

std::vector<double> solve_nonlinear(const GridProblem& steady, Convection convection) {
  NonlinearSystem system(steady, convection);
  std::vector<double> u = harmonic_guess(steady);
  std::vector<double> trial(u.size());
  double damping = 1;
  for (int count = 0; count < most_newton_steps && damping >= shortest_damping; ++count) {
    BoxSolver solver(system.jacobian(u), steady.mesh.areas(), steady.walls.fixed_nodes());
    const auto correction = [&](std::span<const double> at) {
      std::vector<double> step = system.residual(at);
      solver.solve(step);
      return step;
    };
    const std::vector<double> step = correction(u);
    const double length = max_abs(step);
    // Steps are halved until they shrink the correction, which unlike the residual has no scale.
    for (damping = 1; damping >= shortest_damping; damping /= 2) {
      kernels::combine({{1, u}, {-damping, step}}, trial);
      if (std::isfinite(length) && length <= last_newton_step * max_abs(u)) return trial;
      if (max_abs(correction(trial)) <= (1 - damping / 2) * length) break;
    }
    u.swap(trial);
  }
  throw InputError(fmt::format("Newton's method found no solution at n = {}, starting from the "
                               "harmonic function with the same boundary data",
                               steady.resolution.n),
                   {.key = "problem.equation"});
}

}  // namespace fdverify::plane
