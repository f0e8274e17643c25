#pragma once

#include <vector>

#include "model/case.hpp"

namespace fdverify {

struct Run;

/// What round-off can do to one unknown in one run, in the max norm.
struct RoundOff {
  double size = 0;        ///< of the solution
  double rounding = 0;    ///< of the values as delivered
  double bound = 0;       ///< with all that the steps and the conditioning can add
  double repeatable = 0;  ///< the most that can look alike on every level
  /// What smooth error the arithmetic is granted without showing itself: all of the bound in double
  /// precision, and in single the rounding of the constants.
  double systematic = 0;
  bool may_be_single = false;
};

/// What is known of a problem's magnitudes before any run.
struct Scales {
  std::vector<double> sizes{};  ///< for each unknown, of the exact solution or else of the data
  int space_derivative = 0;     ///< the highest in the equations
  int time_derivative = 0;
};

Scales scales_of(const Case& spec);

/// Those sizes; but where the domain is the mesh, they are 0 until a run shows it.
std::vector<double> sizes_in(const Case& spec, const Scales& scales, const Run& run);

/// `sizes` holds, for each unknown, the largest value that the true solution is known to take.
std::vector<RoundOff> round_off_of(const Case& spec, const Scales& scales,
                                   const std::vector<double>& sizes, const Run& run);

}  // namespace fdverify
