#include "diagnosis/shift.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/split.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"

namespace fdverify {
namespace {

constexpr double close_fit = 0.03;  // the part of an error that a shape may leave unexplained

double misfit(const Field& error, const Field& model) {
  return root_mean_square(blend(1, error, -1, model)) / root_mean_square(error);
}

// What the exact solution gains from the final time to a moment later.
Field change_over(const Evidence& evidence, const Points& points, double shift) {
  const Expr& exact = evidence.study.exact[evidence.unknown];
  const double t = final_time(evidence.study.problem);
  return blend(1, sample(exact, points, t + shift), -1, sample(exact, points, t));
}

Cause step_cause(const Evidence& evidence, const Run& run, double steps) {
  return {
      "final-time",
      fmt::format(
          "With {} the error is that of a solution for t = {:g} {} dt (measured: {:+.2f} steps). "
          "Look at the bounds of the time loop, and at which level is written out.",
          name_of(evidence.study, run), final_time(evidence.study.problem), steps < 0 ? "−" : "+",
          steps)};
}

// Whether the nodes on some Dirichlet wall hold the values of the time `steps` after the final one.
bool wall_is_late(const Evidence& evidence, const Run& run, double steps) {
  constexpr double clear_of_rounding = 30;
  const Problem& problem = evidence.study.problem;
  for (std::size_t side = 0; run.points.is_tensor() && side < problem.boundary.size(); ++side) {
    const std::size_t axis = side / 2;
    const auto& conditions = problem.boundary[side];
    const bool held = std::any_of(conditions.begin(), conditions.end(), [&](const Condition& c) {
      return c.kind == BoundaryKind::dirichlet && c.unknown == evidence.unknown;
    });
    if (!held) continue;
    const double wall = side % 2 == 0 ? problem.space[axis].lo : problem.space[axis].hi;
    if (wall != (side % 2 == 0 ? run.points.axis(axis).front() : run.points.axis(axis).back()))
      continue;
    Points::Arrays axes;
    for (std::size_t d = 0; d < problem.dimension(); ++d) {
      axes.push_back(d == axis ? std::vector{wall}
                               : std::vector(run.points.axis(d).begin(), run.points.axis(d).end()));
    }
    const Points nodes = Points::tensor(std::move(axes), problem);
    const Field change = change_over(evidence, nodes, steps * run.resolution.dt);
    if (max_abs(change) > clear_of_rounding * run.round_off[evidence.unknown].rounding &&
        misfit(error_at(run, evidence.unknown, nodes), change) < close_fit) {
      return true;
    }
  }
  return false;
}

// The nearest time, by a scan and then Gauss-Newton steps.
double best_shift(const Evidence& evidence, const Defect& defect) {
  constexpr int scan = 32;
  const Interval& time = *evidence.study.problem.time;
  const auto left_over = [&](double shift) {
    return misfit(defect.field, change_over(evidence, defect.points, shift));
  };
  double best = 0;
  double least = 1;
  for (int i = 1; i < scan; ++i) {
    for (const double shift : {time.length() * i / scan, -time.length() * i / scan}) {
      const double left = left_over(shift);
      if (left < least - close_fit) std::tie(least, best) = std::pair(left, shift);
    }
  }
  const Expr rate = differentiate(evidence.study.exact[evidence.unknown], "t");
  for (int step = 0; step < 5 && std::isfinite(best); ++step) {
    best += share_of(blend(1, defect.field, -1, change_over(evidence, defect.points, best)),
                     sample(rate, defect.points, time.hi + best));
  }
  return best;
}

// With no clock in its data, an equation that runs faster has the solution of a later time.
bool data_keep_time(const Problem& problem, const Points& points) {
  const auto moves = [&](const Expr& e, double least) {
    const Field early = sample(e, points, std::lerp(problem.time->lo, problem.time->hi, 0.637));
    return max_abs(blend(1, sample(e, points, problem.time->hi), -1, early)) > least;
  };
  double size = 0;
  for (const Expr& initial : problem.initial)
    size = std::max(size, max_abs(sample(initial, points, problem.time->lo)));
  for (const auto& side : problem.boundary) {
    for (const Condition& condition : side) {
      if (moves(condition.value, 0.01 * size)) return true;
    }
  }
  return std::any_of(problem.equations.begin(), problem.equations.end(), [&](const Equation& e) {
    return moves(e.source, 0.01 * size / problem.time->length());
  });
}

bool floats(const Problem& problem) {
  return !problem.time &&
         std::all_of(problem.boundary.begin(), problem.boundary.end(), [](const auto& side) {
           return !side.empty() &&
                  (side[0].kind == BoundaryKind::neumann || side[0].kind == BoundaryKind::periodic);
         });
}

// An array that was written backwards, or by columns.
std::optional<std::string> rearrangement(const Evidence& evidence, const Defect& defect) {
  const Problem& problem = evidence.study.problem;
  const Expr& exact = evidence.study.exact[evidence.unknown];
  const auto matches = [&](const Substitutions& change) {
    return misfit(defect.field, sample(substitute(exact, change) - exact, defect.points,
                                       final_time(problem))) < close_fit;
  };
  const auto along = [&](std::size_t to, std::size_t from) {
    const Interval& a = problem.space[to];
    const Interval& b = problem.space[from];
    return a.lo + (variable(axis_names[from]) - b.lo) * (a.length() / b.length());
  };
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const char* name = axis_names[d];
    if (matches({{name, problem.space[d].lo + problem.space[d].hi - variable(name)}}))
      return fmt::format("reversed in {}", name);
    for (std::size_t other = d + 1; other < problem.dimension(); ++other) {
      if (matches({{name, along(d, other)}, {axis_names[other], along(other, d)}})) {
        return fmt::format("with {} and {} swapped", name, axis_names[other]);
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Cause> off_by_a_step(const Evidence& evidence, const Run& run, const Points& points,
                                   const Field& error) {
  constexpr double near_one = 0.08;
  constexpr double alike = 0.98;
  if (evidence.study.exact.empty() || !evidence.study.problem.time) return std::nullopt;
  for (const double sign : {-1.0, 1.0}) {
    const Field step = change_over(evidence, points, sign * run.resolution.dt);
    const double steps = share_of(error, step);
    if (std::abs(steps - 1) < near_one && likeness(error, step) > alike)
      return step_cause(evidence, run, sign * steps);
  }
  return std::nullopt;
}

std::optional<Cause> stray_step(const Evidence& evidence) {
  const Sequence& sequence = evidence.sequence;
  if (sequence.differences || !evidence.claim.order) return std::nullopt;
  const auto error_of = [&](std::size_t i) {
    return sequence.runs[i]->errors[evidence.unknown].max;
  };
  for (std::size_t i = sequence.runs.size(); i-- > 0;) {
    // Some other level must show, at the claimed order, how much smaller this one's error should
    // be.
    bool stands_out = false;
    for (std::size_t j = 0; j < sequence.runs.size(); ++j) {
      const double expected =
          error_of(j) * std::pow(sequence.spacing(i) / sequence.spacing(j), *evidence.claim.order);
      stands_out =
          stands_out || (error_of(i) > 4 * expected && (j > i || error_of(i) > error_of(j)));
    }
    if (!stands_out) continue;
    const Run& run = *sequence.runs[i];
    const Points points = subset(run.points, 512);
    if (auto cause = off_by_a_step(evidence, run, points, error_at(run, evidence.unknown, points)))
      return cause;
  }
  return std::nullopt;
}

std::optional<Cause> step_within_order(const Evidence& evidence) {
  constexpr double one_shape = 0.99;
  const Case& study = evidence.study;
  const Runs& runs = evidence.sequence.runs;
  if (evidence.sequence.differences || !study.problem.time) return std::nullopt;
  const Run& finest = *runs.back();
  const Run& before = *runs[runs.size() - 2];
  // The walls may have been set right afterwards.
  std::vector<Interval> interior = study.problem.space;
  for (Interval& side : interior) {
    side = {std::lerp(side.lo, side.hi, 0.05), std::lerp(side.lo, side.hi, 0.95)};
  }
  const Points points = within(subset(before.points, 256), interior);
  const Field error = error_at(finest, evidence.unknown, points);
  for (const double steps : {-1.0, 1.0}) {
    const Field step = change_over(evidence, points, steps * finest.resolution.dt);
    const bool alike = std::abs(share_of(error, step) - 1) < 0.4 && likeness(error, step) > 0.8;
    if (wall_is_late(evidence, finest, steps) && wall_is_late(evidence, before, steps)) {
      const std::string seen =
          fmt::format("The values on a Dirichlet wall are those of t = {:g} {} dt.",
                      final_time(study.problem), steps < 0 ? "−" : "+");
      return alike ? Cause{"final-time", seen +
                                             " So, nearly, is the rest. Look at the bounds of the "
                                             "time loop, and at "
                                             "the time at which the boundary values are taken."}
                   : Cause{"time", seen +
                                       " Look at the time at which they are taken, and at the "
                                       "number of steps."};
    }
    // Where the solution only grows or decays, an honest error can be one step by chance.
    const Field solution = sample(study.exact[evidence.unknown], points, final_time(study.problem));
    if (!alike || std::abs(likeness(step, solution)) > one_shape) continue;
    const auto probe = probe_time(evidence, before, points);
    if (probe && misfit(low_order_in_time(*probe, 1, 2),
                        change_over(evidence, points, steps * before.resolution.dt)) < close_fit) {
      return step_cause(evidence, before, steps);
    }
  }
  return std::nullopt;
}

Resemblance resemblance_of(const Evidence& evidence, const Defect& defect) {
  constexpr double at_start = 1e-3;  // of the duration
  const Case& study = evidence.study;
  if (study.exact.empty()) return {};
  const Expr& exact = study.exact[evidence.unknown];
  const double t = final_time(study.problem);
  const auto amount_of = [&](const Expr& shape) -> std::optional<double> {
    const Field values = sample(shape, defect.points, t);
    const double amount = share_of(defect.field, values);
    return misfit(defect.field, blend(amount, values, 0, values)) < close_fit
               ? std::optional(amount)
               : std::nullopt;
  };
  if (const auto offset = amount_of(1)) {
    return {fmt::format(" It is the exact one plus {:.3g}.{}", *offset,
                        floats(study.problem) ? " No boundary fixes that constant here: give the "
                                                "solver one value of u, or shift `exact`."
                                              : "")};
  }
  if (const auto change = rearrangement(evidence, defect))
    return {fmt::format(" It is the exact one {}.", *change)};
  Resemblance found;
  const auto scale = amount_of(exact);
  if (scale) {
    found.sentence = std::abs(*scale) > 0.01
                         ? fmt::format(" It is the exact one times {:.4f}.", 1 + *scale)
                         : fmt::format(" It is the exact one times 1 {} {:.3g}.",
                                       *scale < 0 ? "−" : "+", std::abs(*scale));
  }
  for (std::size_t d = 0; !scale && d < study.problem.dimension(); ++d) {
    if (const auto moved = amount_of(differentiate(exact, axis_names[d]))) {
      found.sentence =
          fmt::format(" It is the exact one moved by {:.3g} in {}.", -*moved, axis_names[d]);
    }
  }
  if (!study.problem.time) return found;
  const double shift = best_shift(evidence, defect);
  if (!(misfit(defect.field, change_over(evidence, defect.points, shift)) < close_fit))
    return found;
  const double elapsed = 1 + shift / study.problem.time->length();
  if (elapsed < -at_start) return found;
  if (elapsed < at_start) {
    found.certain = true;
    found.other_time = {"final-time",
                        "The solution is still the initial data. Look at whether the time loop "
                        "runs, and at which array is written out."};
    return found;
  }
  found.certain = !scale && data_keep_time(study.problem, defect.points);
  found.other_time = {
      "final-time",
      fmt::format("The solution matches the exact one at t = {:.6g}, not {:g}{}. Look at the "
                  "final time that the solver uses.",
                  t + shift, t,
                  found.certain ? "" : ", though a wrong coefficient would look the same")};
  return found;
}

}  // namespace fdverify
