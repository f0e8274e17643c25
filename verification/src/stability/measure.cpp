#include "stability/measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/number.hpp"

namespace fdverify {
namespace {

using analysis::RangeKind;

/// Runs are lengthened at most this often.
constexpr int most_rounds = 6;
/// A survey doubles the number from here. It is no round number, at which schemes are often exact.
constexpr double survey_start = 0.069;

/// Counts a crash as instability, since that is how many programs meet an overflow, but remembers
/// it.
class TrialLog {
 public:
  explicit TrialLog(Trials& trials) : trials_(trials) {}

  [[nodiscard]] Trials& trials() const { return trials_; }
  [[nodiscard]] const std::optional<Trial>& failure() const { return failure_; }
  [[nodiscard]] bool timed_out() const {
    return failure_ && failure_->outcome == TrialOutcome::timed_out;
  }

  /// Nothing if the run was too large or too slow to say.
  std::optional<Trial> run(double number, TrialSize size) {
    if (timed_out()) return {};
    Trial trial = trials_.run(number, size);
    if (trial.outcome <= TrialOutcome::timed_out) failure_ = trial;
    if (trial.outcome == TrialOutcome::too_large || timed_out()) return {};
    return trial;
  }

 private:
  Trials& trials_;
  std::optional<Trial> failure_;
};

bool is_bounded(const Trial& trial) { return trial.outcome == TrialOutcome::bounded; }

/// Where runs of one size turn unstable: above the stable numbers for direction 1, below for -1.
/// The search starts at the guess and strides outward, ever faster, until it has a bracket.
std::optional<Trial> threshold(TrialLog& log, TrialSize size, double guess, double stride,
                               int direction, double width) {
  constexpr double furthest = 300;  // as a factor from the guess
  std::optional<Trial> stable;
  std::optional<Trial> unstable;
  double inside = 0;
  double outside = 0;
  // A threshold far from the guess is still on the move, and needs no more than a hundredth of
  // that.
  const auto found = [&] {
    if (!stable || !unstable) return false;
    const bool next_in_steps = stable->size.steps + 1 == unstable->size.steps ||
                               unstable->size.steps + 1 == stable->size.steps;
    return next_in_steps || std::abs(std::log(inside / outside)) <=
                                std::max(width, std::abs(std::log(inside / guess)) / 100);
  };
  for (double number = guess; !found();) {
    if (std::abs(std::log(number / guess)) > std::log(furthest)) return {};
    const std::optional<Trial> trial = log.run(number, size);
    if (!trial) return {};
    (is_bounded(*trial) ? stable : unstable) = trial;
    (is_bounded(*trial) ? inside : outside) = number;
    number = stable && unstable ? std::sqrt(inside * outside)
                                : number * std::exp((stable ? direction : -direction) * stride);
    stride = std::min(2 * stride, 1.0);
  }
  stable->number = std::sqrt(stable->number * unstable->number);
  return stable;
}

struct EdgeSearch {
  std::optional<MeasuredEdge> edge{};
  std::vector<Trial> thresholds{};
  bool vanishes = false;
};

/// The thresholds of ever longer runs close in on a true limit geometrically. Those of a weakly
/// unstable scheme fall by the same factor each time, toward zero. An edge far from the expected
/// one, if there is any, is not worth long runs.
EdgeSearch search_edge(TrialLog& log, double guess, int direction, double expected,
                       double tolerance) {
  constexpr double slowest_convergence = 0.72;  // as the ratio of one move to the one before
  constexpr double large_move = 0.05;
  constexpr std::size_t costly_run = 10'000'000;  // n times steps
  const double nominal = 1 / log.trials().lengthening();
  EdgeSearch search;
  TrialSize size = log.trials().first_size(guess);
  double move = 0;
  for (int round = 0; round < most_rounds; ++round, size = log.trials().longer(size)) {
    const double width = std::max(tolerance / 8, std::abs(move) / 100);
    const double stride = round == 0 ? 0.35 : std::max(tolerance, std::abs(move) / 4);
    const std::optional<Trial> found = threshold(log, size, guess, stride, direction, width);
    if (!found) break;
    search.thresholds.push_back(*found);
    guess = found->number;
    const double estimate = search.edge ? search.edge->number : 0;
    search.edge = {found->number, 1, found->size};
    if (round == 0) continue;

    const double before = move;
    move = std::log(found->number / search.thresholds[search.thresholds.size() - 2].number);
    const double seen = round > 1 && before != 0 ? move / before : nominal;
    const auto remaining = [&](double ratio) { return move * ratio / (1 - ratio); };
    const double ratio = std::clamp(seen, 0.0, slowest_convergence);
    // The estimate is as good as it agrees with the usual rate, or with the estimate before it.
    // Where the two rates agree, the usual one is free of the thresholds' scatter.
    double doubt = std::abs(round == 1 ? move : remaining(ratio) - remaining(nominal));
    search.edge->number *= std::exp(remaining(doubt <= tolerance / 2 ? nominal : ratio));
    if (round > 2) doubt = std::min(doubt, std::abs(std::log(search.edge->number / estimate)));
    search.edge->uncertainty = width + doubt;
    search.vanishes = direction > 0 && seen > slowest_convergence && -move > large_move;
    const bool refuted =
        expected > 0 && search.edge->uncertainty < large_move &&
        std::abs(std::log(search.edge->number / expected)) > tolerance + 3 * large_move;
    const bool gone =
        search.vanishes && (round >= 3 || found->size.n * found->size.steps > costly_run);
    if (refuted || gone || search.edge->uncertainty <= tolerance / 2) break;
    guess *= std::exp(move * std::clamp(seen, 0.0, 1.0));
  }
  return search;
}

/// Trials at doubling numbers, up to the first that is unstable after a stable one.
std::vector<Trial> survey(TrialLog& log, double from, double to, int lengthenings) {
  std::vector<Trial> trials;
  for (double number = from; number <= to; number *= 2) {
    TrialSize size = log.trials().survey_size(number);
    for (int k = 0; k < lengthenings; ++k) size = log.trials().longer(size);
    const std::optional<Trial> trial = log.run(number, size);
    if (!trial) continue;
    trials.push_back(*trial);
    if (trials.size() > 1 && !is_bounded(*trial) && is_bounded(trials[trials.size() - 2])) break;
  }
  return trials;
}

std::string falling_text(const std::vector<Trial>& thresholds) {
  std::string text = "the threshold keeps falling as runs lengthen:";
  for (const Trial& trial : thresholds) {
    text += fmt::format("{} {:.3g} in {} steps", text.ends_with(':') ? "" : ",", trial.number,
                        trial.size.steps);
  }
  return text;
}

MeasuredLimit all_bounded(Trials& trials, const std::vector<Trial>& tried) {
  constexpr double least_reach = 8;  // past the limit of any explicit scheme in common use
  const Trial& last = tried.back();
  if (last.number < least_reach) {
    return {.evidence = fmt::format("runs stay bounded up to {:.3g}, but larger numbers leave too "
                                    "few steps to tell; lengthen problem.t",
                                    last.number)};
  }
  if (!trials.follows_dt()) {
    return {.evidence = "the solver gives the same solution whatever time step it is asked for"};
  }
  return {.kind = RangeKind::always,
          .evidence = fmt::format("runs stay bounded from {:.3g} to {:.3g}, there for {} steps",
                                  tried.front().number, last.number, last.size.steps)};
}

MeasuredLimit measure_with(TrialLog& log, const analysis::Ranges& expected, double tolerance) {
  const analysis::StepRange range = expected.empty() ? analysis::StepRange{} : expected[0];
  const bool has_top = range.highest != analysis::unbounded;
  const double from =
      range.lowest > 0 ? range.lowest * 0.55 : std::min(survey_start, range.highest * 0.27);
  const double to =
      std::max({log.trials().reach(), 4 * range.lowest, has_top ? 4 * range.highest : 0});
  std::vector<Trial> tried = survey(log, from, to, 0);
  if (!tried.empty() && std::all_of(tried.begin(), tried.end(), is_bounded)) {
    if (auto again = survey(log, from, to, 1); !again.empty()) tried = std::move(again);
  }
  if (tried.empty()) return {.evidence = "every run would be too large or have too few steps"};
  if (std::all_of(tried.begin(), tried.end(), is_bounded)) return all_bounded(log.trials(), tried);

  const auto first_bounded = std::find_if(tried.begin(), tried.end(), is_bounded);
  MeasuredLimit limit{.kind = RangeKind::conditional};
  if (first_bounded != tried.end() && first_bounded != tried.begin()) {
    limit.lowest = search_edge(log, first_bounded->number, -1, range.lowest, tolerance).edge;
    if (!limit.lowest) return {.evidence = "the runs do not settle on a lower limit"};
    if (is_bounded(tried.back())) return limit;
  }
  const bool none = first_bounded == tried.end();
  const EdgeSearch top = search_edge(log, none ? from : tried.back().number / 1.4, 1,
                                     expected.empty() ? 0 : range.highest, tolerance);
  if (top.vanishes) return {.kind = RangeKind::never, .evidence = falling_text(top.thresholds)};
  if (none && !top.edge) {
    return {
        .kind = RangeKind::never,
        .evidence = fmt::format("runs blow up at every number tried, from below {:.3g} to {:.3g}",
                                tried.front().number, tried.back().number)};
  }
  if (!top.edge) return {.evidence = "the runs do not settle on a limit"};
  limit.highest = top.edge;
  return limit;
}

std::optional<bool> edge_agrees(const std::optional<MeasuredEdge>& edge, double expected,
                                double tolerance) {
  const bool wanted = expected > 0 && expected != analysis::unbounded;
  if (!edge || !wanted) return edge.has_value() == wanted;
  const double gap = std::abs(edge->number / expected - 1);
  if (edge->uncertainty <= tolerance / 2) return gap <= tolerance;
  if (gap + edge->uncertainty <= tolerance) return true;
  if (gap > tolerance + 2 * edge->uncertainty) return false;
  return {};
}

}  // namespace

MeasuredLimit measure_limit(Trials& trials, const analysis::Ranges& expected, double tolerance) {
  TrialLog log(trials);
  MeasuredLimit limit = measure_with(log, expected, tolerance);
  if (!log.failure()) return limit;
  limit.crashes = !log.timed_out();
  if (limit.crashes && limit.kind == RangeKind::conditional) return limit;
  const Trial& trial = *log.failure();
  return {.evidence = fmt::format("the solver {} at n = {} with {} steps: {}",
                                  limit.crashes ? "crashed" : "timed out", trial.size.n,
                                  trial.size.steps, trial.message),
          .crashes = limit.crashes};
}

analysis::Ranges measured_ranges(const MeasuredLimit& limit) {
  if (limit.kind == RangeKind::never) return {};
  analysis::StepRange range;
  if (limit.lowest) range.lowest = analysis::to_digits(limit.lowest->number, 4);
  if (limit.highest) range.highest = analysis::to_digits(limit.highest->number, 4);
  return {range};
}

std::optional<bool> agrees(const MeasuredLimit& limit, const analysis::Ranges& expected,
                           double tolerance) {
  if (!limit.kind) return {};
  if (limit.kind != RangeKind::conditional) return limit.kind == analysis::kind_of(expected);
  if (expected.empty()) {
    // A threshold that has not settled may yet fall to zero.
    const bool settled = !limit.highest || limit.highest->uncertainty <= tolerance / 2;
    return settled ? std::optional(false) : std::nullopt;
  }
  const std::optional<bool> low = edge_agrees(limit.lowest, expected[0].lowest, tolerance);
  const std::optional<bool> high = edge_agrees(limit.highest, expected[0].highest, tolerance);
  if (low == false || high == false) return false;
  return low && high ? std::optional(true) : std::nullopt;
}

}  // namespace fdverify
