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

/// Each target takes the value of the polynomial that best fits the nearest points.
std::vector<double> fit_scattered(const Points& from, std::span<const double> values,
                                  const Points& to, int degree);

}  // namespace fdverify
