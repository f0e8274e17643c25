// Fourth-order equations with u and its slope given on each wall: the clamped beam and plate.
//
// Every derivative is a product of central differences, which for u_xxxx + 2*u_xxyy + u_yyyy gives
// thirteen points. The one node that they reach past a wall is u[-1] = u[1] - 2*h*slope.

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fdverify/internal/expression.hpp"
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
  bool clamped_somewhere = false;
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    if (problem.periodic(side / 2)) continue;
    const std::vector<Condition>& given = problem.boundary[side];
    if (given.size() != 2 ||
        std::ranges::count(given, BoundaryKind::dirichlet, &Condition::kind) != 1 ||
        std::ranges::count(given, BoundaryKind::neumann, &Condition::kind) != 1) {
      return fmt::format("it needs the {} side clamped, with the value and the slope both given",
                         side_names.at(side));
    }
    clamped_somewhere = true;
  }
  if (!clamped_somewhere) return "it needs a clamped side";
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

std::vector<double> solve_biharmonic(const Problem& problem, const Resolution& resolution,
                                     const Method& method) {
  require_uniform(resolution, method.scheme);
  const Mesh mesh(problem, resolution);
  if (mesh.ny() > 1) SparseSolver::require_size(mesh.size());
  const Pde pde = recognise(problem.equations.front(), WorkOut::all);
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

  const Walls values(keeping(problem, true), mesh);
  const Walls slopes(keeping(problem, false), mesh);
  const WideStencil stencil =
      close_stencil(terms, mesh, slopes, values.fixed_nodes(), {.sloped = 2});
  std::vector<double> u = sample(pde.source, mesh.points());
  slopes.add_data(stencil.links, -1, u);
  values.impose(u);
  factor_stencil(stencil, mesh, values.fixed_nodes()).solve(u);
  return u;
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
           .objection = [](const Problem& problem) { return biharmonic_objection(problem, 2); },
           .steady = solve_biharmonic}};
}

}  // namespace fdverify::plane
