// Runs that died, blew up, ended at another time or ignored the resolution.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"

namespace fdverify {
namespace {

bool is_lost(const RunFacts& run) { return !run.finished() || !std::isfinite(run.peak); }

// Initial data that are not finite are no instability, whatever the step.
bool lost_at_start(const RunEvidence& evidence, const RunFacts& run) {
  return !run.finished() && evidence.time && run.t == evidence.time->lo;
}

// Being large is not enough, since a wrong source does that too. An unstable solution is also
// rough, or its size depends on the level.
bool has_grown(const RunEvidence& evidence, const RunFacts& run) {
  using namespace threshold;
  const double size = run.true_size;
  if (lost_at_start(evidence, run)) return false;
  if (run.status == RunStatus::blew_up) return !std::isnan(run.peak);
  if (!evidence.time || !(run.peak > overshoot * size) || std::isinf(run.peak)) return false;
  double least = run.peak;
  for (const RunFacts& other : evidence.runs) least = std::min(least, other.peak);
  if (run.peak > overwhelming * std::max(size, least)) return true;
  if (size == 0) return false;
  const double alone = evidence.has_exact ? overwhelming : vast_growth;
  return (evidence.runs.size() == 1 && run.peak > alone * size) ||
         (run.last_peak > overshoot * size && run.site->wavelength < short_wave);
}

bool ends_off_time(const RunEvidence& evidence, const RunFacts& run) {
  const auto& time = evidence.time;
  return time && !(std::abs(run.t - time->hi) <=
                   threshold::same_time * std::max(time->length(), std::abs(time->hi)));
}

template <class Test>
const RunFacts* first_run(const RunEvidence& evidence, Test test) {
  const auto found = std::ranges::find_if(evidence.runs, test);
  return found == evidence.runs.end() ? nullptr : &*found;
}

Explanation non_finite_cause(const RunFacts& run) {
  if (run.non_finite == 0) {
    return {CauseKind::non_finite,
            fmt::format("At {} a frame before the last holds NaN or infinity.", run.level)};
  }
  return {
      CauseKind::non_finite,
      fmt::format(
          "At {}, {} of {} values are NaN or infinite, the first at {}. Look for 0/0, a root or "
          "logarithm of a negative number, or a value that is never set.",
          run.level, run.non_finite, run.values, run.first_non_finite)};
}

// An overflow leaves no trace of how it came about, but an instability needs many long steps to get
// there. It spares a gentler run; a 0/0 does not. The text is what shows it.
std::optional<std::string> sign_of_overflow(const RunEvidence& evidence, const RunFacts& run) {
  if (!evidence.time || lost_at_start(evidence, run)) return std::nullopt;
  if (run.site->bound) return "";
  if (static_cast<double>(run.non_finite) <=
      threshold::widespread * static_cast<double>(run.values)) {
    if (run.largest_finite > threshold::near_overflow * run.true_size) return "";
  } else if (const auto& trial = *run.finite_trial) {
    return fmt::format(" A run with {} stays finite.", *trial);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Finding> rule::dead_run(const RunEvidence& evidence) {
  for (const RunStatus status : {RunStatus::crashed, RunStatus::timed_out}) {
    const bool crashed = status == RunStatus::crashed;
    if (const auto* run = first_run(evidence, [&](const auto& r) { return r.status == status; })) {
      return Finding{
          Verdict::fail,
          fmt::format("the solver {} at {}", crashed ? "crashed" : "timed out", run->level),
          {{crashed ? CauseKind::crash : CauseKind::timeout, run->message}}};
    }
  }
  return std::nullopt;
}

// A grid that is too coarse may run wild and still be left behind by refinement.
std::optional<Finding> rule::blow_up(const RunEvidence& evidence) {
  const auto grown = [&](const RunFacts& run) { return has_grown(evidence, run); };
  const RunFacts* run = first_run(evidence, grown);
  if (run == nullptr ||
      !(evidence.every_level_counts || std::ranges::any_of(evidence.runs, is_lost) ||
        grown(evidence.runs.back()))) {
    return std::nullopt;
  }
  const std::string what =
      run->finished() ? fmt::format("the solution reached {:.3g}", run->peak) : run->message;
  return Finding{
      Verdict::fail,
      fmt::format("{} with {}", what, run->level),
      {unstable_cause(*run->site, fmt::format("The {} of size {:.3g}.",
                                              evidence.has_exact ? "exact solution is" : "data are",
                                              run->true_size))},
      fmt::format("peak {:.3g}, true size {:.3g}, wavelength {:.1f} cells", run->peak,
                  run->true_size, run->site->wavelength)};
}

std::optional<Finding> rule::non_finite_values(const RunEvidence& evidence) {
  const RunFacts* run = first_run(evidence, is_lost);
  if (run == nullptr) return std::nullopt;
  const bool silent = run->finished() || run->message.empty();
  Finding finding{
      .message = fmt::format("{} with {}", silent ? "the solution is not finite" : run->message,
                             run->level),
      .evidence = fmt::format("{} of {} values, the largest finite one {:.3g}", run->non_finite,
                              run->values, run->largest_finite)};
  if (const auto sign = sign_of_overflow(evidence, *run)) {
    finding.causes.push_back(unstable_cause(
        {.bound = run->site->bound, .has_space = run->site->has_space},
        (run->finished() ? "The values have overflowed." : "The run has diverged.") + *sign));
  }
  // A solver that stops itself has said what went wrong.
  if (run->finished() || finding.causes.empty()) finding.causes.push_back(non_finite_cause(*run));
  return finding;
}

std::optional<Finding> rule::reported_time(const RunEvidence& evidence) {
  const auto* run = first_run(evidence, [&](const auto& r) { return ends_off_time(evidence, r); });
  if (run == nullptr) return std::nullopt;
  const double end = evidence.time->hi;
  return Finding{
      Verdict::fail,
      fmt::format("the solution with {} is for t = {:.9g}, not {:.9g}", run->level, run->t, end),
      {{CauseKind::final_time,
        fmt::format("The solver ends {:.3g} {}, where dt is {:.3g}. Look at the "
                    "bounds of the time loop, and count steps rather than summing dt.",
                    std::abs(run->t - end), run->t < end ? "early" : "late", run->dt)}}};
}

std::optional<Finding> rule::changing_domain(const RunEvidence& evidence) {
  for (std::size_t i = 1; i < evidence.runs.size(); ++i) {
    const RunFacts& fine = evidence.runs[i];
    if (!*fine.other_domain) continue;
    return Finding{Verdict::fail,
                   fmt::format("the meshes for {} and {} cover different domains",
                               evidence.runs[i - 1].level, fine.level),
                   {{CauseKind::crash, **fine.other_domain +
                                           " Look for output that was cut short, or that lacks a "
                                           "rank's share."}}};
  }
  return std::nullopt;
}

std::optional<Finding> rule::repeated_solution(const RunEvidence& evidence) {
  for (std::size_t i = 1; i < evidence.runs.size(); ++i) {
    const RunFacts& fine = evidence.runs[i];
    if (!*fine.repeats) continue;
    return Finding{
        Verdict::fail,
        fmt::format("the solver gives the same solution for {} and {}", evidence.runs[i - 1].level,
                    fine.level),
        {{CauseKind::not_refined,
          fmt::format("Both runs return the same {} points, and {} makes no difference to the "
                      "values. Check that it reaches the solver and is used.",
                      fine.points, evidence.refines_dt_alone ? "dt" : "n")}}};
  }
  return std::nullopt;
}

std::optional<Finding> rule::wild_coarse_level(const RunEvidence& evidence) {
  const auto* run = first_run(evidence, [&](const auto& r) { return has_grown(evidence, r); });
  if (run == nullptr) return std::nullopt;
  return Finding{Verdict::pass,
                 fmt::format("the solution reached {:.3g} with {}, but not on the finest level",
                             run->peak, run->level),
                 {unstable_cause(*run->site, "A coarse level runs wild.")}};
}

BrokenLevels broken_levels(const RunEvidence& evidence, CauseKind found) {
  const auto note_on = [&](const RunFacts& run) {
    switch (found) {
      case CauseKind::crash:
        return run.status == RunStatus::crashed ? "crashed" : "";
      case CauseKind::timeout:
        return run.status == RunStatus::timed_out ? "timed out" : "";
      case CauseKind::final_time:
        return ends_off_time(evidence, run) ? "wrong time" : "";
      case CauseKind::not_refined:
        return run.same_points ? "not refined" : "";
      default:
        return has_grown(evidence, run) ? "unstable" : is_lost(run) ? "non-finite" : "";
    }
  };
  BrokenLevels broken{std::vector<std::string>(evidence.runs.size())};
  for (std::size_t i = evidence.runs.size(); i-- > 0;) {
    broken.notes[i] = note_on(evidence.runs[i]);
    if (!broken.notes[i].empty()) broken.clearest = i;
  }
  return broken;
}

}  // namespace fdverify
