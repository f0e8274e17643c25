#include "stability/default_step.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "analysis/accuracy.hpp"
#include "fdverify/internal/schemes.hpp"
#include "model/ladder.hpp"
#include "stability/bound.hpp"

namespace fdverify {
namespace {

using analysis::Polynomial, analysis::Powers, analysis::symbol;
namespace slot = analysis::slot;

/// The leading terms of a scheme's truncation error, in h and dt.
class LeadingError {
 public:
  LeadingError(const Case& spec, const Resolution& finest) {
    const Scheme& scheme = spec.scheme->scheme;
    orders_ = {std::max(scheme.time_order, 1), std::max(scheme.space_order, 1)};
    if (const std::optional<analysis::Accuracy> accuracy = accuracy_for(spec, finest)) {
      const bool forced = !is_number(spec.problem.equations[0].source, 0) && accuracy->other_orders;
      orders_ = forced ? *accuracy->other_orders : accuracy->orders;
      terms_ = accuracy->truncation;
    }
    if (orders_.time) terms_ += symbol(slot::dt, *orders_.time);
    if (orders_.space) terms_ += symbol(slot::h, *orders_.space);
  }

  /// The power of h for dt at which the errors in space and in time fall alike.
  [[nodiscard]] double balanced_power() const {
    return std::clamp(orders_.space.value_or(1) / orders_.time.value_or(HUGE_VAL), 1.0, 2.0);
  }

  [[nodiscard]] double order(double power) const {
    double least = HUGE_VAL;
    for (const auto& term : terms_.terms()) least = std::min(least, weight(term.first, power));
    return least;
  }

  /// As upwind's does at a Courant number of 1, and that of ftcs at r = 1/6.
  [[nodiscard]] bool cancels(const Resolution& level, double power) const {
    constexpr double nearly = 0.05;  // of the terms' sizes: the next order would hide the rest
    std::map<std::array<float, 3>, std::pair<double, double>> sums;
    for (const auto& [p, c] : terms_.terms()) {
      const std::array derivative{p[slot::d_x], p[slot::d_y], p[slot::d_t]};
      if (weight(p, power) != order(power) || derivative == std::array<float, 3>{}) continue;
      const double part =
          c.value() * std::pow(level.h, p[slot::h]) * std::pow(level.dt, p[slot::dt]);
      sums[derivative].first += part;
      sums[derivative].second += std::abs(part);
    }
    return !sums.empty() && std::ranges::all_of(sums, [](const auto& sum) {
      return std::abs(sum.second.first) < nearly * sum.second.second;
    });
  }

 private:
  static double weight(const Powers& p, double power) { return p[slot::h] + power * p[slot::dt]; }

  /// A space and a time method have the orders that they claim, and are costly to expand.
  static std::optional<analysis::Accuracy> accuracy_for(const Case& spec,
                                                        const Resolution& finest) {
    if (spec.scheme->scheme.formula.empty()) return {};
    const std::optional<StepRate> rate = step_rate(spec.problem, spec.exact, finest);
    const auto scheme = rate ? frozen_scheme(spec, *rate) : std::nullopt;
    if (!scheme) return {};
    try {
      analysis::Accuracy accuracy = accuracy_of(*scheme);
      if (accuracy.consistent) return accuracy;
      return {};
    } catch (const InputError&) {
      return {};
    }
  }

  analysis::Orders orders_;
  Polynomial terms_;
};

Resolution level_by(const Expr& rule, const Case& spec, const Resolution& grid) {
  Resolution level{.n = grid.n, .h = spacing_of(spec.problem, grid.n), .steps = 1, .map = grid.map};
  level.dt = rule_dt(rule, level.h, level.n);
  return level;
}

/// The power of 2 that takes the rule toward a stable step on this grid; 1 if it is one.
double toward_stability(const Expr& rule, const Case& spec, const Resolution& grid) {
  constexpr double margin = 1.2;
  const bool has_floor = spec.scheme->scheme.stability.lowest > 0;
  const Resolution level = level_by(has_floor ? rule / margin : rule * margin, spec, grid);
  const std::optional<double> safe = nearest_safe_dt(spec, level);
  if (!safe) return 1;
  if (*safe == 0) return 0.5;  // a weak instability may yet become too slow to show
  const double doublings = std::log2(*safe / level.dt);
  return std::exp2(doublings > 0 ? std::ceil(doublings) : std::min(std::floor(doublings), -1.0));
}

}  // namespace

Expr default_step(const Case& spec, const Resolution& coarsest, const Resolution& finest,
                  std::optional<double> claimed_order) {
  constexpr int most_tries = 12;
  constexpr std::size_t finer = 16;  // a rule of too low a power breaks the bound by then
  const LeadingError error(spec, finest);
  std::vector<double> powers{1, error.balanced_power(), 2};
  powers.erase(std::unique(powers.begin(), powers.end()), powers.end());
  std::ranges::sort(powers, {}, [&](double power) {
    return std::tuple(error.order(power) != claimed_order, -error.order(power), power);
  });

  const Expr cells = variable("h") / spec.problem.space[0].length();
  const double duration = spec.problem.time->length();
  for (const double power : powers) {
    Expr rule = duration * pow(cells, power);
    for (int tries = 0; tries <= most_tries; ++tries) {
      double factor = toward_stability(rule, spec, finest);
      if (factor == 1) factor = toward_stability(rule, spec, coarsest);
      if (factor == 1 && error.cancels(level_by(rule, spec, finest), power)) factor = 0.5;
      if (factor != 1) {
        rule = rule / (1 / factor);
      } else if (toward_stability(rule, spec, {.n = finer * finest.n, .map = finest.map}) == 1) {
        return rule;
      } else {
        break;
      }
    }
  }
  return duration * cells;
}

}  // namespace fdverify
