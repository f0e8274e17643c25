// Where a front is, and where it should be.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/expression.hpp"
#include "field/jump.hpp"

namespace fdverify {
namespace {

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

// Where the front should be at the end, by the case or by its own states.
std::optional<double> expected_position(const Case& spec, const Run& finest, std::size_t unknown,
                                        const std::optional<Jump>& start) {
  const Problem& problem = spec.problem;
  const Interval& time = *problem.time;
  if (const auto& given = spec.plan->expect.shock_position)
    return evaluate(*given, {{"t", time.hi}});
  if (!start) return std::nullopt;
  // Only a lone jump between two states that last has a speed that is known in advance.
  const auto u = finest.part(finest.values, unknown);
  const double jump = std::abs(start->right - start->left);
  if (std::abs(u.front() - start->left) + std::abs(u.back() - start->right) >
      threshold::lasting_states * jump)
    return std::nullopt;
  const auto speed =
      rankine_hugoniot(problem, {start->position, 0, start->left, start->right}, time.lo);
  return speed ? std::optional(start->position + *speed * time.length()) : std::nullopt;
}

// The front nearest to a place. One that lacks the given height is another front.
std::optional<FrontOffset> offset_from(const Problem& problem, const Runs& runs,
                                       std::size_t unknown, double place,
                                       std::optional<double> height,
                                       const std::optional<Jump>& start) {
  constexpr double about_twice = 1.8;
  const Run& finest = *runs.back();
  const Interval& time = *problem.time;
  const auto front_of = [&](const Run& run) {
    return is_line(run.points_of(unknown))
               ? find_front(run.points_of(unknown).axis(0), run.part(run.values, unknown), place)
               : std::nullopt;
  };
  const auto offset_of = [&](const Front& front) {
    const double offset = front.position - place;
    return problem.periodic(0) ? std::remainder(offset, problem.space[0].length()) : offset;
  };
  const auto front = front_of(finest);
  if (!front || (height && !(std::abs(front->right - front->left - *height) <
                             threshold::material * std::abs(*height))))
    return std::nullopt;
  std::size_t half = runs.size() - 1;
  while (half > 0 && runs[half]->resolution.h < about_twice * finest.resolution.h) --half;
  const Run& coarser = *runs[half];
  const auto before = coarser.resolution.n < finest.resolution.n ? front_of(coarser) : std::nullopt;
  FrontOffset found{time.hi,
                    front->position,
                    place,
                    offset_of(*front),
                    front->width,
                    cell_at(finest.points_of(unknown).axis(0), front->position),
                    before ? std::optional(offset_of(*before)) : std::nullopt,
                    finest.resolution.h / coarser.resolution.h};
  const auto speed = rankine_hugoniot(problem, *front, time.hi);
  if (start && speed && !problem.periodic(0)) {
    const double measured = (front->position - start->position) / time.length();
    found.speeds = fmt::format(
        " Its mean speed is {:.4f}; Rankine–Hugoniot gives {:.4f} between {:.3f} and {:.3f}.",
        measured, *speed, front->left, front->right);
  }
  return found;
}

}  // namespace

double cell_at(std::span<const double> nodes, double x) {
  const auto above = std::lower_bound(nodes.begin() + 1, nodes.end() - 1, x);
  return *above - *(above - 1);
}

// A smeared contact can hide an offset that the shock beside it shows, so every jump is looked at.
std::optional<FrontOffset> front_offset(const Case& spec, const Runs& runs, std::size_t unknown) {
  const Problem& problem = spec.problem;
  if (!problem.time || !is_line(runs.back()->points_of(unknown))) return std::nullopt;
  const auto start = find_jump(unknown < problem.initial.size() ? problem.initial[unknown] : 0,
                               problem, 0, problem.time->lo);
  if (spec.exact.empty() || spec.plan->expect.shock_position) {
    const auto place = expected_position(spec, *runs.back(), unknown, start);
    return place ? offset_from(problem, runs, unknown, *place, std::nullopt, start) : std::nullopt;
  }
  const std::vector<Jump> jumps = find_jumps(spec.exact[unknown], problem, problem.time->hi);
  const bool alone = jumps.size() == 1 && problem.unknowns.size() == 1;
  const auto excess = [](const FrontOffset& front) {
    return std::abs(front.offset) / std::max(front.cell, front.width);
  };
  std::optional<FrontOffset> worst;
  for (const Jump& jump : jumps) {
    const auto found = offset_from(problem, runs, unknown, jump.position,
                                   alone ? std::nullopt : std::optional(jump.right - jump.left),
                                   alone ? start : std::nullopt);
    if (found && (!worst || excess(*found) > excess(*worst))) worst = found;
  }
  return worst;
}

}  // namespace fdverify
