#include "order/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "order/fit.hpp"
#include "order/floor.hpp"
#include "order/trend.hpp"

namespace fdverify {
namespace {

std::string level_name(const Sample& sample) {
  return sample.n > 0 ? fmt::format("n = {}", sample.n)
                      : fmt::format("spacing {:.3g}", sample.spacing);
}

std::string expectation_text(const OrderClaim& claim) {
  if (!claim.order) return "";
  return claim.at_least ? fmt::format(", expected at least {:g}", *claim.order)
                        : fmt::format(", expected {:g} ± {:g}", *claim.order, claim.tolerance);
}

std::string orders_text(std::span<const Sample> samples) {
  constexpr std::size_t most_shown = 5;
  std::string text;
  for (std::size_t i = samples.size() - std::min(samples.size() - 1, most_shown);
       i < samples.size(); ++i) {
    text += fmt::format("{}{:.2f}", text.empty() ? "" : ", ",
                        as_shown(pair_order(samples[i - 1], samples[i])));
  }
  return text;
}

void leave_out(Judgement& judgement, std::size_t from, std::size_t to, const std::string& note) {
  for (std::size_t i = from; i < to; ++i) {
    judgement.levels[i].used = false;
    judgement.levels[i].note = note;
  }
}

void conclude(Judgement& judgement, Verdict verdict, std::string message, Cause cause) {
  judgement.verdict = verdict;
  judgement.message = std::move(message);
  judgement.causes.insert(judgement.causes.begin(), std::move(cause));
}

// Tables from which no order can be taken at all.
bool rejects(std::span<const Sample> samples, Judgement& judgement) {
  for (std::size_t i = samples.size(); i-- > 0;) {
    if (std::isfinite(samples[i].error) && samples[i].error >= 0) continue;
    leave_out(judgement, i, i + 1, "non-finite");
    judgement.causes.clear();
    conclude(judgement, Verdict::fail,
             fmt::format("the error at {} is {}", level_name(samples[i]), samples[i].error),
             {"non-finite",
              "No order can be taken from such an error. Look for a blow-up, a "
              "division by zero or a value that was never set."});
  }
  if (!judgement.causes.empty()) return true;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i].spacing > 0 && samples[i].spacing < samples[i - 1].spacing) continue;
    conclude(judgement, Verdict::fail, "the spacing does not fall from each level to the next",
             {"not-refined", fmt::format("Level {} has spacing {:g}, after {:g}.", i + 1,
                                         samples[i].spacing, samples[i - 1].spacing)});
    return true;
  }
  return false;
}

Cause round_off_cause(const Sample& first_left_out, const OrderClaim& claim) {
  if (first_left_out.round_off <= claim.floor) {
    return {"round-off", fmt::format("From {} the errors meet the declared floor of {:.2g}.",
                                     level_name(first_left_out), claim.floor)};
  }
  return {"round-off",
          fmt::format("From {} the errors leave their trend by no more than round-off accounts for "
                      "(error {:.2g}, round-off up to {:.2g}), so those levels are left out.",
                      level_name(first_left_out), first_left_out.error, first_left_out.round_off)};
}

void too_few(std::span<const Sample> samples, std::size_t usable, const OrderClaim& claim,
             Judgement& judgement) {
  const std::size_t levels = usable + (claim.differences && usable > 0 ? 1 : 0);
  judgement.verdict = Verdict::inconclusive;
  judgement.message =
      fmt::format("an order takes three usable levels, and there {}", levels == 2   ? "are two"
                                                                      : levels == 1 ? "is one"
                                                                                    : "are none");
  if (!judgement.causes.empty()) {
    judgement.causes.front().message +=
        " Start from coarser levels, take a less smooth solution, or deliver more digits.";
    return;
  }
  judgement.finer_would_help = samples.empty() || samples.back().error > 0;
  judgement.causes.push_back({"pre-asymptotic", "Too few levels can be used. Add finer ones."});
}

void explain(Trend trend, std::span<const Sample> used, const OrderClaim& claim,
             Judgement& judgement) {
  const std::string orders = orders_text(used);
  const Sample& finest = used.back();
  const Sample& before = used[used.size() - 2];
  const auto because = [&](const char* cause, std::string message) {
    judgement.causes.insert(judgement.causes.begin(), {cause, std::move(message)});
  };
  const auto not_yet = [&](const char* what) {
    because("pre-asymptotic",
            fmt::format("The orders are {}: {}. Add finer levels.", orders, what));
  };
  switch (trend) {
    case Trend::agrees:
    case Trend::low:
      break;
    case Trend::agrees_in_dt:
      judgement.message += "; it agrees once dt's rounding to whole steps is allowed for";
      break;
    case Trend::agrees_in_fit:
      judgement.message += fmt::format("; pairs scatter at the jump, and the fit gives {:.2f}",
                                       judgement.fitted_order);
      break;
    case Trend::unconfirmed:
      not_yet("only the finest pair agrees, which can be chance");
      break;
    case Trend::leaving:
      not_yet("they are moving away, as they do when an error of lower order begins to show");
      break;
    case Trend::approaching:
      not_yet("they are still moving toward the expected one");
      break;
    case Trend::erratic:
      not_yet("they have not settled");
      break;
    case Trend::high:
      because("too-high",
              fmt::format("The orders are {}. Either the method is better than claimed, or its "
                          "leading error vanishes for this solution, grid or step and goes "
                          "untested. Try a less special one, or expect a least order.",
                          orders));
      break;
    case Trend::plateau:
      if (std::abs(finest.error - before.error) <= 1e-12 * finest.error &&
          std::abs(finest.error - used.front().error) <= 1e-12 * finest.error) {
        because("not-refined", fmt::format("The error is {:.6g} on every level. Check that the "
                                           "resolution reaches the solver.",
                                           finest.error));
      } else {
        because("inconsistent",
                fmt::format("The error stops falling at {:.3g}, and round-off accounts for no more "
                            "than {:.2g}. Look for a wrong coefficient or term, a loose iteration "
                            "tolerance, or a spacing that was not refined.",
                            finest.error, finest.round_off));
      }
      break;
    case Trend::growing:
      because("unstable",
              fmt::format("The error grows with refinement, from {:.3g} at {} to {:.3g} "
                          "at {}. Look at the time step.",
                          before.error, level_name(before), finest.error, level_name(finest)));
      break;
  }
  judgement.finer_would_help =
      verdict_of(trend) == Verdict::inconclusive && finest.error > claim.floor;
}

// The first level of the asymptotic range, which keeps at least three.
std::size_t first_asymptotic(std::span<const Sample> samples, double tolerance) {
  const std::size_t last = samples.size() - 1;
  const double order = pair_order(samples[last - 1], samples[last]);
  std::size_t first = last - std::min<std::size_t>(last, 2);
  while (first > 0 && std::abs(pair_order(samples[first - 1], samples[first]) - order) <=
                          asymptotic_band(order, tolerance) / 2) {
    --first;
  }
  return first;
}

// Errors that are all within the bound on round-off may still be those of a ladder that starts too
// fine. If the solution is reproduced, they start at the rounding itself and do not fall.
bool is_reproduced(std::span<const Sample> samples) {
  constexpr double few_roundings = 16;
  constexpr double double_noise = 1e-9;
  const Sample& first = samples.front();
  if (first.error <= double_noise * (first.size > 0 ? first.size : 1)) return true;
  return first.error <= few_roundings * first.rounding && first.error <= 3 * samples.back().error;
}

// An error far above the solution, or none at all, is an accident of a coarse grid.
std::size_t first_meaningful(std::span<const Sample> samples) {
  constexpr double overwhelming = 10;
  const auto accident = [](const Sample& s) {
    return s.error <= s.rounding || (s.size > 0 && s.error > overwhelming * s.size);
  };
  std::size_t first = 0;
  while (first < samples.size() && accident(samples[first])) ++first;
  const bool rest_is_real =
      first < samples.size() && samples[first].error > samples[first].round_off;
  return rest_is_real ? first : 0;
}

}  // namespace

Judgement judge_order(std::span<const Sample> given, const OrderClaim& claim) {
  Judgement judgement;
  judgement.levels.resize(given.size());
  for (std::size_t i = 1; i < given.size(); ++i) {
    judgement.levels[i].order = pair_order(given[i - 1], given[i]);
  }
  if (rejects(given, judgement)) return judgement;

  const std::vector<Sample> all = with_round_off(given, claim.floor);
  const std::size_t begin = first_meaningful(all);
  leave_out(judgement, 0, begin, "pre-asymptotic");
  const auto meaningful = std::span(all).subspan(begin);
  const auto usable = meaningful.first(levels_above_round_off(meaningful, claim));
  const std::size_t end = begin + usable.size();
  if (end < all.size()) {
    leave_out(judgement, end, all.size(),
              all[end].round_off <= claim.floor ? "floor" : "round-off");
    judgement.causes.push_back(round_off_cause(all[end], claim));
  }
  if (end == 0 && !all.empty() && is_reproduced(all)) {
    judgement.causes.clear();
    conclude(judgement, Verdict::inconclusive, "the errors are at round-off on every level",
             {"exact",
              "The method reproduces this solution, which therefore tests nothing. Take "
              "one with more derivatives, such as a sine, or another time step."});
    return judgement;
  }
  if (std::any_of(usable.begin(), usable.end(), [](const Sample& s) { return s.error == 0; })) {
    conclude(judgement, Verdict::inconclusive, "the error is zero on some levels but not on all",
             {"exact",
              "No order can be taken from a zero error. Check that the solution is not "
              "being compared with itself."});
    return judgement;
  }
  if (usable.size() >= 2) judgement.order = judgement.levels[end - 1].order;
  if (usable.size() < (claim.differences ? 2 : 3)) {
    too_few(all, usable.size(), claim, judgement);
    return judgement;
  }

  const Trend trend = find_trend(usable, claim);
  const bool converges = trend < Trend::plateau && trend != Trend::agrees_in_fit;
  const std::size_t first = converges ? first_asymptotic(usable, claim.tolerance) : 0;
  if (verdict_of(trend) != Verdict::fail)
    leave_out(judgement, begin, begin + first, "pre-asymptotic");
  const FittedOrder fit = fit_order(usable.subspan(verdict_of(trend) != Verdict::fail ? first : 0));
  judgement.fitted_order = fit.order;
  judgement.fitted_order_low = fit.low;
  judgement.fitted_order_high = fit.high;
  judgement.verdict = verdict_of(trend);
  judgement.message = fmt::format("{} order {:.2f}{}", claim.norm, as_shown(judgement.order),
                                  expectation_text(claim));
  explain(trend, usable, claim, judgement);
  if (end < all.size()) judgement.finer_would_help = false;
  return judgement;
}

void record(const Judgement& judgement, CaseResult& result) {
  result.order = judgement.order;
  result.fitted_order = judgement.fitted_order;
  result.fitted_order_low = judgement.fitted_order_low;
  result.fitted_order_high = judgement.fitted_order_high;
  for (std::size_t i = 0; i < judgement.levels.size(); ++i) {
    result.levels[i].order = judgement.levels[i].order;
    result.levels[i].used = judgement.levels[i].used;
    result.levels[i].note = judgement.levels[i].note;
  }
  result.checks.push_back({"order", judgement.verdict, judgement.message});
  result.causes.insert(result.causes.end(), judgement.causes.begin(), judgement.causes.end());
}

}  // namespace fdverify
