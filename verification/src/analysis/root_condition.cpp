#include "analysis/root_condition.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/schur_cohn.hpp"

namespace fdverify::analysis {
namespace {

/// One condition at given h and dt.
class ModeSurface {
 public:
  ModeSurface(const std::vector<RootCondition::ConditionTerm>& terms, double h, double dt) {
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

std::vector<ModePoint> lowest_margins(ModeSurface surface,
                                      std::optional<ModePoint>& last_negative) {
  return lowest_modes([&](const ModePoint& point) { return surface.margin(point); },
                      {surface.degree(0), surface.degree(1)}, last_negative);
}

}  // namespace

RootCondition::RootCondition(const Polynomial& update) : update_(update) {
  std::optional<std::vector<Polynomial>> exact;
  try {
    exact = schur_cohn_conditions(update);
  } catch (const TooManyTerms&) {
    exact_ = false;
    return;
  }
  never_holds_ = !exact;
  if (never_holds_) return;
  for (const Polynomial& condition : *exact) {
    std::vector<ConditionTerm>& terms = conditions_.emplace_back();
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
  if (!exact_) {
    const FourierSymbol symbol(update_, h, dt);
    const std::size_t degree = highest_power(update_, slot::shift_y) > 0 ? 8 : 0;
    const std::vector<ModePoint> lowest =
        lowest_modes([&](const ModePoint& point) { return -symbol.sure_growth(point.angles()); },
                     {8, degree}, last_negative_[0]);
    return std::none_of(lowest.begin(), lowest.end(),
                        [](const ModePoint& point) { return point.margin < -sign_tolerance; });
  }
  for (std::size_t k = 0; k < conditions_.size(); ++k) {
    for (const ModePoint& point : lowest_margins({conditions_[k], h, dt}, last_negative_[k])) {
      if (point.margin < -sign_tolerance) return false;
      // In a condition of high degree, rounding can hide growth that the factor itself shows.
      if (point.margin < 0 && FourierSymbol(update_, h, dt).sure_growth(point.angles()) > 0)
        return false;
    }
  }
  return !never_holds_;
}

std::vector<Angles> RootCondition::critical_modes(double h, double dt) const {
  constexpr double pi = std::numbers::pi;
  std::vector<Angles> modes{{0, 0}, {pi, 0}, {0, pi}, {pi, pi}};
  for (std::size_t k = 0; k < conditions_.size(); ++k) {
    for (const ModePoint& point : lowest_margins({conditions_[k], h, dt}, last_negative_[k]))
      modes.push_back(point.angles());
  }
  return modes;
}

}  // namespace fdverify::analysis
