#include "analysis/root_condition.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/schur_cohn.hpp"

namespace fdverify::analysis {
namespace {

/// A sum counts as negative only beyond this share of its terms' sizes, some 400 roundings.
constexpr double sign_tolerance = 1e-13;
/// How many of the grid's local minima are followed down, and to what step in log(tan).
constexpr std::size_t minima_followed = 6;
constexpr double finest_step = 1e-7;

/// A mode as log|tan(theta/2)| on each axis, which spreads out the longest and shortest waves.
struct ModePoint {
  std::array<double, 2> log_tangent{};
  double y_sign = 1;
  double margin = 0;
};

/// One condition at given h and dt.
class ModeSurface {
 public:
  ModeSurface(const std::vector<RootCondition::Term>& terms, double h, double dt) {
    const double log_h = std::log(h);
    const double log_dt = std::log(dt);
    double largest = -HUGE_VAL;
    for (const auto& term : terms) {
      largest = std::max(largest, term.h_power * log_h + term.dt_power * log_dt);
      for (std::size_t d = 0; d < 2; ++d)
        count_[d] = std::max(count_[d], term.tangent_power[d] + 1);
    }
    sums_.resize(count_[0] * count_[1]);
    row_.resize(count_[0]);
    for (const auto& term : terms) {
      const double scale = std::exp(term.h_power * log_h + term.dt_power * log_dt - largest);
      Sum& sum = sums_[term.tangent_power[0] * count_[1] + term.tangent_power[1]];
      sum.value += scale * term.value;
      sum.size += scale * term.size;
    }
  }

  [[nodiscard]] std::size_t degree(std::size_t axis) const { return count_[axis] - 1; }

  /// The condition's value over the sum of its terms' sizes: between -1 and 1.
  double margin(const ModePoint& point) {
    if (const std::pair y{point.log_tangent[1], point.y_sign}; y != row_y_) {
      row_y_ = y;
      for (std::size_t i = 0; i < count_[0]; ++i) {
        row_[i] = horner(&sums_[i * count_[1]], count_[1], y.first, y.second);
      }
    }
    const Sum sum = horner(row_.data(), count_[0], point.log_tangent[0], 1);
    return sum.size > smallest_size ? sum.value / sum.size : 1;
  }

 private:
  /// Below this, underflow has taken digits.
  static constexpr double smallest_size = 1e-280;
  struct Sum {
    double value = 0;
    double size = 0;
  };

  /// The polynomial at t, divided by |t|^degree if |t| > 1.
  static Sum horner(const Sum* c, std::size_t count, double log_t, double sign) {
    const double t = std::exp(-std::abs(log_t));
    Sum sum;
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t i = log_t > 0 ? k : count - 1 - k;
      sum = {sum.value * t + (i % 2 == 1 ? sign : 1) * c[i].value, sum.size * t + c[i].size};
    }
    return sum;
  }

  std::array<std::size_t, 2> count_{1, 1};
  std::vector<Sum> sums_;
  std::vector<Sum> row_;
  std::pair<double, double> row_y_{0, 0};
};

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
ModePoint descend(ModeSurface& surface, ModePoint best) {
  constexpr int most_moves = 200;  // valleys run on for ever toward theta = 0
  const int y_moves = surface.degree(1) > 0 ? 1 : 0;
  double step = 0.25;
  for (int move = 0; move < most_moves && step > finest_step; ++move) {
    const ModePoint from = best;
    for (int j = -y_moves; j <= y_moves; ++j) {
      for (int i = -1; i <= 1; ++i) {
        ModePoint next = from;
        next.log_tangent = {from.log_tangent[0] + i * step, from.log_tangent[1] + j * step};
        next.margin = surface.margin(next);
        if (next.margin < best.margin) best = next;
      }
    }
    if (best.margin >= from.margin - sign_tolerance / 100) step /= 4;
  }
  return best;
}

/// The lowest local minima; or just one point at which the condition is broken.
std::vector<ModePoint> lowest_modes(ModeSurface surface) {
  const bool plane = surface.degree(1) > 0;
  const std::vector<double> xs = log_tangent_samples(surface.degree(0), plane);
  const std::vector<double> ys = log_tangent_samples(surface.degree(1), plane);
  std::vector<ModePoint> minima;
  for (const double sign : plane ? std::vector{1.0, -1.0} : std::vector{1.0}) {
    std::vector<ModePoint> grid;
    for (const double y : ys) {
      for (const double x : xs) {
        ModePoint& point = grid.emplace_back(ModePoint{{x, y}, sign});
        point.margin = surface.margin(point);
        if (point.margin < -sign_tolerance) return {point};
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
  for (ModePoint& point : minima) point = descend(surface, point);
  return minima;
}

}  // namespace

RootCondition::RootCondition(const Polynomial& update) {
  const auto exact = schur_cohn_conditions(update);
  hopeless_ = !exact;
  if (hopeless_) return;
  for (const Polynomial& condition : *exact) {
    std::vector<Term>& terms = conditions_.emplace_back();
    for (const auto& [powers, c] : condition.terms()) {
      terms.push_back({powers[slot::h],
                       powers[slot::dt],
                       {static_cast<std::size_t>(powers[slot::shift_x]),
                        static_cast<std::size_t>(powers[slot::shift_y])},
                       c.value(),
                       std::abs(c.value()) + c.error() / sign_tolerance});
    }
    if (highest_power(condition, slot::shift_y) > 0) continue;
    const std::map<double, Polynomial> parts = by_power(condition, slot::shift_x);
    ends_.insert(ends_.end(), {parts.begin()->second, parts.rbegin()->second});
  }
}

bool RootCondition::holds(double h, double dt) const {
  for (const std::vector<Term>& terms : conditions_) {
    for (const ModePoint& point : lowest_modes({terms, h, dt})) {
      if (point.margin < -sign_tolerance) return false;
    }
  }
  return !hopeless_;
}

std::vector<Angles> RootCondition::critical_modes(double h, double dt) const {
  constexpr double pi = std::numbers::pi;
  std::vector<Angles> modes{{0, 0}, {pi, 0}, {0, pi}, {pi, pi}};
  for (const std::vector<Term>& terms : conditions_) {
    for (const ModePoint& point : lowest_modes({terms, h, dt})) {
      modes.push_back({2 * std::atan(std::exp(point.log_tangent[0])),
                       2 * point.y_sign * std::atan(std::exp(point.log_tangent[1]))});
    }
  }
  return modes;
}

}  // namespace fdverify::analysis
