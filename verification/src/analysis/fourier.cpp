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
  for (const auto& [at, value] : sums) {
    weights_.push_back({{at[0], at[1]}, static_cast<std::size_t>(at[2] - oldest), value});
  }
}

std::vector<Complex> FourierSymbol::coefficients(const Angles& theta) const {
  std::vector<Complex> c(levels_ + 1);
  for (const Weight& w : weights_) {
    c[w.level] += w.value * std::polar(1.0, w.offset[0] * theta[0] + w.offset[1] * theta[1]);
  }
  return c;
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
