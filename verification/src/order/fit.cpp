#include "order/fit.hpp"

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
  const double standard_error = std::sqrt(residuals / freedom / xx);
  const double margin =
      boost::math::quantile(boost::math::students_t(freedom), 0.975) * standard_error;
  return {slope, slope - margin, slope + margin, standard_error};
}

double order_for_ratio(double ratio, const std::function<double(double)>& ratio_at) {
  if (!(ratio > 0) || !std::isfinite(ratio)) return not_measured;
  // A ratio can be 0/0 at a whole order, so the bracket is one whose midpoints miss those.
  double low = -30.1;
  double high = 41.7;
  for (int halving = 0; halving < 44; ++halving) {
    const double p = (low + high) / 2;
    (ratio_at(p) < ratio ? low : high) = p;
  }
  return low;
}

double order_of_differences(double h0, double h1, double h2, double ratio) {
  const double coarse = std::log(h0 / h1);
  const double fine = std::log(h1 / h2);
  return order_for_ratio(ratio,
                         [=](double p) { return std::expm1(p * coarse) / -std::expm1(-p * fine); });
}

void even_out(std::span<Sample> samples, double finest_spacing) {
  const auto spacing = [&](std::size_t i) {
    return i < samples.size() ? samples[i].spacing : finest_spacing;
  };
  constexpr double least_usable = 0.2;
  std::size_t last = samples.size() - 1;
  while (last > 1 && samples[last].error <= samples[last].round_off) --last;
  const double order = order_of_differences(spacing(last - 1), spacing(last), spacing(last + 1),
                                            samples[last - 1].error / samples[last].error);
  const auto share = [&](std::size_t i) {
    return 1 - std::pow(spacing(i + 1) / spacing(i), order > least_usable ? order : least_usable);
  };
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double factor = share(last) / share(i);
    samples[i].error *= factor;
    samples[i].rounding *= factor;
    samples[i].round_off *= factor;
  }
}

}  // namespace fdverify
