// What the ladder itself does to the orders.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/norms.hpp"
#include "order/fit.hpp"

namespace fdverify {

std::optional<Resolution> next_resolution(const Case& spec, const Sequence& sequence) {
  const Resolution& last = sequence.runs.back()->resolution;
  if (sequence.refined == Refined::time) return with_steps(spec.problem, last, 2 * last.steps);
  if (sequence.refined == Refined::space && spec.problem.time) return std::nullopt;
  return resolution_on(spec.plan->ladder, spec.problem, 2 * last.n);
}

std::shared_ptr<const Run> next_run(const Examination& exam) {
  const auto next = next_resolution(exam.spec, exam.sequence);
  const auto more = next ? exam.runner.extra({*next}) : std::nullopt;
  return more ? more->front() : nullptr;
}

double step_jitter(const Examination& exam) {
  double jitter = 0;
  if (exam.sequence.refined != Refined::both) return jitter;
  for (const auto& run : std::span(exam.sequence.runs).last(3)) {
    jitter = std::max(jitter, 1 - shortening(exam.spec.plan->ladder, run->resolution));
  }
  return jitter;
}

std::array<GridCount, 3> grid_counts(const Examination& exam) {
  std::array<GridCount, 3> counts;
  std::ranges::transform(
      std::span(exam.sequence.runs).last(3), counts.begin(), [&](const auto& run) {
        const double along =
            std::pow(static_cast<double>(run->points_of(exam.unknown).size()),
                     1 / static_cast<double>(run->points_of(exam.unknown).dimension()));
        return GridCount{name_of(exam.spec, *run), run->points_of(exam.unknown).size(),
                         along / static_cast<double>(run->resolution.n + 1)};
      });
  return counts;
}

double held_spacing_change(const Examination& exam) {
  const Case& spec = exam.spec;
  const Sequence& sequence = exam.sequence;
  const bool holds_h = sequence.refined == Refined::time;
  const Resolution& finest = sequence.runs.back()->resolution;
  Resolution other = holds_h
                         ? resolution_with_steps(
                               spec.problem, std::max<std::size_t>(finest.n / 2, 2), finest.steps)
                         : with_steps(spec.problem, finest, 2 * finest.steps);
  other.map = finest.map;
  const auto runs =
      exam.runner.extra(holds_h ? std::vector{other, finest} : std::vector{finest, other});
  if (!runs || !all_sound(*runs)) return not_measured;
  return by_differences(spec, *runs, Refined::both).errors[0]->errors[exam.unknown].max;
}

ErrorSize error_size_of(const Examination& exam) {
  const Sequence& sequence = exam.sequence;
  const Run& run = *sequence.errors.back();
  const auto error = run.part(run.error, exam.unknown);
  const auto values = run.part(run.values, exam.unknown);
  const auto errors = exam.samples(sequence, "l1");
  const auto runs_agree = [exam] {
    const Runs last(exam.sequence.runs.end() - 3, exam.sequence.runs.end());
    const auto changes = exam.samples(by_differences(exam.spec, last, exam.sequence.refined), "l1");
    return changes[1].error <= changes[1].round_off ||
           pair_order(changes[0], changes[1]) > threshold::converging;
  };
  return {name_of(exam.spec, run),
          max_abs(error),
          std::max(max_abs(values), max_abs(blend(1, values, -1, error))),
          runs_agree,
          pair_order(errors[errors.size() - 2], errors.back()),
          errors.size() > 2 ? pair_order(errors[errors.size() - 3], errors[errors.size() - 2]) : 0,
          wavelength_in_cells(run.points_of(exam.unknown), exam.spec.exact.empty()
                                                               ? Field(values.begin(), values.end())
                                                               : blend(1, values, -1, error))};
}

std::optional<WholeSteps> try_whole_steps(const Examination& exam) {
  const Case& spec = exam.spec;
  const Resolution& finest = exam.sequence.runs.back()->resolution;
  if (step_jitter(exam) < threshold::step_rounding || finest.n < 16) return std::nullopt;
  const double power = spec.plan->ladder.power;
  const double steps = std::ceil(static_cast<double>(finest.steps) / std::pow(4.0, power));
  std::vector<Resolution> levels;
  for (const std::size_t times : {1U, 2U, 4U}) {
    levels.push_back(
        resolution_with_steps(spec.problem, finest.n / 4 * times,
                              static_cast<std::size_t>(std::ceil(steps * std::pow(times, power)))));
    levels.back().map = finest.map;
  }
  const auto runs = exam.runner.extra(levels);
  if (!runs || !all_sound(*runs)) return std::nullopt;
  const auto samples = exam.samples(by_errors(spec, *runs, Refined::both), spec.plan->expect.norm);
  return WholeSteps{levels[0].n, levels[0].steps,
                    pair_order(samples[samples.size() - 2], samples.back())};
}

}  // namespace fdverify
