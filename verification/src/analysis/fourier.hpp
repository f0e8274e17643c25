#pragma once

#include <array>
#include <vector>

#include "analysis/polynomial.hpp"
#include "analysis/roots.hpp"

namespace fdverify::analysis {

/// The phase angles of a Fourier mode along x and y.
using Angles = std::array<double, 2>;

/// An update at given h and dt, acting on Fourier modes in floating point.
class FourierSymbol {
 public:
  /// The update holds h, dt and the shifts, and no parameter.
  FourierSymbol(const Polynomial& update, double h, double dt);

  /// The coefficients of 1, G, G^2, ... in the characteristic polynomial.
  [[nodiscard]] std::vector<Complex> coefficients(const Angles& theta) const;
  /// The amplification factors.
  [[nodiscard]] std::vector<Complex> roots(const Angles& theta) const {
    return polynomial_roots(coefficients(theta));
  }
  /// By how much the largest |G| exceeds 1, less what rounding might explain.
  [[nodiscard]] double sure_growth(const Angles& theta) const;
  /// How many earlier levels a step reads.
  [[nodiscard]] std::size_t levels() const { return levels_; }

 private:
  struct StencilWeight {
    std::array<std::size_t, 2> offset;  // from the first
    std::size_t level;
    double value;
  };
  std::vector<StencilWeight> weights_;
  Angles first_offset_{};
  std::array<std::size_t, 2> width_{};
  std::size_t levels_ = 0;
  double total_weight_ = 0;
};

/// The rates lambda for which exp(i*k.x + lambda*t) solves an equation in d_x, d_y and d_t that
/// holds no parameter.
std::vector<Complex> exact_rates(const Polynomial& equation, const std::array<double, 2>& k);

}  // namespace fdverify::analysis
