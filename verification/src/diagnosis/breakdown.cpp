#include "diagnosis/breakdown.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/norms.hpp"
#include "stability/gate.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

// Instabilities grow fastest at two to four cells; resolved solutions have ten or more.
constexpr double short_wavelength = 8;

template <class Test>
std::optional<Breakdown> mark_runs(const Runs& runs, const char* note, Test test) {
  std::optional<Breakdown> broken;
  for (std::size_t i = runs.size(); i-- > 0;) {
    if (!test(*runs[i])) continue;
    if (!broken) broken = Breakdown{.notes = std::vector<std::string>(runs.size())};
    broken->level = i;
    broken->notes[i] = note;
  }
  return broken;
}

std::optional<Breakdown> find_death(const Case& study, const Runs& runs) {
  for (const RunStatus status : {RunStatus::crashed, RunStatus::timed_out}) {
    const bool crashed = status == RunStatus::crashed;
    const char* what = crashed ? "crashed" : "timed out";
    auto broken =
        mark_runs(runs, what, [&](const Run& run) { return run.summary.status == status; });
    if (!broken) continue;
    const Run& run = *runs[broken->level];
    broken->check = {"run", Verdict::fail,
                     fmt::format("the solver {} at {}", what, name_of(study, run))};
    broken->causes = {{crashed ? "crash" : "timeout", run.summary.message}};
    return broken;
  }
  return std::nullopt;
}

double true_size(const Case& study, const Runner& runner, const Run& run) {
  const auto& sizes = runner.scales().sizes;
  double size = *std::max_element(sizes.begin(), sizes.end());
  for (std::size_t k = 0; !study.exact.empty() && k < run.round_off.size(); ++k) {
    size = std::max(size, run.round_off[k].size);
  }
  return size;
}

std::span<const double> largest_unknown(const Run& run) {
  std::span<const double> largest;
  for (std::size_t k = 0; k * run.points.size() < run.values.size(); ++k) {
    if (!(max_abs(run.part(run.values, k)) <= max_abs(largest))) largest = run.part(run.values, k);
  }
  return largest;
}

// Initial data that are not finite are no instability, whatever the step.
bool lost_at_start(const Case& study, const Run& run) {
  return !run.finished() && study.problem.time && run.t == study.problem.time->lo;
}

// Being large is not enough, since a wrong source does that too. An unstable solution is also
// rough, or its size depends on the level.
bool has_grown(const Case& study, const Runner& runner, const Runs& runs, const Run& run) {
  constexpr double beyond_overshoot = 2;
  constexpr double far = 10;
  constexpr double vast = 1e12;  // more than any true solution grows
  if (lost_at_start(study, run)) return false;
  if (run.summary.status == RunStatus::blew_up)
    return std::isfinite(run.peak) || std::isinf(run.peak);
  const double size = true_size(study, runner, run);
  if (!study.problem.time || !(run.peak > beyond_overshoot * size)) return false;
  if (std::isinf(run.peak)) return false;
  double least = run.peak;
  for (const auto& other : runs) least = std::min(least, other->peak);
  if (run.peak > far * std::max(size, least)) return true;
  if (runs.size() == 1 && size > 0 && run.peak > (study.exact.empty() ? vast : far) * size)
    return true;
  return size > 0 && max_abs(run.values) > beyond_overshoot * size &&
         wavelength_in_cells(run.points, largest_unknown(run)) < short_wavelength;
}

std::size_t count_non_finite(const Run& run) {
  return static_cast<std::size_t>(std::count_if(
      run.values.begin(), run.values.end(), [](double value) { return !std::isfinite(value); }));
}

Cause non_finite_cause(const Case& study, const Run& run) {
  const auto first = std::find_if(run.values.begin(), run.values.end(),
                                  [](double v) { return !std::isfinite(v); });
  if (first == run.values.end()) {
    return {"non-finite", fmt::format("At {} a frame before the last holds NaN or infinity.",
                                      name_of(study, run))};
  }
  std::string place;
  for (std::size_t d = 0; d < run.points.dimension(); ++d) {
    const auto point = static_cast<std::size_t>(first - run.values.begin()) % run.points.size();
    place += fmt::format("{}{} = {:.6g}", d > 0 ? ", " : "", axis_names[d],
                         run.points.coordinate(d, point));
  }
  return {
      "non-finite",
      fmt::format(
          "At {}, {} of {} values are NaN or infinite, the first at {}. Look for 0/0, a root or "
          "logarithm of a negative number, or a value that is never set.",
          name_of(study, run), count_non_finite(run), run.values.size(), place)};
}

// An overflow leaves no trace of how it came about, but an instability needs many long steps to get
// there. It spares a run of very few steps, of short ones, or on a coarser grid; a 0/0 does not.
std::optional<std::string> sign_of_overflow(const Case& study, Runner& runner, const Runs& runs,
                                            std::size_t level) {
  constexpr double huge = 1e20;
  const Run& run = *runs[level];
  if (!study.problem.time || lost_at_start(study, run)) return std::nullopt;

  const bool widespread = 10 * count_non_finite(run) > run.values.size();
  if (broken_bound(study, run.resolution)) return "";
  if (!widespread) {
    const bool has_huge = std::any_of(run.values.begin(), run.values.end(), [&](double v) {
      return std::isfinite(v) && std::abs(v) > huge * true_size(study, runner, run);
    });
    return has_huge ? std::optional<std::string>("") : std::nullopt;
  }
  const Resolution& failed = run.resolution;
  std::vector<Resolution> trials;
  if (study.solver->takes_dt()) {
    trials = {with_steps(study.problem, failed, std::min<std::size_t>(failed.steps, 3)),
              with_steps(study.problem, failed, 16 * failed.steps)};
  } else if (level > 0) {
    trials = {runs[level - 1]->resolution};
  } else if (failed.n >= 16) {
    trials = {resolution_on(study.plan->ladder, study.problem, failed.n / 4)};
  }
  for (const Resolution& trial : trials) {
    const auto tried = runner.extra({trial});
    if (tried && all_sound(*tried))
      return fmt::format(" A run with {} stays finite.", name_of(study, *tried->front()));
  }
  return std::nullopt;
}

std::optional<Breakdown> find_blow_up(const Case& study, Runner& runner, const Runs& runs) {
  const auto grown = [&](const Run& run) { return has_grown(study, runner, runs, run); };
  const auto lost = [](const Run& run) { return !run.finished() || !std::isfinite(run.peak); };
  // A grid that is too coarse may run wild and still be left behind by refinement.
  const bool matters = study.plan->expect.stable || study.plan->expect.cause == "unstable" ||
                       !all_sound(runs) || grown(*runs.back());
  auto broken = matters ? mark_runs(runs, "unstable", grown) : std::nullopt;
  const auto non_finite = mark_runs(runs, "non-finite", lost);
  if (broken) {
    const Run& run = *runs[broken->level];
    const std::string what =
        run.finished() ? fmt::format("the solution reached {:.3g}", run.peak) : run.summary.message;
    broken->check = {"stable", Verdict::fail, fmt::format("{} with {}", what, name_of(study, run))};
    broken->causes = {
        unstable_cause(study, run, largest_unknown(run),
                       fmt::format("The {} of size {:.3g}.",
                                   study.exact.empty() ? "data are" : "exact solution is",
                                   true_size(study, runner, run)))};
    for (std::size_t i = 0; non_finite && i < runs.size(); ++i) {
      if (broken->notes[i].empty()) broken->notes[i] = non_finite->notes[i];
    }
    return broken;
  }
  if (!non_finite) return std::nullopt;

  broken = non_finite;
  const Run& run = *runs[broken->level];
  broken->check = {
      "stable", Verdict::fail,
      fmt::format("{} with {}",
                  run.finished() || run.summary.message.empty() ? "the solution is not finite"
                                                                : run.summary.message,
                  name_of(study, run))};
  if (const auto sign = sign_of_overflow(study, runner, runs, broken->level)) {
    broken->causes.push_back(unstable_cause(
        study, run, {},
        (run.finished() ? "The values have overflowed." : "The run has diverged.") + *sign));
  }
  // A solver that stops itself has said what went wrong.
  if (run.finished() || broken->causes.empty())
    broken->causes.push_back(non_finite_cause(study, run));
  return broken;
}

std::optional<Breakdown> find_wrong_time(const Case& study, const Runs& runs) {
  constexpr double slack = 1e-9;  // for a time summed step by step
  if (!study.problem.time) return std::nullopt;
  const Interval& time = *study.problem.time;
  auto broken = mark_runs(runs, "wrong time", [&](const Run& run) {
    return !(std::abs(run.t - time.hi) <= slack * std::max(time.length(), std::abs(time.hi)));
  });
  if (!broken) return std::nullopt;
  const Run& run = *runs[broken->level];
  broken->check = {"run", Verdict::fail,
                   fmt::format("the solution with {} is for t = {:.9g}, not {:.9g}",
                               name_of(study, run), run.t, time.hi)};
  broken->causes = {
      {"final-time", fmt::format("The solver ends {:.3g} {}, where dt is {:.3g}. Look at the "
                                 "bounds of the time loop, and count steps rather than summing dt.",
                                 std::abs(run.t - time.hi), run.t < time.hi ? "early" : "late",
                                 run.resolution.dt)}};
  return broken;
}

// Runs that agree to the last bit ignore the resolution, unless they are exact or have settled
// into the digits that they print.
bool repeats(const Run& coarse, const Run& fine, Refined refined) {
  if (!same_points(coarse.points, fine.points) || coarse.values != fine.values) return false;
  if (refined != Refined::time && fine.errors.empty()) return true;
  for (std::size_t k = 0; k < fine.errors.size(); ++k) {
    const bool all_digits = fine.round_off[k].repeatable == fine.round_off[k].bound;
    if (fine.errors[k].max > fine.round_off[k].repeatable &&
        (refined != Refined::time || all_digits))
      return true;
  }
  return false;
}

std::optional<Breakdown> find_repeats(const Case& study, Runner& runner, const Runs& runs,
                                      Refined refined) {
  for (std::size_t i = 1; i < runs.size(); ++i) {
    const Run& coarse = *runs[i - 1];
    const Run& fine = *runs[i];
    bool same = repeats(coarse, fine, refined) && (refined != Refined::time || i == 1);
    // The points stay put while dt changes: a solver may sample there, or may ignore n.
    if (!same && refined == Refined::both && i + 1 == runs.size() && study.solver->takes_dt() &&
        same_points(coarse.points, fine.points)) {
      const auto tried =
          runner.extra({with_steps(study.problem, coarse.resolution, fine.resolution.steps)});
      same = tried && all_sound(*tried) && repeats(*tried->front(), fine, refined);
    }
    if (!same) continue;
    Breakdown broken{.level = i, .notes = std::vector<std::string>(runs.size())};
    for (std::size_t j = 1; j < runs.size(); ++j) {
      if (same_points(runs[j - 1]->points, runs[j]->points)) broken.notes[j] = "not refined";
    }
    broken.check = {"run", Verdict::fail,
                    fmt::format("the solver gives the same solution for {} and {}",
                                name_of(study, coarse), name_of(study, fine))};
    broken.causes = {
        {"not-refined",
         fmt::format("Both runs return the same {} points, and {} makes no difference to the "
                     "values. Check that it reaches the solver and is used.",
                     fine.points.size(), refined == Refined::time ? "dt" : "n")}};
    return broken;
  }
  return std::nullopt;
}

}  // namespace

Cause unstable_cause(const Case& study, const Run& run, std::span<const double> field,
                     std::string opening) {
  if (!field.empty()) {
    const double wavelength = wavelength_in_cells(run.points, field);
    if (wavelength < short_wavelength)
      opening += fmt::format(" The growth is at a wavelength of {:.1f} cells.", wavelength);
  }
  const auto bound = broken_bound(study, run.resolution);
  if (!bound)
    return {"unstable", opening + " Look at the time step, the upwind side and the signs."};
  std::string sentence = *bound;
  if (sentence.starts_with("the ")) sentence[0] = 'T';
  return {"unstable",
          fmt::format("{} {}{}", opening, sentence, sentence.ends_with('.') ? "" : ".")};
}

std::optional<Breakdown> find_breakdown(const Case& study, Runner& runner, const Runs& runs,
                                        Refined refined) {
  if (auto broken = find_death(study, runs)) return broken;
  if (auto broken = find_blow_up(study, runner, runs)) return broken;
  if (auto broken = find_wrong_time(study, runs)) return broken;
  return find_repeats(study, runner, runs, refined);
}

}  // namespace fdverify
