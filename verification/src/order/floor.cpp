#include "order/floor.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/thresholds.hpp"
#include "order/estimate.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

bool is_noise(const Sample& sample) { return sample.error <= sample.rounding; }

// Whether round-off accounts for every level after the first `kept`.
bool excuses_rest(std::span<const Sample> samples, std::size_t kept, const OrderClaim& claim) {
  const bool any_speed = claim.at_least || !claim.order;
  for (std::size_t i = kept; i < samples.size(); ++i) {
    const Sample& sample = samples[i];
    if (sample.departure > Departure::faint) return false;
    double expected = 0;
    if (kept > 0) {
      const Sample& last = samples[kept - 1];
      const double order = kept > 1 ? pair_order(samples[kept - 2], last) : claim.order.value_or(1);
      expected = last.error * std::pow(sample.spacing / last.spacing, std::max(order, 0.0));
    }
    const bool fell_to_it =
        sample.error <= sample.round_off &&
        (expected <= threshold::sudden_fall * sample.round_off || (any_speed && sample.error > 0));
    const bool disturbed = sample.round_off >= threshold::felt_round_off * sample.error &&
                           std::abs(sample.error - expected) <= sample.round_off;
    if (!fell_to_it && !disturbed) return false;
  }
  return true;
}

// Round-off is erratic or grows, so it cannot give three levels that fall at one steady order.
bool has_another_order(std::span<const Sample> samples, const OrderClaim& claim) {
  const std::size_t last = samples.size() - 1;
  if (last < 2 || !claim.order) return false;
  const double order = pair_order(samples[last - 1], samples[last]);
  const double before = pair_order(samples[last - 2], samples[last - 1]);
  return order > 2 * threshold::least_order && std::abs(order - before) <= claim.tolerance() &&
         std::min(std::abs(order - *claim.order), std::abs(before - *claim.order)) >
             claim.tolerance();
}

}  // namespace

// A bare table is taken to come from a solution of size 1 in double precision, after a number of
// steps in proportion to n. Errors that turn and rise are allowed the conditioning of u_xx, n^2.
std::vector<Sample> with_round_off(std::span<const Sample> samples, double floor) {
  constexpr double eps = std::numeric_limits<double>::epsilon();
  constexpr double long_run = 2e4;  // roundings that any table is allowed
  constexpr double steps_per_interval = 16;
  constexpr double most_intervals = 1e6;
  std::vector<Sample> filled(samples.begin(), samples.end());
  double least = std::numeric_limits<double>::infinity();
  for (const Sample& sample : samples) least = std::min(least, sample.error);
  for (Sample& sample : filled) {
    if (std::isnan(sample.round_off)) {
      const double n = sample.n > 0 ? static_cast<double>(sample.n)
                                    : std::min(1 / sample.spacing, most_intervals);
      const bool rises = samples.back().error > 1.5 * least;
      sample.round_off = eps * std::max({long_run, steps_per_interval * n, rises ? n * n : 0});
      // A first error that is itself tiny may belong to a tiny solution.
      sample.rounding = samples.front().error > 16 * eps
                            ? 4 * eps * std::min(1.0, 1e3 * samples.front().error)
                            : 16 * eps;
    }
    if (floor > sample.rounding) sample.departure = Departure::noise;
    sample.rounding = std::max(sample.rounding, floor);
    sample.round_off = std::max(sample.round_off, sample.rounding);
  }
  return filled;
}

// The bound on round-off is a worst case, so a level under it is kept for as long as it behaves.
std::size_t levels_above_round_off(std::span<const Sample> samples, const OrderClaim& claim) {
  const std::size_t fewest = claim.differences ? 2 : 3;
  std::size_t clear = samples.size();
  for (std::size_t kept = samples.size() + 1; kept-- > 0;) {
    const auto head = samples.first(kept);
    if (kept > 0 && is_noise(head.back())) continue;
    if (!excuses_rest(samples, kept, claim)) continue;
    clear = kept;
    const bool unaided = kept >= 3 || (kept > 0 && head.back().error > head.back().round_off);
    if (kept < fewest || !unaided || std::any_of(head.begin(), head.end(), is_noise)) continue;
    if (verdict_of(estimate_order(head, claim), claim) == Verdict::pass) return kept;
    if (has_another_order(head, claim)) return kept;
  }
  return clear;
}

}  // namespace fdverify
