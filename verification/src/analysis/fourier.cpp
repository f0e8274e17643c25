#include "analysis/fourier.hpp"

#include <cmath>

namespace fdverify::analysis {

FourierSymbol::FourierSymbol(const Polynomial& update, double h, double dt) {
  const double oldest = lowest_power(update, slot::shift_t);
  levels_ = static_cast<std::size_t>(highest_power(update, slot::shift_t) - oldest);
  std::map<std::array<float, 3>, double> sums;
  for (const auto& [p, c] : update.terms()) {
    sums[{p[slot::shift_x], p[slot::shift_y], p[slot::shift_t]}] +=
        c.value() * std::pow(h, p[slot::h]) * std::pow(dt, p[slot::dt]);
  }
  for (std::size_t d = 0; d < 2; ++d) {
    first_offset_[d] = lowest_power(update, slot::shift_x + d);
    width_[d] =
        static_cast<std::size_t>(highest_power(update, slot::shift_x + d) - first_offset_[d]) + 1;
  }
  const auto index = [](double offset) { return static_cast<std::size_t>(offset); };
  for (const auto& [at, value] : sums) {
    weights_.push_back({{index(at[0] - first_offset_[0]), index(at[1] - first_offset_[1])},
                        index(at[2] - oldest),
                        value});
    total_weight_ += std::abs(value);
  }
}

std::vector<Complex> FourierSymbol::coefficients(const Angles& theta) const {
  std::array<std::vector<Complex>, 2> turns;
  for (std::size_t d = 0; d < 2; ++d) {
    for (std::size_t k = 0; k < width_[d]; ++k) {
      turns[d].push_back(std::polar(1.0, (first_offset_[d] + static_cast<double>(k)) * theta[d]));
    }
  }
  std::vector<Complex> c(levels_ + 1);
  for (const StencilWeight& w : weights_)
    c[w.level] += w.value * turns[0][w.offset[0]] * turns[1][w.offset[1]];
  return c;
}

double FourierSymbol::sure_growth(const Angles& theta) const {
  const std::vector<Complex> c = coefficients(theta);
  // An error e in the coefficients moves a root by e, and a double one by its square root.
  const double error = 1e-14 * total_weight_ / std::abs(c.back());
  return largest_modulus(polynomial_roots(c)) - 1 - (levels_ == 1 ? error : std::sqrt(error));
}

std::vector<Complex> exact_rates(const Polynomial& equation, const std::array<double, 2>& k) {
  std::vector<Complex> c(static_cast<std::size_t>(highest_power(equation, slot::d_t)) + 1);
  for (const auto& [p, coefficient] : equation.terms()) {
    Complex term = coefficient.value();
    for (int m = 0; m < static_cast<int>(p[slot::d_x]); ++m) term *= Complex(0, k[0]);
    for (int m = 0; m < static_cast<int>(p[slot::d_y]); ++m) term *= Complex(0, k[1]);
    c[static_cast<std::size_t>(p[slot::d_t])] += term;
  }
  return polynomial_roots(c);
}

}  // namespace fdverify::analysis
