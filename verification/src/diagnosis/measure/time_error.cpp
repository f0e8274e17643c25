// The error in time, apart from that in space.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/norms.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

// Orders are whole numbers far more often than a measurement of one is.
double nearest_whole(double order) {
  return std::abs(order - std::round(order)) < threshold::order_noise ? std::round(order) : order;
}

double order_between(const Examination& exam, const Sequence& three) {
  const auto samples = exam.samples(three, exam.spec.plan->expect.norm);
  return samples[1].error > threshold::clear_of_rounding * samples[1].rounding
             ? pair_order(samples[0], samples[1])
             : not_measured;
}

// The order that the three finest grids show at one dt, or NaN.
double order_in_space_alone(const Examination& exam) {
  const Runs& ladder = exam.sequence.runs;
  std::vector<Resolution> levels;
  for (const auto& run : std::span(ladder).last(3)) {
    levels.push_back(
        with_steps(exam.spec.problem, run->resolution, ladder.back()->resolution.steps));
  }
  const auto runs = exam.runner.extra(levels);
  if (!runs || !all_sound(*runs)) return not_measured;
  return order_between(exam, by_differences(exam.spec, *runs, Refined::space));
}

std::string order_text(double order) {
  return std::isnan(order) ? "no measurable change" : fmt::format("order {:.2f}", order);
}

}  // namespace

std::optional<TimeProbe> probe_time(const Examination& exam, const Run& from,
                                    const Points& points) {
  const Case& spec = exam.spec;
  if (!spec.problem.time || !spec.solver->takes_dt()) return std::nullopt;
  const Resolution& start = from.resolution;
  const auto runs = exam.runner.extra({start, with_steps(spec.problem, start, 2 * start.steps),
                                       with_steps(spec.problem, start, 4 * start.steps)});
  if (!runs || !all_sound(*runs)) return std::nullopt;
  const Sequence three = by_differences(spec, *runs, Refined::time);
  return TimeProbe{order_between(exam, three), error_at(*three.errors[0], exam.unknown, points),
                   error_at(*three.errors[1], exam.unknown, points)};
}

// With errors L and C of the two orders, which halving dt multiplies by l and c, the differences
// are (1 - l)*L + (1 - c)*C and l*(1 - l)*L + c*(1 - c)*C.
Field low_order_in_time(const TimeProbe& probe, double low, double claimed) {
  const double l = std::exp2(-low);
  const double c = std::exp2(-claimed);
  const double scale = 1 / ((l - c) * (1 - l));
  return blend(scale, probe.second, -c * scale, probe.first);
}

// Takes the error in time from runs at one n, and sees how much of the defect it is.
std::optional<TimeShare> time_share_of(const Examination& exam, const Defect& defect) {
  const Sequence& sequence = exam.sequence;
  const Run& finest = *sequence.runs[defect.level];
  const std::string alone =
      fmt::format("Refining {} alone gives order {:.2f}.",
                  sequence.refined == Refined::time ? "dt" : "h", defect.order);
  if (sequence.refined == Refined::time)
    return TimeShare{1, alone, fit_step(exam, finest, defect.points, defect.field)};
  if (sequence.refined == Refined::space)
    return TimeShare{0, exam.spec.problem.time
                            ? alone
                            : fmt::format("The error has order {:.2f} in h.", defect.order)};

  // One level down the runs cost a fraction, and the defect is known there too.
  const Run& run = *sequence.runs[defect.level - 1];
  const auto probe = probe_time(exam, run, defect.points);
  if (!probe) return std::nullopt;
  if (max_abs(probe->first) == 0) {
    return TimeShare{
        0, fmt::format(
               "The error has order {:.2f} in h, and dt makes no difference to it: if the solver "
               "chooses its own step, the fault may be in time as well.",
               defect.order)};
  }
  const double in_space = order_in_space_alone(exam);
  if (std::isnan(in_space) && std::isnan(probe->order)) return std::nullopt;
  const double power = exam.spec.plan->ladder.power;
  const double order = nearest_whole(defect.order);
  const double claimed = std::max(*exam.claim.order, order + 0.5);
  const Field in_time = low_order_in_time(*probe, order / power, claimed / power);
  const double scale = std::pow(run.resolution.h / finest.resolution.h, order);
  return TimeShare{share_of(in_time, defect.field) / scale,
                   fmt::format("Refining h alone gives {}; refining dt alone gives {}.",
                               order_text(in_space), order_text(probe->order)),
                   fit_step(exam, run, defect.points, in_time)};
}

}  // namespace fdverify
