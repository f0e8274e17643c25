#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "field/position.hpp"
#include "model/cells.hpp"

namespace fdverify {

inline constexpr std::size_t most_cell_nodes = 27;

/// Each node's shape function at one point, and its gradient in the reference cell.
struct Basis {
  std::array<double, most_cell_nodes> value{};
  std::array<Position, most_cell_nodes> slope{};
};

/// A point of a reference cell, with the volume that it stands for.
struct ReferencePoint {
  Position at{};
  double weight = 0;
  Basis basis{};
};

/// The standard cell of one shape, with Lagrange's shape functions on its nodes.
struct ReferenceCell {
  /// x^a*y^b*z^c, and in a pyramid perhaps over 1 - z.
  struct Monomial {
    std::array<std::size_t, 3> powers{};
    bool rational = false;
  };

  CellShape shape{};
  CellShape outline{};  ///< the linear shape with the same corners
  std::size_t dimension = 0;
  std::size_t degree = 1;
  std::size_t corners = 0;  ///< which are the first nodes
  std::vector<Position> nodes{};
  std::vector<std::vector<std::size_t>> faces{};  ///< by their corners
  double volume = 0;
  ReferencePoint centroid{};
  std::vector<Monomial> monomials{};
  std::vector<double> coefficients{};  ///< of the monomials, for one node after another

  [[nodiscard]] Basis basis(const Position& at) const;
  /// The image of a point of the unit cube, which collapses onto the cell, and the Jacobian there.
  [[nodiscard]] std::pair<Position, double> from_cube(const Position& in_cube) const;
  /// How far outside the cell a point lies; 0 or less if it is inside.
  [[nodiscard]] double excess(const Position& at) const;
};

const std::vector<ReferenceCell>& reference_cells();

/// Null for a polygon, a pixel or a voxel, which a mesh holds as other shapes, and for any number
/// that is no CellShape.
const ReferenceCell* reference_cell(CellShape shape);

/// A rule on [0, 1].
struct LineRule {
  std::vector<double> nodes{};
  std::vector<double> weights{};
};

/// The rule along each axis of the unit cube, carried to the cell; x varies fastest.
std::vector<ReferencePoint> product_rule(const ReferenceCell& cell, const LineRule& line);

/// That of Gauss's rule with `count` points. It is kept for the calling thread.
std::span<const ReferencePoint> gauss_rule(const ReferenceCell& cell, std::size_t count);

}  // namespace fdverify
