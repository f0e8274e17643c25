#pragma once

#include <Eigen/SparseCore>
#include <optional>
#include <span>

namespace fdverify {

/// Row j holds the weights of the difference formula at node j.
using DifferenceMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// Which derivative to approximate, and how.
struct Difference {
  int derivative = 1;
  int order = 2;  ///< the least order of accuracy, in every row
  /// How far the stencil leans, in half nodes: 0 is central, -1 is upwind for a positive speed, and
  /// a large value is one-sided.
  int bias = 0;
  /// If given, the grid is periodic and the nodes leave out the image of the first.
  std::optional<double> period{};
};

/// The matrix D for which D*u is the derivative of u at the increasing nodes. Stencils shift inward
/// near the ends. They have derivative + order points, or the nearest odd number that reaches the
/// order where they are central. (An even derivative then saves a point by symmetry, which on a
/// stretched grid keeps the order only if the stretching is smooth.)
/// Throws InputError if the nodes are too few or out of order.
DifferenceMatrix difference_matrix(std::span<const double> nodes, const Difference& difference);

/// The operator applied along x, or along y, of a grid with that many nodes in the other direction
/// and x varying fastest. The Laplacian is along_x(dxx, ny) + along_y(dyy, nx).
DifferenceMatrix along_x(const DifferenceMatrix& matrix, Eigen::Index nodes_in_y);
DifferenceMatrix along_y(const DifferenceMatrix& matrix, Eigen::Index nodes_in_x);

}  // namespace fdverify
