#include "diagnosis/split.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/boundary.hpp"
#include "diagnosis/shift.hpp"
#include "order/fit.hpp"
#include "fdverify/internal/norms.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

const char* const advice_on_time =
    "Look at the time level at which the source and the boundary values are taken, and at the "
    "weights "
    "of the stages.";
const char* const advice_on_space =
    "Look at the stencil's weights, the value of h, and where coefficients and the source are "
    "taken.";

// Orders are whole numbers far more often than a measurement of one is.
double nearest_whole(double order) {
  return std::abs(order - std::round(order)) < 0.3 ? std::round(order) : order;
}

double order_between(const Evidence& evidence, const Sequence& three) {
  const auto samples = samples_of(evidence.study, three, std::span(&evidence.unknown, 1),
                                  evidence.study.plan->expect.norm);
  return samples[1].error > 4 * samples[1].rounding ? pair_order(samples[0], samples[1])
                                                    : not_measured;
}

// The order that the three finest grids show at one dt, or NaN.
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

std::string order_text(double order) {
  return std::isnan(order) ? "no measurable change" : fmt::format("order {:.2f}", order);
}

struct Blame {
  double time = 0;  ///< the share of the defect that is an error in time
  std::string measured{};
  std::optional<Cause> step{};
};

// Takes the error in time from runs at one n, and sees how much of the defect it is.
std::optional<Blame> apportion(const Evidence& evidence, const Defect& defect) {
  const Sequence& sequence = evidence.sequence;
  const Run& finest = *sequence.runs[defect.level];
  const std::string alone =
      fmt::format("Refining {} alone gives order {:.2f}.",
                  sequence.refined == Refined::time ? "dt" : "h", defect.order);
  if (sequence.refined == Refined::time)
    return Blame{1, alone, off_by_a_step(evidence, finest, defect.points, defect.field)};
  if (sequence.refined == Refined::space)
    return Blame{0, evidence.study.problem.time
                        ? alone
                        : fmt::format("The error has order {:.2f} in h.", defect.order)};

  // One level down the runs cost a fraction, and the defect is known there too.
  const Run& run = *sequence.runs[defect.level - 1];
  const auto probe = probe_time(evidence, run, defect.points);
  if (!probe) return std::nullopt;
  if (max_abs(probe->first) == 0) {
    return Blame{
        0, fmt::format(
               "The error has order {:.2f} in h, and dt makes no difference to it: if the solver "
               "chooses its own step, the fault may be in time as well.",
               defect.order)};
  }
  const double in_space = order_in_space_alone(evidence);
  if (std::isnan(in_space) && std::isnan(probe->order)) return std::nullopt;
  const double power = evidence.study.plan->ladder.power;
  const double order = nearest_whole(defect.order);
  const double claimed = std::max(*evidence.claim.order, order + 0.5);
  const Field in_time = low_order_in_time(*probe, order / power, claimed / power);
  const double scale = std::pow(run.resolution.h / finest.resolution.h, order);
  return Blame{share_of(in_time, defect.field) / scale,
               fmt::format("Refining h alone gives {}; refining dt alone gives {}.",
                           order_text(in_space), order_text(probe->order)),
               off_by_a_step(evidence, run, defect.points, in_time)};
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

// With errors L and C of the two orders, which halving dt multiplies by l and c, the differences
// are (1 - l)*L + (1 - c)*C and l*(1 - l)*L + c*(1 - c)*C.
Field low_order_in_time(const Probe& probe, double low, double claimed) {
  const double l = std::exp2(-low);
  const double c = std::exp2(-claimed);
  const double scale = 1 / ((l - c) * (1 - l));
  return blend(scale, probe.second, -c * scale, probe.first);
}

Diagnosis explain_low_order(const Evidence& evidence, const Defect& defect, Roughness roughness) {
  Diagnosis found;
  const auto add = [&](const std::optional<Cause>& cause) {
    if (cause) found.causes.push_back(*cause);
  };
  const auto blame = apportion(evidence, defect);
  const auto fault = find_boundary_fault(evidence, defect);
  if (!blame) {
    const Run& run = *evidence.sequence.runs[defect.level];
    if (!evidence.study.plan->ladder.chosen_dt)
      add(off_by_a_step(evidence, run, defect.points, defect.field));
    add(fault);
    add(limited_by_roughness(evidence, roughness));
    if (found.causes.empty()) {
      found.remark = fmt::format(
          "the evidence does not single out a cause: an error of order {:.2f} does not come from a "
          "boundary, and space can be told from time only if the solver takes dt and stays stable",
          defect.order);
    }
    return found;
  }

  const std::string part =
      defect.share < 0.5
          ? fmt::format(" A smaller part has order {:.1f}, and comes with ", defect.order)
          : "";
  const auto cause_in = [&](const char* name, const char* spacing, const char* advice) {
    return Cause{name, fmt::format("{}{} {}", blame->measured,
                                   part.empty() ? "" : part + spacing + ".", advice)};
  };
  const auto blame_time = [&] {
    add(blame->step);
    add(cause_in("time", "dt", advice_on_time));
  };
  const double in_space = 1 - blame->time;
  const bool time_first = std::abs(blame->time) > std::abs(in_space);
  if (time_first) blame_time();
  add(fault);
  add(limited_by_roughness(evidence, roughness));
  if (!fault && std::abs(in_space) > material) add(cause_in("space", "h", advice_on_space));
  if (!time_first && std::abs(blame->time) > material) blame_time();
  return found;
}

}  // namespace fdverify
