#include "schemes/plane/elliptic/steady.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/posing.hpp"
#include "linear/box_solver.hpp"

namespace fdverify::plane {
namespace {

// The coefficients of u_xx, u_xy and u_yy.
std::array<Expr, 3> principal_part(const Pde& equation) {
  std::array<Expr, 3> part;
  for (const PdeTerm& term : linear_terms(equation)) {
    if (term.order() < 2) continue;
    Expr& coefficient = part.at(*term.by + *term.of);
    coefficient = coefficient + term.outer * term.inner;
  }
  return part;
}

bool is_quasilinear(const Pde& equation) {
  return std::ranges::any_of(nonlinear_arguments(equation),
                             [](const PdeTerm& term) { return term.order() == 2; });
}

// Rows on a wall are of no use, since each is fixed.
BoxMatrix box_matrix(const SeparableStencil& stencil, const Mesh& mesh) {
  BoxMatrix matrix({mesh.nx(), mesh.ny()}, {mesh.axes[0].periodic, mesh.axes[1].periodic});
  for (const int dj : box_offsets) {
    for (const int di : box_offsets) {
      const double weight = stencil.weight(di, dj);
      if (weight != 0) std::ranges::fill(matrix.band(di, dj), weight);
    }
  }
  return matrix;
}

}  // namespace

std::optional<Objection> elliptic_objection(const Problem& problem, const ProblemClass& solved) {
  constexpr std::size_t samples = 1024;
  if (auto why = objection(problem, solved)) return why;
  const Pde equation = read_equation(problem);
  if (is_quasilinear(equation)) return std::nullopt;  // then the type depends on the solution

  const auto [xx, xy, yy] = principal_part(equation);
  const std::vector<double> leading = probe(xx, problem, samples);
  const std::vector<double> discriminant =
      probe(solved.dimension == 1 ? xx * xx : 4 * xx * yy - xy * xy, problem, samples);
  for (std::size_t i = 0; i < samples; ++i) {
    if (discriminant[i] > 0 && (leading[i] > 0) == (leading[0] > 0)) continue;
    const std::string& u = problem.unknowns.front();
    if (solved.dimension == 1) {
      return fmt::format("it needs a term in {}_xx whose coefficient keeps one sign", u);
    }
    return other_class(fmt::format(
        "it is for elliptic equations, and the terms in {0}_xx, {0}_xy and {0}_yy are not so at "
        "x = {1:.4g}, y = {2:.4g}",
        u, probe(variable("x"), problem, samples)[i], probe(variable("y"), problem, samples)[i]));
  }
  return std::nullopt;
}

std::vector<double> solve_steady(const GridProblem& steady, const Differences& space,
                                 std::vector<double> load) {
  if (has_free_constant(steady, space.matrix)) {
    require_compatible(steady.problem, steady.resolution);
    return solve_anchored(steady, space, std::move(load), steady.problem.anchor).u;
  }
  steady.walls.add_data(space.links, -1, load);
  steady.walls.impose(load);
  BoxSolver(space.matrix, steady.mesh.areas(), steady.walls.fixed_nodes()).solve(load);
  return load;
}

std::vector<double> solve_steady(const GridProblem& steady, const SeparableStencil& stencil,
                                 std::vector<double> load) {
  const Mesh& mesh = steady.mesh;
  if (stencil.definite() && !mesh.axes[0].periodic && !mesh.axes[1].periodic) {
    steady.walls.impose(load);
    solve_poisson(stencil, steady.resolution.n, load);
    return load;
  }
  return solve_steady(steady, Differences{box_matrix(stencil, mesh)}, std::move(load));
}

}  // namespace fdverify::plane
