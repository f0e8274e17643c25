#include "order/power_fit.hpp"

#include <Eigen/QR>
#include <boost/math/tools/minima.hpp>

namespace fdverify {
namespace {

/// `fitted` counts the parameters, which is one more than the coefficients if a power is among
/// them.
PowerFit fit_powers(std::span<const SeriesPoint> points, const std::vector<double>& powers,
                    bool weighted, std::size_t fitted) {
  const auto rows = static_cast<Eigen::Index>(points.size());
  Eigen::MatrixXd basis(rows, powers.size() + 1);
  Eigen::VectorXd values(rows);
  Eigen::VectorXd weights(rows);
  for (Eigen::Index i = 0; i < rows; ++i) {
    const SeriesPoint& point = points[static_cast<std::size_t>(i)];
    const double h = point.spacing / points.front().spacing;
    Eigen::Index column = 0;
    basis(i, column++) = 1;
    for (const double power : powers) basis(i, column++) = std::pow(h, power);
    values(i) = point.value - points.back().value;
    weights(i) = weighted ? 1 / h : 1;
  }
  const Eigen::VectorXd scale = (weights / weights.mean()).cwiseSqrt();
  const Eigen::VectorXd coefficients = Eigen::MatrixXd(scale.asDiagonal() * basis)
                                           .householderQr()
                                           .solve(Eigen::VectorXd(scale.cwiseProduct(values)));
  const Eigen::VectorXd curve = basis.lazyProduct(coefficients);
  return {.powers = powers,
          .limit = points.back().value + coefficients(0),
          .at_finest = points.back().value + curve(rows - 1),
          .deviation = scale.cwiseProduct(curve - values).norm() /
                       std::sqrt(static_cast<double>(points.size() - fitted))};
}

}  // namespace

PowerFit best_fit(std::span<const SeriesPoint> points,
                  const std::vector<std::vector<double>>& choices) {
  PowerFit best{.powers = choices.front()};
  for (const std::vector<double>& powers : choices) {
    for (const bool weighted : {false, true}) {
      const PowerFit fit = fit_powers(points, powers, weighted, powers.size() + 1);
      if (fit.deviation < best.deviation) best = fit;
    }
  }
  return best;
}

PowerFit fit_free_power(std::span<const SeriesPoint> points) {
  // A scan finds the deepest valley, stepping over 0, where h^p is the constant.
  constexpr double lowest = -4.05;
  constexpr double step = 0.1;
  constexpr int steps = 200;
  PowerFit best{.powers = {0}};
  for (const bool weighted : {false, true}) {
    const auto fit_at = [&](double power) { return fit_powers(points, {power}, weighted, 3); };
    const auto variance = [&](double power) { return std::pow(fit_at(power).deviation, 2); };
    double valley = lowest;
    for (int i = 1; i <= steps; ++i) {
      if (variance(lowest + i * step) < variance(valley)) valley = lowest + i * step;
    }
    const PowerFit fit =
        fit_at(boost::math::tools::brent_find_minima(variance, valley - step, valley + step,
                                                     std::numeric_limits<double>::digits)
                   .first);
    if (fit.deviation < best.deviation) best = fit;
  }
  return best;
}

}  // namespace fdverify
