#include "diagnosis/jumps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/expression.hpp"
#include "field/jump.hpp"
#include "order/fit.hpp"

#include "study/properties.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

Roughness roughness_at(const Expr& e, const Problem& problem, double t) {
  Roughness worst = Roughness::smooth;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    if (find_jump(e, problem, d, t)) return Roughness::jump;
    if (find_jump(differentiate(e, axis_names[d]), problem, d, t)) worst = Roughness::kink;
  }
  return worst;
}

double steepest_slope(const Run& run, std::size_t unknown) {
  const auto x = run.points.axis(0);
  const auto u = run.part(run.values, unknown);
  double steepest = 0;
  for (std::size_t i = 1; i < x.size(); ++i)
    steepest = std::max(steepest, std::abs(u[i] - u[i - 1]) / (x[i] - x[i - 1]));
  return steepest;
}

// A captured shock steepens as 1/h, and a smeared contact at least as 1/sqrt(h).
bool keeps_steepening(const Runs& runs, std::size_t unknown) {
  constexpr double least_rate = 0.35;
  const Run& coarse = *runs[runs.size() - std::min<std::size_t>(runs.size(), 2)];
  const Run& fine = *runs.back();
  return is_line(coarse.points) && is_line(fine.points) &&
         coarse.resolution.n < fine.resolution.n &&
         steepest_slope(fine, unknown) >
             steepest_slope(coarse, unknown) *
                 std::pow(coarse.resolution.h / fine.resolution.h, least_rate);
}

// [f]/[u], as the mean of the characteristic speed f'(u) between the two states.
std::optional<double> rankine_hugoniot(const Problem& problem, const Front& front, double t) {
  constexpr int pieces = 64;
  if (problem.unknowns.size() != 1) return std::nullopt;
  const std::string& name = problem.unknowns[0];
  const Expr residual = expand_derivatives(problem.equations[0].lhs - problem.equations[0].rhs);
  const Expr rate = partial_derivative(residual, make_unknown(name, {0, 0, 0, 1}));
  if (is_number(rate, 0)) return std::nullopt;
  const Expr speed = partial_derivative(residual, make_unknown(name, {1, 0, 0, 0})) / rate;
  double sum = 0;
  for (int i = 0; i < pieces; ++i) {
    const double state = std::lerp(front.left, front.right, (i + 0.5) / pieces);
    sum += evaluate(substitute(speed, {{name, state}}), {{"x", front.position}, {"t", t}});
  }
  return std::isfinite(sum) ? std::optional(sum / pieces) : std::nullopt;
}

// Where the front should be at the end, by the case, by the exact solution, or by its own states.
std::optional<double> rightful_place(const Case& study, const Run& finest, std::size_t unknown,
                                     const std::optional<Jump>& start) {
  const Problem& problem = study.problem;
  const Interval& time = *problem.time;
  if (const auto& given = study.plan->expect.shock_position)
    return evaluate(*given, {{"t", time.hi}});
  if (!study.exact.empty()) {
    const auto jump = find_jump(study.exact[unknown], problem, 0, time.hi);
    return jump ? std::optional(jump->position) : std::nullopt;
  }
  if (!start) return std::nullopt;
  // Only a lone jump between two states that last has a speed that is known in advance.
  const auto u = finest.part(finest.values, unknown);
  const double jump = std::abs(start->right - start->left);
  if (std::abs(u.front() - start->left) + std::abs(u.back() - start->right) > 0.01 * jump)
    return std::nullopt;
  const auto speed =
      rankine_hugoniot(problem, {start->position, 0, start->left, start->right}, time.lo);
  return speed ? std::optional(start->position + *speed * time.length()) : std::nullopt;
}

}  // namespace

Roughness roughness_of(const Case& study, const Runs& runs, std::size_t unknown) {
  const Problem& problem = study.problem;
  Roughness end = keeps_steepening(runs, unknown) ? Roughness::jump : Roughness::smooth;
  if (!study.exact.empty()) end = roughness_at(study.exact[unknown], problem, final_time(problem));
  if (end != Roughness::smooth || unknown >= problem.initial.size()) return end;
  return roughness_at(problem.initial[unknown], problem, problem.time->lo) == Roughness::smooth
             ? Roughness::smooth
             : Roughness::rough_start;
}

std::optional<Cause> wrong_front_speed(const Case& study, const Runs& runs, std::size_t unknown,
                                       Benefit benefit) {
  constexpr double slowest_closing = 0.4;  // the order at which a dispersed front still closes in
  const Problem& problem = study.problem;
  const Run& finest = *runs.back();
  if (!problem.time || !is_line(finest.points)) return std::nullopt;
  const Interval& time = *problem.time;
  const auto start = find_jump(unknown < problem.initial.size() ? problem.initial[unknown] : 0,
                               problem, 0, time.lo);
  const auto place = rightful_place(study, finest, unknown, start);
  if (!place) return std::nullopt;
  const auto front_of = [&](const Run& run) {
    return is_line(run.points)
               ? find_front(run.points.axis(0), run.part(run.values, unknown), *place)
               : std::nullopt;
  };
  const auto offset_of = [&](const Front& front) {
    const double offset = front.position - *place;
    return problem.periodic(0) ? std::remainder(offset, problem.space[0].length()) : offset;
  };
  const auto front = front_of(finest);
  if (!front) return std::nullopt;
  const double offset = offset_of(*front);
  const double cell = cell_at(finest.points.axis(0), front->position);
  std::size_t half = runs.size() - 1;
  while (half > 0 && runs[half]->resolution.h < 1.8 * finest.resolution.h) --half;
  const Run& coarser = *runs[half];
  const auto before = coarser.resolution.n < finest.resolution.n ? front_of(coarser) : std::nullopt;
  // An offset that two levels agree on counts from a cell and a half; on its own, from the full
  // leeway.
  if (std::abs(offset) <=
      (before ? std::max(1.5 * cell, 0.1 * front->width) : front_leeway(*front, cell)))
    return std::nullopt;
  // A jump in the initial data is known only to half a cell, on either level.
  const double blur = benefit == Benefit::of_doubt ? cell / 2 : 0;
  const double ratio = finest.resolution.h / coarser.resolution.h;
  if (before && std::abs(offset) - blur < (std::abs(offset_of(*before)) + blur / ratio) *
                                              std::pow(ratio, slowest_closing)) {
    return std::nullopt;
  }

  std::string message =
      fmt::format("At t = {:g} the front is at x = {:.5g} instead of {:.5g}{}.", time.hi,
                  front->position, *place, before ? ", and refinement does not close the gap" : "");
  const auto speed = rankine_hugoniot(problem, *front, time.hi);
  if (start && speed && !problem.periodic(0)) {
    const double measured = (front->position - start->position) / time.length();
    message += fmt::format(
        " Its mean speed is {:.4f}; Rankine–Hugoniot gives {:.4f} between {:.3f} and {:.3f}.",
        measured, *speed, front->left, front->right);
  }
  return Cause{"shock-speed",
               message + " Look at the flux, and whether the scheme is in conservation form."};
}

std::optional<Cause> limited_by_roughness(const Evidence& evidence, Roughness roughness) {
  constexpr double converging = 0.3;  // in L1 a monotone scheme has order 1/2 at the worst
  const auto order_in = [&](const char* norm) {
    const auto samples =
        samples_of(evidence.study, evidence.sequence, std::span(&evidence.unknown, 1), norm);
    return fit_order(std::span(samples).last(std::min<std::size_t>(samples.size(), 3))).order;
  };
  if (roughness == Roughness::smooth || !(order_in("l1") > converging)) return std::nullopt;
  const char* limit =
      "The solution has a jump, across which the max norm cannot converge, L2 has order 1/2 at "
      "most and L1 order 1 (less where the jump is not a shock). Judge it by L1, "
      "shock_position and away_from_front.";
  if (roughness == Roughness::kink) {
    limit =
        "The solution has a kink, which holds the max norm to order 1 at most and L1 to 2. Take a "
        "smooth one to see the full order.";
  } else if (roughness == Roughness::rough_start) {
    limit =
        "The initial data are not smooth, and their sampling or an undamped ringing can limit the "
        "order. Start from smooth data to see the full order.";
  }
  return Cause{"discontinuity",
               fmt::format("The orders are {:.2f} in max, {:.2f} in L2 and {:.2f} in L1. {}",
                           as_shown(order_in("max")), order_in("l2"), order_in("l1"), limit)};
}

}  // namespace fdverify
