// What each run did, sound or not.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "external/domain_coverage.hpp"
#include "fdverify/internal/norms.hpp"

namespace fdverify {
namespace {

double true_size(const Case& spec, const Runner& runner, const Run& run) {
  const std::vector<double> sizes = sizes_in(spec, runner.scales(), run);
  double size = *std::max_element(sizes.begin(), sizes.end());
  for (std::size_t k = 0; !spec.exact.empty() && k < run.round_off.size(); ++k) {
    size = std::max(size, run.round_off[k].size);
  }
  return size;
}

GrowthSite site_of_largest(const Case& spec, const Run& run) {
  std::span<const double> largest;
  std::size_t unknown = 0;
  for (std::size_t k = 0; !run.values.empty() && k < spec.problem.unknowns.size(); ++k) {
    if (max_abs(run.part(run.values, k)) <= max_abs(largest)) continue;
    largest = run.part(run.values, k);
    unknown = k;
  }
  return growth_site(spec, run, unknown, largest);
}

std::string place_of(const Problem& problem, const Run& run, std::size_t value) {
  if (problem.dimension() == 0) return fmt::format("t = {:.6g}", run.t);
  std::size_t k = 0;
  while (value >= run.points_of(k).size()) value -= run.points_of(k++).size();
  std::string place;
  for (std::size_t d = 0; d < run.points.dimension(); ++d) {
    place += fmt::format("{}{} = {:.6g}", d > 0 ? ", " : "", problem.axis_name(d),
                         run.points_of(k).coordinate(d, value));
  }
  return place;
}

std::optional<std::string> finite_trial(const Case& spec, Runner& runner, const Runs& runs,
                                        std::size_t level) {
  const Resolution& failed = runs[level]->resolution;
  std::vector<Resolution> trials;
  if (spec.solver->takes_dt()) {
    trials = {with_steps(spec.problem, failed, std::min<std::size_t>(failed.steps, 3)),
              with_steps(spec.problem, failed, 16 * failed.steps)};
  } else if (level > 0) {
    trials = {runs[level - 1]->resolution};
  } else if (failed.n >= 16) {
    trials = {resolution_on(spec.plan->ladder, spec.problem, failed.n / 4)};
  }
  for (const Resolution& trial : trials) {
    const auto tried = runner.extra({trial});
    if (tried && all_sound(*tried)) return name_of(spec, *tried->front());
  }
  return std::nullopt;
}

// Runs that agree to the last bit ignore the resolution, unless they are exact or have settled
// into the digits that they print.
bool repeats(const Run& coarse, const Run& fine, Refined refined) {
  if (!same_points(coarse.points, fine.points) || coarse.values != fine.values) return false;
  if (refined != Refined::time && fine.errors.empty()) return true;
  for (std::size_t k = 0; k < fine.errors.size(); ++k) {
    if (fine.errors[k].max > fine.round_off[k].repeatable &&
        (refined != Refined::time || !fine.round_off[k].may_be_single))
      return true;
  }
  return false;
}

bool repeats_last_level(const Case& spec, Runner& runner, const Runs& runs, std::size_t i,
                        Refined refined) {
  const Run& coarse = *runs[i - 1];
  const Run& fine = *runs[i];
  if (repeats(coarse, fine, refined) && (refined != Refined::time || i == 1)) return true;
  // The points stay put while dt changes: a solver may sample there, or may ignore n.
  if (refined != Refined::both || i + 1 < runs.size() || !spec.solver->takes_dt() ||
      !same_points(coarse.points, fine.points))
    return false;
  const auto tried =
      runner.extra({with_steps(spec.problem, coarse.resolution, fine.resolution.steps)});
  return tried && all_sound(*tried) && repeats(*tried->front(), fine, refined);
}

}  // namespace

RunEvidence run_evidence(const Case& spec, Runner& runner, const Runs& runs, Refined refined) {
  const Expectation& expect = spec.plan->expect;
  RunEvidence evidence{
      {}, spec.problem.time, !spec.exact.empty(), refined == Refined::time, expect.stable};
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Run& run = *runs[i];
    RunFacts& facts = evidence.runs.emplace_back(RunFacts{
        .level = name_of(spec, run),
        .status = run.summary.status,
        .message = run.summary.message,
        .t = run.t,
        .dt = run.resolution.dt,
        .true_size = true_size(spec, runner, run),
        .peak = run.peak,
        .last_peak = max_abs(run.values),
        .points = run.points.size(),
        .values = run.values.size(),
        .site = [&spec, &run] { return site_of_largest(spec, run); },
        .finite_trial = [&spec, &runner, runs, i] { return finite_trial(spec, runner, runs, i); },
        .same_points =
            i > 0 && run.points.size() > 0 && same_points(runs[i - 1]->points, run.points),
        .repeats = [&spec, &runner, runs, i,
                    refined] { return repeats_last_level(spec, runner, runs, i, refined); }});
    if (i > 0 && spec.meaning.domain.is_mesh && run.finished() && runs[i - 1]->finished()) {
      facts.other_domain = [&spec, &before = *runs[i - 1], &run] {
        return domain_mismatch(before.layout.first(), run.layout.first(), spec.problem);
      };
    }
    for (std::size_t j = 0; j < run.values.size(); ++j) {
      if (std::isfinite(run.values[j])) {
        facts.largest_finite = std::max(facts.largest_finite, std::abs(run.values[j]));
      } else if (facts.non_finite++ == 0) {
        facts.first_non_finite = place_of(spec.problem, run, j);
      }
    }
  }
  return evidence;
}

}  // namespace fdverify
