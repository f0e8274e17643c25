#include "order/quantity.hpp"

#include <algorithm>
#include <cmath>

#include "order/fit.hpp"
#include "order/floor.hpp"
#include "order/gci.hpp"
#include "order/quantity_rules.hpp"

namespace fdverify {
namespace {

// A format may leave off trailing zeros, so a short number is taken to have as many digits, or as
// many decimals, as the longest.
std::vector<double> format_roundings(std::span<const QuantityLevel> levels) {
  const auto leading = [](double value) {
    return value == 0 ? 0 : std::pow(10.0, std::floor(std::log10(std::abs(value))));
  };
  double absolute = HUGE_VAL;
  double relative = 1;
  for (const QuantityLevel& level : levels) {
    if (!std::isfinite(level.value) || level.value == 0) continue;
    absolute = std::min(absolute, level.rounding);
    relative = std::min(relative, level.rounding / leading(level.value));
  }
  std::vector<double> roundings(levels.size());
  std::ranges::transform(levels, roundings.begin(), [&](const QuantityLevel& level) {
    return std::min(level.rounding, std::max(absolute, relative * leading(level.value)));
  });
  return roundings;
}

// The solver's arithmetic is allowed what that of a bare table is, on the quantity's own scale.
void add_round_off(std::vector<Sample>& samples, double size) {
  std::vector<Sample> scaled = samples;
  for (Sample& sample : scaled) sample.error /= size;
  scaled = with_round_off(scaled, 0);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double printed = samples[i].rounding;
    samples[i].rounding = printed + size * scaled[i].rounding;
    samples[i].round_off = 2 * printed + size * scaled[i].round_off;
  }
}

std::vector<Sample> quantity_samples(std::span<const QuantityLevel> levels,
                                     std::optional<double> exact) {
  const std::vector<double> roundings = format_roundings(levels);
  std::vector<Sample> samples;
  for (std::size_t i = 0; i + (exact ? 0 : 1) < levels.size(); ++i) {
    samples.push_back({.spacing = levels[i].spacing,
                       .error = std::abs(levels[i].value - (exact ? *exact : levels[i + 1].value)),
                       .n = levels[i].n,
                       .rounding = roundings[i] + (exact ? 0 : roundings[i + 1]),
                       .shortened = levels[i].shortened});
  }
  if (samples.empty()) return samples;
  // A code's own error norm has no size of its own, and is taken to be of a solution of size 1.
  const double size = std::abs(exact.value_or(levels.back().value));
  add_round_off(samples, size > 0 && std::isfinite(size) ? size : 1);
  return samples;
}

// One pass of Richardson's table, at any ratios: each pair's limit, if its error is a multiple of
// `term`.
std::vector<double> without_term(std::span<const double> values, std::span<const double> term) {
  std::vector<double> limits;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double fall = term[i] / term[i - 1];
    limits.push_back((values[i] - fall * values[i - 1]) / (1 - fall));
  }
  return limits;
}

void add_remainders(std::span<const QuantityLevel> levels, std::span<const Sample> samples,
                    double order, QuantityEvidence& evidence) {
  const std::size_t count = levels.size();
  std::vector<double> errors(count);
  std::vector<double> noise(count);  // alternates, which is the worst for an extrapolation
  std::vector<double> leading(count);
  std::vector<double> next(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double h = levels[i].spacing / levels[0].spacing;
    errors[i] = levels[i].value - *evidence.exact;
    noise[i] = (i % 2 == 0 ? 1 : -1) * std::max(evidence.claim.floor, samples[i].round_off);
    leading[i] = std::pow(h, order);
    next[i] = h * leading[i];
  }
  const auto remainders_without = [&](std::span<const double> term) {
    errors = without_term(errors, term);
    noise = without_term(noise, term);
    std::vector<double> felt = errors;
    for (std::size_t i = 0; i < felt.size(); ++i) {
      const double least = threshold::least_share * samples.back().error;
      if (!(std::abs(felt[i]) > std::max(std::abs(noise[i]), least))) felt[i] = 0;
    }
    return felt;
  };
  const std::vector<double> rest = evidence.remainders = remainders_without(leading);
  evidence.second_remainders = remainders_without(without_term(next, leading));
  if (count < 3) return;
  evidence.remainder_order =
      pair_order({levels[count - 2].spacing, rest[count - 3] / rest[count - 2]},
                 {levels[count - 1].spacing, 1});
}

// From the three finest levels whose changes stand clear of round-off.
void add_index(std::span<const QuantityLevel> levels, const Judgement& judgement,
               QuantityResult& result) {
  std::size_t end = judgement.levels.size();
  while (end > 0 && !judgement.levels[end - 1].used) --end;
  if (end < 2 || !std::isfinite(judgement.order)) return;
  std::vector<SeriesPoint> points;
  for (const QuantityLevel& level : levels.subspan(end - 2, 3))
    points.push_back({.spacing = level.spacing, .n = level.n, .value = level.value});
  const GridConvergence found = grid_convergence(points, result.expected_order);
  result.extrapolated = found.extrapolated;
  result.uncertainty = found.uncertainty;
  result.gci = found.index;
}

}  // namespace

JudgedQuantity judge_quantity(std::span<const QuantityLevel> levels,
                              const QuantityExpectation& expected,
                              std::optional<CauseKind> blamed) {
  const std::optional<double>& exact = expected.exact;
  QuantityResult result{.name = expected.name, .expected_order = expected.order, .exact = exact};
  for (const QuantityLevel& level : levels) result.values.push_back(level.value);
  std::vector<Sample> samples = quantity_samples(levels, exact);
  for (const Sample& sample : samples) {
    result.errors.push_back(sample.error);
    result.round_off.push_back(std::max(sample.round_off, expected.floor));
  }
  if (!exact && samples.size() > 1) even_out(samples, levels.back().spacing);

  const OrderClaim claim{.order = expected.order,
                         .at_least = expected.at_least,
                         .stated_tolerance = expected.tolerance,
                         .floor = expected.floor,
                         .norm = "observed",
                         .differences = !exact};
  Judgement judgement = judge_order(samples, claim);
  QuantityEvidence evidence{claim, judgement, exact, result.values, blamed};
  // Where any higher order may pass, the term to extrapolate away is the one that shows.
  const double order = claim.order && !claim.at_least
                           ? *claim.order
                           : std::fmax(claim.order.value_or(1), std::round(judgement.order));
  if (exact && claim.order) add_remainders(levels, samples, order, evidence);
  static_cast<Assessment&>(judgement) = combine(quantity_rules(), evidence, judgement);
  judgement.finer_would_help =
      judgement.verdict == Verdict::inconclusive &&
      (judgement.finer_would_help || evidence.table.verdict != Verdict::inconclusive);

  result.verdict = judgement.verdict;
  result.order = judgement.order;
  for (const JudgedLevel& level : judgement.levels) result.orders.push_back(level.order);
  if (!exact) add_index(levels, judgement, result);
  return {std::move(judgement), std::move(result)};
}

}  // namespace fdverify
