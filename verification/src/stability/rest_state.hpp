#pragma once

#include <vector>

#include "fdverify/problem.hpp"

namespace fdverify {

/// A problem whose solution is constant, so that all that moves in a run is a disturbance.
struct RestState {
  Problem problem{};
  std::vector<double> values{};  ///< of each unknown
  double scale = 1;              ///< their size, or 1 if they are zero
};

/// The same equations and kinds of boundary, with time frozen at the point's, and with the source
/// and the boundary data that hold the solution at rest: at zero if the equations are linear, and
/// else at the point's values.
RestState rest_state(const Problem& problem, const Values& point);

/// Noise of this size, relative to the scale, stands clear of round-off, and can grow a millionfold
/// before a nonlinear scheme notices.
inline constexpr double noise_size = 1e-10;

/// The problem, starting from rest plus such noise in every mode.
Problem with_noise(const RestState& rest);

}  // namespace fdverify
