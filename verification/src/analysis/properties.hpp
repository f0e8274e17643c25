#pragma once

#include <optional>
#include <vector>

#include "analysis/von_neumann.hpp"

namespace fdverify::analysis {

/// What one step does to a mode. In 2D the mode runs along the diagonal.
struct ModeResponse {
  double theta = 0;
  Complex factor{};               ///< the root that follows the equation
  std::vector<Complex> others{};  ///< a multi-level scheme's other roots
  double exact_modulus = 1;
  double speed_ratio = 0;  ///< phase speed over the exact one; NaN if the exact mode stands still
};

/// For theta = pi*k/count, k = 1...count.
std::vector<ModeResponse> mode_responses(const SchemeOnGrid& scheme, double number, int count);

/// The sign of the growth that the modified equation's added terms give long waves at this number:
/// 1 if those of any direction grow. The terms are of one order, and hold no parameter.
int long_wave_growth(const Polynomial& added, const SchemeOnGrid& scheme, double number);

/// The numbers at which each new value is a mean of earlier ones with no negative weight.
Ranges monotone_ranges(const SchemeOnGrid& scheme);

/// The largest Courant number at which the stencil's domain of dependence holds the equation's:
/// necessary for stability, not sufficient. Unbounded if the scheme is implicit, and nothing unless
/// the equation is hyperbolic.
std::optional<double> cfl_bound(const SchemeOnGrid& scheme);

/// rows[k][reach + j] is the error at offset j along x, k steps after a unit error in one value of
/// the newest level.
std::vector<std::vector<double>> error_spread(const SchemeOnGrid& scheme, double number, int steps,
                                              int reach);

}  // namespace fdverify::analysis
