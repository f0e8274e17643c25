#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "analysis/roots.hpp"

namespace fdverify::analysis {

using Matrix = Eigen::MatrixXcd;

/// The inverse of a, times b; nothing if a is singular.
std::optional<Matrix> solved(const Matrix& a, const Matrix& b);

/// All NaN if an entry is not finite.
std::vector<Complex> eigenvalues(const Matrix& m);

}  // namespace fdverify::analysis
