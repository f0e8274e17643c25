#pragma once

#include <span>
#include <vector>

#include "linear/fast/poisson.hpp"
#include "schemes/plane/space/differences.hpp"
#include "schemes/plane/space/objections.hpp"

namespace fdverify::plane {

/// 0 = terms + nonlinear + source, on one grid.
struct Steady {
  Steady(const Problem& problem, const Resolution& resolution);

  const Problem& problem;
  const Resolution& resolution;
  Pde equation;
  Mesh mesh;
  Walls walls;

  [[nodiscard]] Differences differences(std::span<const PdeTerm> terms,
                                        Convection convection = Convection::central) const {
    return discretise(terms, problem, mesh, walls, convection);
  }
  /// Minus the source, at every node.
  [[nodiscard]] std::vector<double> load() const { return sample(-equation.source, mesh.points()); }
};

/// Also unless the equation is elliptic all over the domain.
std::optional<Objection> elliptic_objection(const Problem& problem, const ProblemClass& solved);

/// Solves space*u = load with the problem's conditions. If they fix u only up to a constant, this
/// checks that the data are compatible, and gives the first node the problem's anchor.
std::vector<double> solve_steady(const Steady& steady, const Differences& space,
                                 std::vector<double> load);

/// The same for a stencil of constants, where every side is Dirichlet or periodic.
std::vector<double> solve_steady(const Steady& steady, const SeparableStencil& stencil,
                                 std::vector<double> load);

/// By Newton's method. Throws InputError if it finds no solution.
std::vector<double> solve_nonlinear(const Steady& steady, Convection convection);

}  // namespace fdverify::plane
