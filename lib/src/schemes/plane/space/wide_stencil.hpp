#pragma once

#include <array>
#include <span>
#include <vector>

#include "linear/sparse_solver.hpp"
#include "schemes/plane/space/walls.hpp"

namespace fdverify::plane {

/// coefficients[node]*u[i + offset[0], j + offset[1]], in the row of each node.
struct GridTerm {
  std::array<int, 2> offset{};
  std::vector<double> coefficients{};
};

/// Terms of any reach, on a uniform grid: entries*u plus the slopes given on the walls.
struct WideStencil {
  std::vector<MatrixEntry> entries{};
  std::vector<WallLink> links{};

  /// out += factor*entries*u
  void add_product(double factor, std::span<const double> u, std::span<double> out) const;
};

/// A value past a wall is that of a polynomial through the nearest nodes. These are its degrees.
struct GhostDegrees {
  int plain = 1;
  /// On a Neumann or Robin wall, where the slope takes the place of the furthest node. The usual
  /// ghost node is that of degree 2.
  int sloped = 2;
};

/// The rows of the fixed nodes stay empty. Throws InputError if the grid is too small.
WideStencil close_stencil(std::span<const GridTerm> terms, const Mesh& mesh, const Walls& walls,
                          std::span<const std::size_t> fixed, GhostDegrees degrees);

/// Factors the stencil, with the rows of the identity at the fixed nodes.
SparseSolver factor_stencil(const WideStencil& stencil, const Mesh& mesh,
                            std::span<const std::size_t> fixed);

}  // namespace fdverify::plane
