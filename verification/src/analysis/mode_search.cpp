#include "analysis/mode_search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace fdverify::analysis {
namespace {

/// How many of the grid's local minima are followed down, and to what step in log(tan).
constexpr std::size_t minima_followed = 6;
constexpr double finest_step = 1e-7;

/// Even steps in theta, and then ever nearer to 0 and to pi.
std::vector<double> log_tangent_samples(std::size_t degree, bool plane) {
  if (degree == 0) return {0};
  std::vector<double> samples;
  const std::size_t even = plane ? 10 + degree / 2 : 32 + 2 * degree;
  for (std::size_t k = 1; k < even; ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(even);
    samples.push_back(std::log(std::tan(share * std::numbers::pi / 2)));
  }
  const double last = samples.back();
  for (const double beyond : {1.0, 2.5, 6.0, 14.0, 15.0, 40.0, 90.0}) {
    samples.insert(samples.end(), {last + beyond, -last - beyond});
  }
  std::sort(samples.begin(), samples.end());
  return samples;
}

/// A compass search, with diagonals, from a sample down to the local minimum.
ModePoint descend(const Margin& margin, ModePoint best, bool plane) {
  constexpr int most_moves = 200;  // valleys run on for ever toward theta = 0
  const int y_moves = plane ? 1 : 0;
  double step = 0.25;
  for (int move = 0; move < most_moves && step > finest_step; ++move) {
    const ModePoint from = best;
    for (int j = -y_moves; j <= y_moves; ++j) {
      for (int i = -1; i <= 1; ++i) {
        ModePoint next = from;
        next.log_tangent = {from.log_tangent[0] + i * step, from.log_tangent[1] + j * step};
        next.margin = margin(next);
        if (next.margin < best.margin) best = next;
      }
    }
    if (best.margin >= from.margin - sign_tolerance / 100) step /= 4;
  }
  return best;
}

}  // namespace

Angles ModePoint::angles() const {
  return {2 * std::atan(std::exp(log_tangent[0])),
          2 * y_sign * std::atan(std::exp(log_tangent[1]))};
}

std::vector<ModePoint> lowest_modes(const Margin& margin, const std::array<std::size_t, 2>& degree,
                                    std::optional<ModePoint>& last_negative) {
  const bool plane = degree[1] > 0;
  if (last_negative) {
    last_negative->margin = margin(*last_negative);
    if (last_negative->margin >= -sign_tolerance)
      last_negative = descend(margin, *last_negative, plane);
    if (last_negative->margin < -sign_tolerance) return {*last_negative};
  }
  const std::vector<double> xs = log_tangent_samples(degree[0], plane);
  const std::vector<double> ys = log_tangent_samples(degree[1], plane);
  std::vector<ModePoint> minima;
  for (const double sign : plane ? std::vector{1.0, -1.0} : std::vector{1.0}) {
    std::vector<ModePoint> grid;
    for (const double y : ys) {
      for (const double x : xs) {
        ModePoint& point = grid.emplace_back(ModePoint{{x, y}, sign});
        point.margin = margin(point);
        if (point.margin < -sign_tolerance)
          return {last_negative.emplace(descend(margin, point, plane))};
      }
    }
    const std::size_t width = xs.size();
    for (std::size_t k = 0; k < grid.size(); ++k) {
      // Strictly lower on one side, so that a flat stretch counts once.
      const double own = grid[k].margin;
      if ((k % width == 0 || own < grid[k - 1].margin) &&
          ((k + 1) % width == 0 || own <= grid[k + 1].margin) &&
          (k < width || own < grid[k - width].margin) &&
          (k + width >= grid.size() || own <= grid[k + width].margin)) {
        minima.push_back(grid[k]);
      }
    }
  }
  std::sort(minima.begin(), minima.end(),
            [](const ModePoint& a, const ModePoint& b) { return a.margin < b.margin; });
  minima.resize(std::min(minima.size(), plane ? 2 * minima_followed : minima_followed));
  for (ModePoint& point : minima) point = descend(margin, point, plane);
  if (last_negative) minima.push_back(*last_negative);
  return minima;
}

}  // namespace fdverify::analysis
