// Errors that are a whole step in time.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

// How far the nodes on the best Dirichlet wall are from the values `steps` after the final time.
double wall_misfit(const Examination& exam, const Run& run, double steps) {
  const Problem& problem = exam.spec.problem;
  double least = HUGE_VAL;
  for (std::size_t side = 0;
       run.points_of(exam.unknown).is_tensor() && side < problem.boundary.size(); ++side) {
    const std::size_t axis = side / 2;
    const auto& conditions = problem.boundary[side];
    const bool held = std::any_of(conditions.begin(), conditions.end(), [&](const Condition& c) {
      return c.kind == BoundaryKind::dirichlet && c.unknown == exam.unknown;
    });
    if (!held) continue;
    const double wall = side % 2 == 0 ? problem.space[axis].lo : problem.space[axis].hi;
    if (wall != (side % 2 == 0 ? run.points_of(exam.unknown).axis(axis).front()
                               : run.points_of(exam.unknown).axis(axis).back()))
      continue;
    Points::Arrays axes;
    for (std::size_t d = 0; d < problem.dimension(); ++d) {
      axes.push_back(d == axis ? std::vector{wall}
                               : std::vector(run.points_of(exam.unknown).axis(d).begin(),
                                             run.points_of(exam.unknown).axis(d).end()));
    }
    const Points nodes = Points::tensor(std::move(axes), problem);
    const Field change = change_over(exam, nodes, steps * run.resolution.dt);
    if (max_abs(change) > threshold::wall_motion * run.round_off[exam.unknown].rounding) {
      least = std::min(least, misfit(error_at(run, exam.unknown, nodes), change));
    }
  }
  return least;
}

// The walls may have been set right afterwards.
std::vector<Interval> interior_of(const Problem& problem) {
  std::vector<Interval> interior = problem.space;
  for (Interval& side : interior) {
    side = {std::lerp(side.lo, side.hi, threshold::wall_layer / 2),
            std::lerp(side.hi, side.lo, threshold::wall_layer / 2)};
  }
  return interior;
}

}  // namespace

double misfit(const Field& error, const Field& model) {
  return root_mean_square(blend(1, error, -1, model)) / root_mean_square(error);
}

Field change_over(const Examination& exam, const Points& points, double shift) {
  const Expr& exact = exam.spec.exact[exam.unknown];
  const double t = final_time(exam.spec.problem);
  return blend(1, sample(exact, points, t + shift), -1, sample(exact, points, t));
}

StepFit fit_step(const Examination& exam, const Run& run, const Points& points,
                 const Field& error) {
  StepFit best{name_of(exam.spec, run)};
  if (exam.spec.exact.empty() || !exam.spec.problem.time) return best;
  for (const double direction : {-1.0, 1.0}) {
    const Field step = change_over(exam, points, direction * run.resolution.dt);
    if (likeness(error, step) > best.likeness)
      best = {best.level, direction * share_of(error, step), likeness(error, step)};
  }
  return best;
}

std::vector<StepFit> outliers_of(const Examination& exam) {
  const Sequence& sequence = exam.sequence;
  std::vector<StepFit> fits;
  if (sequence.differences || !exam.claim.order) return fits;
  const auto error_of = [&](std::size_t i) { return sequence.runs[i]->errors[exam.unknown].max; };
  for (std::size_t i = sequence.runs.size(); i-- > 0;) {
    // Some other level must show, at the claimed order, how much smaller this one's error should
    // be.
    bool stands_out = false;
    for (std::size_t j = 0; j < sequence.runs.size(); ++j) {
      const double expected =
          error_of(j) * std::pow(sequence.spacing(i) / sequence.spacing(j), *exam.claim.order);
      stands_out = stands_out || (error_of(i) > threshold::outlier * expected &&
                                  (j > i || error_of(i) > error_of(j)));
    }
    if (!stands_out) continue;
    const Run& run = *sequence.runs[i];
    const Points points = subset(run.points_of(exam.unknown), 512);
    fits.push_back(fit_step(exam, run, points, error_at(run, exam.unknown, points)));
  }
  return fits;
}

std::optional<TimeScatter> time_scatter_of(const Examination& exam) {
  const Sequence& sequence = exam.sequence;
  const Problem& problem = exam.spec.problem;
  if (sequence.differences || !problem.time || sequence.runs.size() < 4) return std::nullopt;
  if (problem.dimension() == 0) return std::nullopt;  // one number is like any shift in time
  const Expr& exact = exam.spec.exact[exam.unknown];
  const auto samples = exam.samples(sequence, "max");
  const double p = exam.claim.order.value_or(1);
  std::vector<std::pair<double, std::size_t>> by_excess;
  by_excess.reserve(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    by_excess.emplace_back(samples[i].error / std::pow(samples[i].spacing, p), i);
  }
  std::ranges::sort(by_excess, std::greater());
  TimeScatter found;
  for (std::size_t i = 2; i < samples.size(); ++i) {
    const double low = pair_order(samples[i - 2], samples[i - 1]);
    const double high = pair_order(samples[i - 1], samples[i]);
    if (low < p - threshold::order_gap && high >= 1)
      found.recovery = std::max(found.recovery, high - low);
  }
  // The level that is least out shows the truncation error that the others have too.
  const std::size_t best = by_excess.back().second;
  for (std::size_t rank = 0; rank < found.shifts.size(); ++rank) {
    const Run& run = *sequence.runs[by_excess[rank].second];
    const Points points = subset(run.points_of(exam.unknown), 512);
    const Field error =
        blend(1, error_at(run, exam.unknown, points),
              -std::pow(sequence.spacing(by_excess[rank].second) / sequence.spacing(best), p),
              error_at(*sequence.runs[best], exam.unknown, points));
    const Field rate = sample(differentiate(exact, "t"), points, problem.time->hi);
    found.levels[rank] = name_of(exam.spec, run);
    found.shifts[rank] = share_of(error, rate);
    found.likeness = std::min(found.likeness, std::abs(likeness(error, rate)));
    found.likeness_to_solution = likeness(rate, sample(exact, points, problem.time->hi));
  }
  return found;
}

bool drops_a_step(const Examination& exam) {
  const Problem& problem = exam.spec.problem;
  if (wall_misfit(exam, *exam.sequence.runs.back(), -1) < threshold::close_fit) return true;
  const auto tried =
      exam.runner.extra({with_steps(problem, exam.sequence.runs.front()->resolution, 1)});
  if (!tried || !all_sound(*tried)) return true;  // no sign of the contrary
  const Run& run = *tried->front();
  const Points points = within(subset(run.points_of(exam.unknown), 256), interior_of(problem));
  return misfit(error_at(run, exam.unknown, points),
                change_over(exam, points, -problem.time->length())) < threshold::close_fit;
}

std::vector<StepOffset> step_offsets_of(const Examination& exam) {
  const Case& spec = exam.spec;
  const Runs& runs = exam.sequence.runs;
  std::vector<StepOffset> offsets;
  if (exam.sequence.differences || !spec.problem.time) return offsets;
  const Run& finest = *runs.back();
  const Run& before = *runs[runs.size() - 2];
  const Points points =
      within(subset(before.points_of(exam.unknown), 256), interior_of(spec.problem));
  const Field error = error_at(finest, exam.unknown, points);
  const Field solution = sample(spec.exact[exam.unknown], points, final_time(spec.problem));
  for (const double direction : {-1.0, 1.0}) {
    const Field step = change_over(exam, points, direction * finest.resolution.dt);
    offsets.push_back(
        {direction,
         {name_of(spec, finest), direction * share_of(error, step), likeness(error, step)},
         std::max(wall_misfit(exam, finest, direction), wall_misfit(exam, before, direction)),
         likeness(step, solution),
         name_of(spec, before),
         [exam, &before, points, direction] {
           const auto probe = probe_time(exam, before, points);
           return probe ? misfit(low_order_in_time(*probe, 1, 2),
                                 change_over(exam, points, direction * before.resolution.dt))
                        : not_measured;
         }});
  }
  return offsets;
}

}  // namespace fdverify
