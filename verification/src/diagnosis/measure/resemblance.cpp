// What the runs converge to, if not to the exact solution.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/region.hpp"

namespace fdverify {
namespace {

// The shift s, up to `reach`, for which the defect is exact(name + s) - exact, if there is one: by
// a scan, nearest first, and then Gauss-Newton steps.
std::optional<double> matching_shift(const Examination& exam, const Defect& defect,
                                     const char* name, double reach) {
  constexpr int scan = 32;
  const Expr& exact = exam.spec.exact[exam.unknown];
  const auto shifted = [&](const Expr& e, double shift) {
    return sample(substitute(e, {{name, variable(name) + shift}}), defect.points,
                  final_time(exam.spec.problem));
  };
  const Field computed = blend(1, defect.field, 1, shifted(exact, 0));
  const auto rest = [&](double shift) { return blend(1, computed, -1, shifted(exact, shift)); };
  const auto left_over = [&](double shift) {
    return root_mean_square(rest(shift)) / root_mean_square(defect.field);
  };
  double best = 0;
  double least = 1;
  for (int i = 1; i < scan; ++i) {
    for (const double shift : {reach * i / scan, -reach * i / scan}) {
      const double left = left_over(shift);
      if (left < least - threshold::close_fit) std::tie(least, best) = std::pair(left, shift);
    }
  }
  const Expr slope = differentiate(exact, name);
  for (int step = 0; step < 5 && std::isfinite(best); ++step)
    best += share_of(rest(best), shifted(slope, best));
  return std::isfinite(best) && left_over(best) < threshold::close_fit ? std::optional(best)
                                                                       : std::nullopt;
}

bool leaves_constant_free(const Problem& problem) {
  return !problem.time &&
         std::all_of(problem.boundary.begin(), problem.boundary.end(), [](const auto& side) {
           return !side.empty() &&
                  (side[0].kind == BoundaryKind::neumann || side[0].kind == BoundaryKind::periodic);
         });
}

// An array that was written backwards, or by columns.
std::optional<std::string> rearrangement(const Examination& exam, const Defect& defect) {
  const Problem& problem = exam.spec.problem;
  const Expr& exact = exam.spec.exact[exam.unknown];
  const auto matches = [&](const Substitutions& change) {
    return misfit(defect.field, sample(substitute(exact, change) - exact, defect.points,
                                       final_time(problem))) < threshold::close_fit;
  };
  const auto along = [&](std::size_t to, std::size_t from) {
    const Interval& a = problem.space[to];
    const Interval& b = problem.space[from];
    return a.lo + (variable(axis_names[from]) - b.lo) * (a.length() / b.length());
  };
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const char* name = axis_names[d];
    if (matches({{name, problem.space[d].lo + problem.space[d].hi - variable(name)}}))
      return fmt::format("reversed in {}", problem.axis_name(d));
    for (std::size_t other = d + 1; other < problem.dimension(); ++other) {
      if (matches({{name, along(d, other)}, {axis_names[other], along(other, d)}})) {
        return fmt::format("with {} and {} swapped", problem.axis_name(d),
                           problem.axis_name(other));
      }
    }
  }
  return std::nullopt;
}

}  // namespace

bool data_keep_time(const Examination& exam) {
  const Problem& problem = exam.spec.problem;
  const Points points = region_of(exam.spec, *exam.sequence.runs[0], exam.unknown).lattice(200);
  const auto moves = [&](const Expr& e, double least) {
    const Field early = sample(e, points, std::lerp(problem.time->lo, problem.time->hi, 0.637));
    return max_abs(blend(1, sample(e, points, problem.time->hi), -1, early)) > least;
  };
  double size = 0;
  for (const Expr& initial : problem.initial)
    size = std::max(size, max_abs(sample(initial, points, problem.time->lo)));
  for (const auto& side : problem.boundary) {
    for (const Condition& condition : side) {
      if (moves(condition.value, threshold::moving_data * size)) return true;
    }
  }
  return std::any_of(problem.equations.begin(), problem.equations.end(), [&](const Equation& e) {
    return moves(e.source, threshold::moving_data * size / problem.time->length());
  });
}

Resemblance resemblance_of(const Examination& exam, const Defect& defect) {
  const Case& spec = exam.spec;
  if (spec.exact.empty() || spec.problem.dimension() == 0) return {};  // one number has no shape
  const Expr& exact = spec.exact[exam.unknown];
  const double t = final_time(spec.problem);
  const auto amount_of = [&](const Expr& shape) -> std::optional<double> {
    const Field values = sample(shape, defect.points, t);
    const double amount = share_of(defect.field, values);
    return misfit(defect.field, blend(amount, values, 0, values)) < threshold::close_fit
               ? std::optional(amount)
               : std::nullopt;
  };
  if (const auto offset = amount_of(1)) {
    return {fmt::format(
        " It is the exact one plus {:.3g}.{}", *offset,
        leaves_constant_free(spec.problem)
            ? " No boundary fixes that constant here: give the "
              "solver one value of u, shift `exact`, or say up_to = \"constant\" in [expect]."
            : "")};
  }
  if (const auto change = rearrangement(exam, defect))
    return {fmt::format(" It is the exact one {}.", *change)};
  Resemblance found;
  const auto scale = amount_of(exact);
  if (scale) {
    found.sentence = std::abs(*scale) > 0.01
                         ? fmt::format(" It is the exact one times {:.4f}.", 1 + *scale)
                         : fmt::format(" It is the exact one times 1 {} {:.3g}.",
                                       *scale < 0 ? "−" : "+", std::abs(*scale));
  }
  for (std::size_t d = 0; !scale && d < spec.problem.dimension(); ++d) {
    if (const auto moved =
            matching_shift(exam, defect, axis_names[d], spec.problem.space[d].length())) {
      found.sentence = fmt::format(" It is the exact one moved by {:.3g} in {}.", -*moved,
                                   spec.problem.axis_name(d));
    }
  }
  if (!spec.problem.time) return found;
  found.shift = matching_shift(exam, defect, "t", spec.problem.time->length());
  found.unambiguous = !scale && data_keep_time(exam);
  return found;
}

}  // namespace fdverify
