#pragma once

#include "readers/dataset/dataset.hpp"

namespace fdverify {

/// A continuous finite-element function of degree 1 or 2, as FEniCS stores it.
struct LagrangeFunction {
  std::size_t degree = 1;
  Column coefficients{};
  /// Cell by cell, and in each component by component: the coefficients of the vertices, and then
  /// those of the edges.
  Shape cell_coefficients{};
};

/// Adds the function on a mesh of its own: these segments, triangles or tetrahedra, with a node on
/// each edge for degree 2. Throws InputError if it does not fit them.
void add_lagrange_function(Dataset& dataset, const FileMesh& linear,
                           const LagrangeFunction& function);

}  // namespace fdverify
