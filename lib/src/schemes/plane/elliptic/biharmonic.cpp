// Fourth-order equations with u and its slope given on each wall: the clamped beam and plate.
//
// Every derivative is a product of central differences, which for u_xxxx + 2*u_xxyy + u_yyyy gives
// thirteen points. The one node that they reach past a wall is u[-1] = u[1] - 2*h*slope.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "schemes/plane/elliptic/steady.hpp"
#include "schemes/plane/schemes.hpp"
#include "schemes/plane/space/objections.hpp"
#include "schemes/plane/space/wide_stencil.hpp"

namespace fdverify::plane {
namespace {

// The problem with one of the two conditions on each wall.
Problem keeping(Problem problem, bool values) {
  for (std::vector<Condition>& side : problem.boundary) {
    std::erase_if(side, [&](const Condition& condition) {
      return condition.kind == (values ? BoundaryKind::neumann : BoundaryKind::dirichlet);
    });
  }
  return problem;
}

std::optional<Objection> clamp_objection(const Problem& problem) {
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    if (problem.periodic(side / 2)) continue;
    const std::vector<Condition>& given = problem.boundary[side];
    if (given.size() != 2 ||
        std::ranges::count(given, BoundaryKind::dirichlet, &Condition::kind) != 1 ||
        std::ranges::count(given, BoundaryKind::neumann, &Condition::kind) != 1) {
      return fmt::format("it needs the {} side clamped, with the value and the slope both given",
                         side_names.at(side));
    }
  }
  return std::nullopt;
}

std::optional<Objection> biharmonic_objection(const Problem& problem, std::size_t dimension) {
  if (auto why = class_objection(problem, dimension, true)) return why;
  // Working out dx(k*u_xx) would verify another form than the one that was written.
  for (const Term& term : split_terms(problem.equations.front())) {
    if (term.atom->op == Op::derivative && term.atom->has_variable) {
      return no_such_term(term.atom) + " (it takes variable coefficients only outside dx and dy)";
    }
  }
  std::vector<Expr> atoms;
  for (const PdeTerm& term : recognise(problem.equations.front(), WorkOut::all).terms) {
    const auto [x, y, z, t] = atoms.emplace_back(term.written.atom)->partials;
    if (!term.linear() || x + y > 4 || z + t > 0) return no_such_term(atoms.back());
  }
  for (std::size_t d = 0; d < dimension; ++d) {
    Partials fourth{};
    fourth.at(d) = 4;
    const Expr leading = make_unknown(problem.unknowns.front(), fourth);
    if (std::ranges::count(atoms, leading) == 0) {
      return "it needs a term in " + to_string(leading);
    }
  }
  return clamp_objection(problem);
}

std::vector<GridTerm> central_terms(const Pde& pde, const Mesh& mesh) {
  std::map<std::array<int, 2>, Expr> weights;
  for (const PdeTerm& term : pde.terms) {
    const Partials& partials = term.written.atom->partials;
    const auto difference = [&](std::size_t d) {
      return central_difference(partials[d], (partials[d] + 1) / 2, mesh.axes[d].h);
    };
    for (const auto& [di, wx] : difference(0)) {
      for (const auto& [dj, wy] : difference(1)) {
        weights[{di, dj}] = weights[{di, dj}] - wx * wy * term.outer;
      }
    }
  }
  std::vector<GridTerm> terms;
  terms.reserve(weights.size());
  for (const auto& [offset, weight] : weights)
    terms.push_back({offset, sample(weight, mesh.points())});
  return terms;
}

// With periodic sides all round and no term in u itself; as solve_anchored does.
BalancedSolution solve_free(const Problem& problem, const Pde& pde, const Resolution& resolution) {
  const Mesh mesh(problem, resolution);
  const Walls walls(problem, mesh);
  const std::vector<GridTerm> terms = central_terms(pde, mesh);
  const std::vector<std::size_t> held{0};
  const WideStencil whole = close_stencil(terms, mesh, walls, {}, {});
  SparseSolver solver = factor_stencil(close_stencil(terms, mesh, walls, held, {}), mesh, held);
  const auto solve_and_miss = [&](std::vector<double>& x) {
    std::vector<double> residual = x;
    x[0] = 0;
    solver.solve(x);
    whole.add_product(-1, x, residual);
    // It is all at the first node, but a sum lets the rounding of the differences cancel.
    return std::accumulate(residual.begin(), residual.end(), 0.0);
  };
  BalancedSolution solution{.u = sample(pde.source, mesh.points())};
  solution.scale = max_abs(solution.u);
  std::vector<double> response(mesh.size(), 1.0);
  solution.imbalance = solve_and_miss(solution.u) / solve_and_miss(response);
  for (std::size_t i = 0; i < response.size(); ++i) {
    solution.u[i] += problem.anchor - solution.imbalance * response[i];
  }
  return solution;
}

// The imbalance of a compatible source falls as h^2. The grids are prime, so that no wave aliases
// to a constant on both.
void require_balanced_source(const Problem& problem, const Pde& pde) {
  constexpr double round_off = 1e-7;  // of the source's size, after solves conditioned as n^4
  const double coarse = solve_free(problem, pde, {.n = 31}).imbalance;
  const BalancedSolution fine = solve_free(problem, pde, {.n = 61});
  if (std::abs(fine.imbalance) <= round_off * fine.scale + std::abs(coarse - fine.imbalance))
    return;
  throw InputError(
      fmt::format("the problem has no solution: with periodic sides all round and no term in the "
                  "unknown itself, the source must balance. It would if the constant {:.4g} were "
                  "added to it",
                  -fine.imbalance),
      {.key = "problem.boundary"});
}

std::vector<double> solve_biharmonic(const Problem& problem, const Resolution& resolution,
                                     const Method& method) {
  require_uniform(resolution, method.scheme);
  const Mesh mesh(problem, resolution);
  if (mesh.ny() > 1) SparseSolver::require_size(mesh.size());
  const Pde pde = recognise(problem.equations.front(), WorkOut::all);
  const Walls values(keeping(problem, true), mesh);
  const Walls slopes(keeping(problem, false), mesh);
  if (values.fixed_nodes().empty() &&
      std::ranges::count(pde.terms, TermKind::reaction, &PdeTerm::kind) == 0) {
    require_balanced_source(problem, pde);
    return solve_free(problem, pde, resolution).u;
  }
  const WideStencil stencil =
      close_stencil(central_terms(pde, mesh), mesh, slopes, values.fixed_nodes(), {.sloped = 2});
  std::vector<double> u = sample(pde.source, mesh.points());
  slopes.add_data(stencil.links, -1, u);
  values.impose(u);
  factor_stencil(stencil, mesh, values.fixed_nodes()).solve(u);
  return u;
}

double biharmonic_bytes(const Problem& problem, double nodes) {
  return SparseSolver::bytes_needed(problem.dimension(), nodes, 2);
}

}  // namespace

std::vector<Scheme> biharmonic_schemes() {
  return {{.name = "five-point",
           .family = "biharmonic",
           .summary = "central differences for the clamped beam, and other fourth-order equations",
           .aliases = {"5-point"},
           .model = "u_xxxx = 0",
           .formula = "(u[j-2] - 4*u[j-1] + 6*u[j] - 4*u[j+1] + u[j+2])/h^4 = f[j]",
           .space_order = 2,
           .factor_bytes = biharmonic_bytes,
           .objection = [](const Problem& problem) { return biharmonic_objection(problem, 1); },
           .steady = solve_biharmonic},
          {.name = "thirteen-point",
           .family = "biharmonic",
           .summary = "central differences for the clamped plate, and other fourth-order equations",
           .aliases = {"13-point"},
           .model = "u_xxxx + 2*u_xxyy + u_yyyy = 0",
           .formula = "(20*u[i,j] - 8*(u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1]) + "
                      "2*(u[i-1,j-1] + u[i+1,j-1] + u[i-1,j+1] + u[i+1,j+1]) + "
                      "u[i-2,j] + u[i+2,j] + u[i,j-2] + u[i,j+2])/h^4 = f[i,j]",
           .space_order = 2,
           .factor_bytes = biharmonic_bytes,
           .objection = [](const Problem& problem) { return biharmonic_objection(problem, 2); },
           .steady = solve_biharmonic}};
}

}  // namespace fdverify::plane
