#pragma once

#include <vector>

#include "analysis/von_neumann.hpp"
#include "stability/measure.hpp"

// The analysis of a formula, held against the code that runs it.

namespace fdverify {

/// The largest difference between predicted and measured amplification factors at this number,
/// over every mode of a small periodic grid of spacing h; relative where they exceed 1.
double factor_difference(const analysis::SchemeRequest& request,
                         const analysis::LinearScheme& scheme, double h, double number);

/// Rounding splits a double root by 1e-8, and a nonlinear scheme is only nearly linear.
inline constexpr double factor_tolerance = 1e-5;

/// The limit by bisection on real runs, on a periodic grid of spacing h.
MeasuredLimit periodic_limit(const analysis::SchemeRequest& request, double h,
                             const analysis::Ranges& predicted);

/// What the step matrix shows on the problem's own domain, with its boundaries.
struct BoundaryEffect {
  struct Spectrum {
    double number = 0;
    double spectral_radius = 0;
    double largest_power = 0;
  };
  std::size_t n = 0;
  analysis::Ranges stable{};  ///< by the eigenvalues
  std::vector<Spectrum> samples{};
  /// A wall feeds the solution, so that the matrix rightly has a growing mode at every number.
  bool physical_growth = false;
};

BoundaryEffect boundary_effect(const analysis::SchemeRequest& request,
                               const analysis::StepNumber& number, std::size_t n,
                               const std::vector<double>& sampled_numbers);

}  // namespace fdverify
