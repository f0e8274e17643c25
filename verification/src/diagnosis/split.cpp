#include "diagnosis/split.hpp"

#include <algorithm>
#include <cmath>

#include "judge/fit.hpp"
#include "study/study_plan.hpp"

namespace fdverify {
namespace {

double order_between(const Evidence& evidence, const Sequence& three) {
  const auto samples = samples_of(evidence.study, three, std::span(&evidence.unknown, 1),
                                  evidence.study.plan->expect.norm);
  return samples[1].error > 4 * samples[1].rounding ? pair_order(samples[0], samples[1])
                                                    : not_measured;
}

}  // namespace

std::optional<Probe> probe_time(const Evidence& evidence, const Run& from, const Points& points) {
  const Case& study = evidence.study;
  if (!study.problem.time || !study.solver->takes_dt()) return std::nullopt;
  const Resolution& start = from.resolution;
  const auto runs = evidence.runner.extra({start, with_steps(study.problem, start, 2 * start.steps),
                                           with_steps(study.problem, start, 4 * start.steps)});
  if (!runs || !all_sound(*runs)) return std::nullopt;
  const Sequence three = by_differences(study, *runs, Refined::time);
  return Probe{order_between(evidence, three), error_at(*three.errors[0], evidence.unknown, points),
               error_at(*three.errors[1], evidence.unknown, points)};
}

double order_in_space_alone(const Evidence& evidence) {
  const Runs& ladder = evidence.sequence.runs;
  std::vector<Resolution> levels;
  for (const auto& run : std::span(ladder).last(3)) {
    levels.push_back(
        with_steps(evidence.study.problem, run->resolution, ladder.back()->resolution.steps));
  }
  const auto runs = evidence.runner.extra(levels);
  if (!runs || !all_sound(*runs)) return not_measured;
  return order_between(evidence, by_differences(evidence.study, *runs, Refined::space));
}

// With errors L and C of the two orders, which halving dt multiplies by l and c, the differences
// are (1 - l)*L + (1 - c)*C and l*(1 - l)*L + c*(1 - c)*C.
Field low_order_in_time(const Probe& probe, double low, double claimed) {
  const double l = std::exp2(-low);
  const double c = std::exp2(-claimed);
  const double scale = 1 / ((l - c) * (1 - l));
  return blend(scale, probe.second, -c * scale, probe.first);
}

}  // namespace fdverify
