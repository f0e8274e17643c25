#pragma once

#include <complex>
#include <vector>

// These are defined in matrix.cpp, and declared apart so that their users need not parse Eigen.

namespace fdverify::analysis {

using Complex = std::complex<double>;

/// The roots of the sum of c[k]*z^k. They are not finite if the last coefficient is zero.
std::vector<Complex> polynomial_roots(const std::vector<Complex>& c);

/// Infinite if any value is NaN.
double largest_modulus(const std::vector<Complex>& values);

}  // namespace fdverify::analysis
