#pragma once

#include <span>
#include <vector>

namespace fdverify {

/// Weights w with sum w_i*u(points_i) = the derivative of u at `at`, exact for polynomials of
/// degree below the number of points. Derivative 0 interpolates. Throws InputError if points
/// repeat or are too few.
std::vector<double> stencil_weights(int derivative, std::span<const double> points, double at = 0);

}  // namespace fdverify
