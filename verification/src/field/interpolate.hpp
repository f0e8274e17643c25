#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "fdverify/grid.hpp"

namespace fdverify {

/// One unknown's values, carried to other points with an error far below h^order: by Lagrange
/// polynomials along each axis of a tensor grid, and by local least squares from scattered points.
std::vector<double> interpolate(const Points& from, std::span<const double> values,
                                const Points& to, double order);

/// The weights that give a polynomial's value at x from its values at the nodes.
std::vector<double> lagrange_weights(std::span<const double> nodes, double x);

/// The nodes along an axis that such an interpolation takes.
std::size_t stencil_width(double order);

/// The integrals over one rectilinear grid's cells, from those over another's. Both are given by
/// their faces. It interpolates the running sums, and so is exact where the faces coincide.
std::vector<double> rebin(const Points::Arrays& from, std::span<const double> integrals,
                          const Points::Arrays& to, double order);

}  // namespace fdverify
