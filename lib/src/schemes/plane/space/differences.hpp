#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linear/box_matrix.hpp"
#include "schemes/plane/space/equation.hpp"
#include "schemes/plane/space/walls.hpp"

namespace fdverify::plane {

enum class Convection : std::uint8_t { central, upwind };

/// Terms in space, by differences: matrix*u plus what the slopes given on the walls bring in. The
/// row of a fixed node holds the differences along its wall, and is of no use across it.
struct Differences {
  BoxMatrix matrix;
  std::vector<WallLink> links{};

  /// out = the terms, applied to u.
  void apply(const Walls& walls, std::span<const double> u, std::span<double> out) const;
};

/// A scalar problem on one grid. A steady one is 0 = terms + nonlinear + source.
struct GridProblem {
  const Problem& problem;
  const Resolution& resolution;
  Pde equation = read_equation(problem);
  Mesh mesh{problem, resolution};
  Walls walls{problem, mesh};

  /// With the coefficients at time t. Throws InputError if one is not finite where it is needed.
  [[nodiscard]] Differences differences(std::span<const PdeTerm> terms,
                                        Convection convection = Convection::central,
                                        double t = 0) const;
  /// Minus the source, at every node.
  [[nodiscard]] std::vector<double> load() const { return sample(-equation.source, mesh.points()); }
};

}  // namespace fdverify::plane
