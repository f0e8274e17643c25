#pragma once

#include <optional>
#include <span>
#include <vector>

#include "field/field.hpp"
#include "field/reference_cell.hpp"

namespace fdverify {

/// row[d][k] is the derivative of coordinate d by reference coordinate k. Beyond the mesh's
/// dimension it is the identity.
struct CellJacobian {
  std::array<Position, 3> row{};

  [[nodiscard]] double determinant() const;
  /// The step in the reference cell that makes this step in space.
  [[nodiscard]] Position solve(const Position& step) const;
  /// The gradient in space of a function with this gradient in the reference cell.
  [[nodiscard]] Position gradient(const Position& slope) const;
};

/// The image of a reference cell in a mesh.
struct Element {
  const ReferenceCell* shape = nullptr;
  std::array<std::size_t, most_cell_nodes> nodes{};
  std::array<Position, most_cell_nodes> at{};
  Position centre{};  ///< the image of the reference cell's centroid
  CellJacobian central{};
  bool affine = false;  ///< so that those two are the whole map

  [[nodiscard]] Position position(const ReferencePoint& point) const;
  [[nodiscard]] CellJacobian jacobian(const ReferencePoint& point) const;
  /// The volume that the point stands for; negative if the nodes run the other way round.
  [[nodiscard]] double volume(const ReferencePoint& point) const {
    return point.weight * jacobian(point).determinant();
  }
  /// A reference point, with a basis only if the map needs one.
  [[nodiscard]] ReferencePoint point_at(const Position& reference) const;
  /// Where a position lies in the reference cell, or near it.
  [[nodiscard]] Position reference_of(const Position& position) const;
};

struct CellMesh {
  /// Each coordinate of every node; or for a rectilinear grid, each axis's increasing nodes.
  Points::Arrays nodes{};
  /// Empty for a grid, whose nodes and cells run with x fastest. Each has a reference cell or is a
  /// polygon.
  Cells cells{};

  [[nodiscard]] bool is_grid() const { return cells.empty(); }
  [[nodiscard]] std::size_t dimension() const { return nodes.size(); }
  [[nodiscard]] std::size_t node_count() const;
  [[nodiscard]] std::size_t cell_count() const;
  [[nodiscard]] Position node(std::size_t index) const;
  /// A polygon is a fan of triangles, and any other cell one element.
  [[nodiscard]] std::size_t pieces(std::size_t cell) const;
  [[nodiscard]] Element element(std::size_t cell, std::size_t piece = 0) const;
};

/// These cells alone, with all the nodes.
CellMesh submesh(const CellMesh& mesh, std::span<const std::size_t> cells);

struct WeightedPosition {
  Position at{};
  double weight = 0;
};

/// Gauss's rule with `count` points along each axis of a cell, or with 0 as few as give its
/// centroid. The weights add up to its volume.
void cell_quadrature(const CellMesh& mesh, std::size_t cell, std::size_t count,
                     std::vector<WeightedPosition>& rule);

/// The cells' centroids, weighted by their volumes.
Points centroids_of(const CellMesh& mesh);

/// Each cell's volume, shared equally among its nodes.
Field node_volumes(const CellMesh& mesh, std::span<const double> cell_volumes);

/// The side of the squares or cubes that would make as many cells of these shapes in this volume.
double mean_spacing(const CellMesh& mesh, double volume);

}  // namespace fdverify
