#include "order/gci.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cfloat>
#include <cmath>

#include "fdverify/error.hpp"
#include "order/power_fit.hpp"

namespace fdverify {
namespace {

constexpr double usual_safety = 1.25;
constexpr double doubtful_safety = 3;
/// Below this ratio of spacings, the change between grids is hard to tell from other errors.
constexpr double least_ratio = 1.3;
/// Orders below this are not believed, nor those above the formal one by more than this share.
constexpr double least_believed_order = 0.5;
constexpr double order_excess = 1.05;
/// An observed order this far from the formal one, as a share of it, earns a warning.
constexpr double far_from_formal = 0.1;

/// Eça and Hoekstra's own, for a method whose order is not given.
constexpr double usual_formal_order = 2;

/// With grid 1 the finest, e21 = f2 - f1, r21 = h2/h1 and s = sign(e32/e21), the order p solves
///   r21^p*(r32^p - s)/(r21^p - s) = |e32/e21|.
/// The left side grows with p, so the grids converge if it starts below the right side.
GridConvergence three_grids(std::span<const SeriesPoint> points) {
  const auto [f3, f2, f1] = std::array{points[0].value, points[1].value, points[2].value};
  const double log_r21 = std::log(points[1].spacing / points[2].spacing);
  const double log_r32 = std::log(points[0].spacing / points[1].spacing);
  const double noise = 4 * DBL_EPSILON * std::max({std::abs(f1), std::abs(f2), std::abs(f3)});
  if (std::abs(f2 - f1) <= noise) return {.convergence = Convergence::unchanged};
  if (std::abs(f3 - f2) <= noise) return {};

  const double fall = (f3 - f2) / (f2 - f1);
  const double shift = fall > 0 ? 0 : 2;  // r^p - s = expm1(p*log r) + shift
  const auto residual = [&](double p) {
    return p * log_r21 +
           std::log((std::expm1(p * log_r32) + shift) / (std::expm1(p * log_r21) + shift)) -
           std::log(std::abs(fall));
  };
  constexpr double no_order = 1e-6;
  const double highest = 600 / std::max(log_r21, log_r32);  // r^p stays finite
  if (!(residual(no_order) < 0)) {
    const bool steady_swing = fall < 0 && residual(-no_order) < 0;
    return {.convergence = steady_swing ? Convergence::oscillatory : Convergence::divergent};
  }
  GridConvergence result{.convergence =
                             fall > 0 ? Convergence::monotone : Convergence::oscillatory};
  if (!(highest > no_order && residual(highest) > 0)) return result;

  result.order = boost::math::tools::bisect(residual, no_order, highest,
                                            boost::math::tools::eps_tolerance<double>())
                     .first;
  const double error = (f2 - f1) / std::expm1(result.order * log_r21);
  result.extrapolated = f1 - error;
  result.safety_factor = usual_safety;
  result.uncertainty = usual_safety * std::abs(error);
  return result;
}

/// Three values always fit some order, so only its size can show that it is an accident. One that
/// is too high would shrink the estimate, which is then taken at the formal order.
GridConvergence guarded_three_grids(std::span<const SeriesPoint> points, double formal_order) {
  GridConvergence result = three_grids(points);
  const bool too_high = result.order > (1 + far_from_formal) * formal_order;
  if (!too_high && !(result.order < least_believed_order)) return result;
  const double order = std::min(result.order, formal_order);
  result.safety_factor = doubtful_safety;
  result.uncertainty = doubtful_safety * std::abs(points[1].value - points[2].value) /
                       std::expm1(order * std::log(points[1].spacing / points[2].spacing));
  result.warnings.push_back(fmt::format(
      "the order {:.2f} is too {} to be relied on, so the safety factor is {:g}{}", result.order,
      too_high ? "high" : "low", doubtful_safety,
      too_high ? fmt::format(" and the uncertainty rests on the formal order {:g}", formal_order)
               : "; add a finer grid"));
  return result;
}

GridConvergence many_grids(std::span<const SeriesPoint> points, double formal_order) {
  const auto finest = points.last(3);
  GridConvergence result{.convergence = three_grids(finest).convergence, .least_squares = true};
  if (result.convergence == Convergence::unchanged) return result;

  PowerFit fit = fit_free_power(points);
  const double order = fit.powers.front();
  bool swings = false;
  for (std::size_t i = 2; i < points.size(); ++i) {
    swings = swings ||
             (points[i].value > points[i - 1].value) != (points[i - 1].value > points[i - 2].value);
  }
  // The fit leans on the coarse grids, and must not hide that well-spaced fine ones diverge.
  const bool fine_ones_diverge = result.convergence == Convergence::divergent &&
                                 finest[1].spacing >= least_ratio * finest[2].spacing;
  if (fine_ones_diverge || (!swings && order <= 0)) return {.least_squares = true};
  result.convergence = swings ? Convergence::oscillatory : Convergence::monotone;
  if (order > 0 && !swings) result.order = order;

  const bool too_high = result.order > order_excess * formal_order;
  const bool believed = result.order >= least_believed_order && !too_high;
  if (!believed) {
    std::vector<std::vector<double>> series{{1}, {formal_order}};
    if (!too_high) series.push_back({1, 2});
    fit = best_fit(points, series);
    result.warnings.push_back(fmt::format(
        "the data show no order that can be relied on, so the estimate rests on a fit in h^{:g}{}",
        fit.powers.front(), fit.powers.size() > 1 ? " and h^2" : ""));
  }

  const auto [least, most] = std::ranges::minmax(points, {}, &SeriesPoint::value);
  const double range = (most.value - least.value) / static_cast<double>(points.size() - 1);
  const double error = std::abs(fit.at_finest - fit.limit);
  const double scatter = fit.deviation + std::abs(points.back().value - fit.at_finest);
  result.extrapolated = fit.limit;
  if (fit.deviation < range) {
    result.safety_factor = believed ? usual_safety : doubtful_safety;
    result.uncertainty = result.safety_factor * error + scatter;
  } else {
    result.safety_factor = doubtful_safety * fit.deviation / range;
    result.uncertainty = result.safety_factor * (error + scatter);
  }
  return result;
}

void check_grids(std::span<const SeriesPoint> points) {
  if (points.size() < 3) {
    throw InputError(
        fmt::format("an order takes three grids, and the table has {}", points.size()));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(points[i].value)) {
      throw InputError(
          fmt::format("the value at h = {:g} is {}", points[i].spacing, points[i].value));
    }
    if (i > 0 && !(points[i].spacing < points[i - 1].spacing && points[i].spacing > 0)) {
      throw InputError(fmt::format("two grids have the spacing {:g}", points[i].spacing));
    }
  }
}

}  // namespace

std::string to_string(Convergence convergence) {
  constexpr std::array names{"divergent", "unchanged", "oscillatory", "monotone"};
  return names.at(static_cast<std::size_t>(convergence));
}

GridConvergence grid_convergence(std::span<const SeriesPoint> points,
                                 std::optional<double> formal_order) {
  check_grids(points);
  const double formal = formal_order.value_or(usual_formal_order);
  GridConvergence result =
      points.size() == 3 ? guarded_three_grids(points, formal) : many_grids(points, formal);
  if (points.back().value != 0) result.index = result.uncertainty / std::abs(points.back().value);

  if (formal_order && std::abs(result.order - *formal_order) > far_from_formal * *formal_order) {
    result.warnings.push_back(fmt::format(
        "the observed order {:.2f} is far from the formal order {:g}, so the grids are not in the "
        "asymptotic range",
        result.order, formal));
  } else if (!formal_order && result.order > formal && result.safety_factor > usual_safety) {
    result.warnings.push_back(fmt::format(
        "a formal order of {:g} was assumed; if the method's is higher, give it with --expect",
        formal));
  }
  if (points.size() == 3) {
    const double ratio =
        std::min(points[0].spacing / points[1].spacing, points[1].spacing / points[2].spacing);
    if (ratio < least_ratio) {
      result.warnings.push_back(
          fmt::format("the refinement ratio {:.2f} is below {}, so other errors may hide the "
                      "change between grids",
                      ratio, least_ratio));
    }
  }
  return result;
}

}  // namespace fdverify
