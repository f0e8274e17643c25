#include "judge/fit.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace fdverify {

double pair_order(const Sample& coarse, const Sample& fine) {
  const double order =
      (std::log(coarse.error) - std::log(fine.error)) / std::log(coarse.spacing / fine.spacing);
  return std::isfinite(order) ? order : not_measured;
}

FittedOrder fit_order(std::span<const Sample> samples) {
  if (samples.size() < 2) return {};
  const auto count = static_cast<double>(samples.size());
  double mean_x = 0;
  double mean_y = 0;
  for (const Sample& sample : samples) {
    mean_x += std::log(sample.spacing) / count;
    mean_y += std::log(sample.error) / count;
  }
  double xx = 0;
  double xy = 0;
  for (const Sample& sample : samples) {
    const double x = std::log(sample.spacing) - mean_x;
    xx += x * x;
    xy += x * (std::log(sample.error) - mean_y);
  }
  const double slope = xy / xx;
  if (!std::isfinite(slope)) return {};
  if (samples.size() < 3) return {.order = slope};

  double residuals = 0;
  for (const Sample& sample : samples) {
    residuals +=
        std::pow(std::log(sample.error) - mean_y - slope * (std::log(sample.spacing) - mean_x), 2);
  }
  const double freedom = count - 2;
  const double margin = boost::math::quantile(boost::math::students_t(freedom), 0.975) *
                        std::sqrt(residuals / freedom / xx);
  return {slope, slope - margin, slope + margin};
}

double order_of_differences(double h0, double h1, double h2, double ratio) {
  if (!(ratio > 0) || !std::isfinite(ratio)) return not_measured;
  const double coarse = std::log(h0 / h1);
  const double fine = std::log(h1 / h2);
  // The ratio rises with p. The bracket is lopsided so that no midpoint is p = 0.
  double low = -40;
  double high = 61;
  for (int halving = 0; halving < 55; ++halving) {
    const double p = (low + high) / 2;
    (std::expm1(p * coarse) / -std::expm1(-p * fine) < ratio ? low : high) = p;
  }
  return low;
}

}  // namespace fdverify
