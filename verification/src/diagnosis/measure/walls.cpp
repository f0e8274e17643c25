// What the error does at the walls.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/interpolate.hpp"

namespace fdverify {
namespace {

constexpr std::size_t line_nodes = 5;
constexpr std::size_t closure_nodes = 2;  // next to a wall, where a closure leaves its own mark

double wall_of(const Problem& problem, std::size_t side) {
  const Interval& axis = problem.space[side / 2];
  return side % 2 == 0 ? axis.lo : axis.hi;
}

// A line into the domain from a side, which starts at this fraction of the other directions.
Points inward_line(const Problem& problem, std::size_t side, const std::vector<double>& along,
                   double fraction) {
  Points::Arrays coordinates;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const Interval& other = problem.space[d];
    coordinates.push_back(
        d == side / 2 ? along : std::vector(along.size(), std::lerp(other.lo, other.hi, fraction)));
  }
  return Points::scattered(std::move(coordinates), std::vector(along.size(), 1.0));
}

/// Which nodes the error is extrapolated from.
struct WallStencil {
  double fraction = 0.5;  ///< of the other directions
  std::size_t skip = 0;   ///< nodes left out next to the wall
  double spacing = 0;     ///< at least, as a part of the domain: noisy values need a wider base
};

std::vector<double> nodes_from(const Examination& exam, const Run& run, std::size_t side,
                               const WallStencil& line) {
  const Problem& problem = exam.spec.problem;
  const auto own = run.points_of(exam.unknown).axis(side / 2);
  const std::vector<double> all = run.points_of(exam.unknown).is_tensor()
                                      ? std::vector(own.begin(), own.end())
                                      : grid_nodes(problem.space[side / 2], run.resolution.n);
  const auto stride = static_cast<std::size_t>(
      std::max(1.0, std::round(line.spacing * static_cast<double>(all.size()))));
  std::vector<double> nodes;
  for (std::size_t i = line.skip; i < all.size() && nodes.size() < line_nodes; i += stride) {
    nodes.push_back(all[side % 2 == 0 ? i : all.size() - 1 - i]);
  }
  return nodes;
}

struct WallError {
  double value = not_measured;
  double slope = not_measured;
};

// The error and its slope at the wall, by a quartic through five nodes.
WallError error_at_wall(const Examination& exam, const Run& run, std::size_t side,
                        const WallStencil& line) {
  const Problem& problem = exam.spec.problem;
  const std::vector<double> nodes = nodes_from(exam, run, side, line);
  if (nodes.size() < line_nodes) return {};
  const Field error = error_at(run, exam.unknown, inward_line(problem, side, nodes, line.fraction));
  const double wall = wall_of(problem, side);
  const double step = 1e-3 * std::abs(nodes[1] - nodes[0]);
  const auto at = [&](double x) { return inner(lagrange_weights(nodes, x), error); };
  return {at(wall), (at(wall + step) - at(wall - step)) / (2 * step)};
}

// The error obeys the homogeneous condition, alpha*e + beta*e' = 0. What it leaves is given as the
// error that it would cause across the domain. On a periodic axis the two ends must agree.
double residual_of(const Examination& exam, const Run& run, std::size_t side,
                   const Condition& condition, const WallStencil& line) {
  const Problem& problem = exam.spec.problem;
  const double length = problem.space[side / 2].length();
  const WallError here = error_at_wall(exam, run, side, line);
  if (condition.kind == BoundaryKind::periodic) {
    const WallError there = error_at_wall(exam, run, side + 1, line);
    return std::abs(here.value - there.value) + length / 8 * std::abs(here.slope - there.slope);
  }
  const Points wall = inward_line(problem, side, {wall_of(problem, side)}, line.fraction);
  const double alpha = sample(condition.alpha, wall, final_time(problem))[0];
  const double beta = sample(condition.beta, wall, final_time(problem))[0];
  return (alpha * here.value + beta * here.slope) / (std::abs(alpha) + std::abs(beta) / length);
}

struct Breach {
  double size = 0;
  double order = 0;
};

// The part of the residual that is not of the claimed order, taken as the defect was.
Breach breach_along(const Examination& exam, const Defect& defect, std::size_t side,
                    const Condition& condition, const WallStencil& line) {
  const Sequence& sequence = exam.sequence;
  const auto residual = [&](std::size_t level) {
    return residual_of(exam, *sequence.errors[level], side, condition, line);
  };
  const auto ratio = [&](std::size_t level) {
    return sequence.spacing(level) / sequence.spacing(level - 1);
  };
  const std::size_t level = defect.level;
  const double fine = residual(level);
  const double middle = residual(level - 1);
  const Breach whole{std::abs(fine), std::log(fine / middle) / std::log(ratio(level))};
  if (level < 2 || !exam.claim.order || whole.order < defect.order + threshold::order_gap)
    return whole;
  const double p = *exam.claim.order;
  const auto low_part = [&](std::size_t i, double now, double before) {
    return (now - std::pow(ratio(i), p) * before) /
           (1 - std::pow(ratio(i), std::max(p - defect.order, threshold::order_noise)));
  };
  const double low = low_part(level, fine, middle);
  return {std::abs(low), std::log(low / low_part(level - 1, middle, residual(level - 2))) /
                             std::log(ratio(level))};
}

// An h that is off by one interval in n puts every slope out by a part in n, the wall's among them.
// A closure of first order leaves h*u''/2 instead.
bool is_of_wrong_spacing(const Examination& exam, const Run& run, std::size_t side,
                         const Condition& condition, double fraction, const Breach& breach) {
  const Case& spec = exam.spec;
  if (condition.kind != BoundaryKind::neumann || spec.exact.empty() ||
      std::abs(breach.order - 1) > threshold::order_noise)
    return false;
  const Points wall = inward_line(spec.problem, side, {wall_of(spec.problem, side)}, fraction);
  const double length = spec.problem.space[side / 2].length();
  const auto fits = [&](const Expr& e) {
    const double size = std::abs(sample(e, wall, final_time(spec.problem))[0]) * length /
                        static_cast<double>(run.resolution.n);
    return std::abs(breach.size - size) < threshold::one_step * size;
  };
  const Expr slope = differentiate(spec.exact[exam.unknown], axis_names[side / 2]);
  return fits(slope) && !fits(differentiate(slope, axis_names[side / 2]) * (length / 2));
}

// As the axis of a cylinder is. An error there does not spread, and every error of the interior
// arrives there with a slope; a fault of the closure makes a cusp.
bool is_singular(const Examination& exam, std::size_t side) {
  const Problem& problem = exam.spec.problem;
  const Points wall = inward_line(problem, side, {wall_of(problem, side)}, 0.5);
  const Expr equation = expand_derivatives(problem.equations[0].lhs - problem.equations[0].rhs);
  const auto coefficient = [&](int order) {
    std::array<int, 4> partials{};
    partials[side / 2] = order;
    return partial_derivative(equation, make_unknown(problem.unknowns[exam.unknown], partials));
  };
  const Expr ratio = coefficient(1) / coefficient(2);
  return !is_number(coefficient(2), 0) && !ratio->has_unknown &&
         !std::isfinite(sample(ratio, wall, final_time(problem))[0]);
}

std::optional<Breach> breach_of(const Examination& exam, const Defect& defect, std::size_t side,
                                const Condition& condition) {
  constexpr double widest_spacing = 0.05;
  const Run& run = *exam.sequence.errors[defect.level];
  const double least = threshold::wall_share * max_abs(defect.field);
  const double rounding = run.round_off[exam.unknown].rounding;
  const double cell = 1 / static_cast<double>(run.resolution.n);
  const bool takes_slope = condition.kind != BoundaryKind::dirichlet;
  const std::vector fractions = run.points_of(exam.unknown).dimension() == 1
                                    ? std::vector{0.5}
                                    : std::vector{0.2, 0.35, 0.5, 0.65, 0.8};
  const bool singular = takes_slope && is_singular(exam, side);
  std::optional<Breach> worst;
  for (const std::size_t skip : {std::size_t{0}, closure_nodes}) {
    // The quartic magnifies the rounding of the values by the length of its vector of weights.
    const double gain = takes_slope ? (skip > 0 ? 85 : 6) : (skip > 0 ? 65 : 2);
    const double spacing =
        takes_slope && least > 0 ? std::min(4 * gain * rounding / least, widest_spacing) : 0;
    const double noise = gain * rounding / (takes_slope ? std::max(spacing, cell) : 1);
    for (const double fraction : fractions) {
      const Breach breach = breach_along(exam, defect, side, condition, {fraction, skip, spacing});
      if (is_of_wrong_spacing(exam, run, side, condition, fraction, breach)) return std::nullopt;
      // An extrapolation that depends on where it starts shows a rough error, not a wall.
      const Breach again =
          skip == 0 ? breach
                    : breach_along(exam, defect, side, condition, {fraction, skip + 1, spacing});
      const bool counts =
          std::abs(again.size - breach.size) < threshold::material * breach.size + 2 * noise &&
          (takes_slope || breach.size < threshold::overshoot * run.errors[exam.unknown].max) &&
          breach.size > std::max(noise, least) &&
          (singular ? breach.order < defect.order - threshold::same_order
                    : std::abs(breach.order - defect.order) < threshold::same_order);
      if (counts && (!worst || breach.size > (1 + threshold::most) * worst->size)) worst = breach;
    }
  }
  return worst;
}

const char* kind_name(BoundaryKind kind) {
  if (kind == BoundaryKind::dirichlet) return "Dirichlet";
  if (kind == BoundaryKind::periodic) return "periodic";
  return kind == BoundaryKind::neumann ? "Neumann" : "Robin";
}

std::string side_text(const Problem& problem, std::size_t side) {
  return fmt::format("on the {} ({} = {:g})", side_names[side], problem.axis_name(side / 2),
                     wall_of(problem, side));
}

DefectPeak peak_in(const Problem& problem, const Points& points, std::span<const double> error,
                   std::size_t n) {
  if (problem.dimension() == 0) return {};
  double inside = 0;
  double largest = 0;
  std::size_t largest_side = 0;
  double largest_cells = 0;
  for (std::size_t i = 0; i < error.size(); ++i) {
    std::pair<double, std::size_t> nearest{1, 0};
    for (std::size_t side = 0; side < 2 * problem.dimension(); ++side) {
      const double gap = std::abs(points.coordinate(side / 2, i) - wall_of(problem, side));
      nearest = std::min(nearest, {gap / problem.space[side / 2].length(), side});
    }
    if (nearest.first > threshold::wall_layer) inside = std::max(inside, std::abs(error[i]));
    if (std::abs(error[i]) <= largest) continue;
    largest = std::abs(error[i]);
    largest_side = nearest.second;
    largest_cells = nearest.first * static_cast<double>(n);
  }
  return {side_text(problem, largest_side), largest_cells, inside / largest};
}

}  // namespace

DefectPeak peak_of(const Examination& exam, const Defect& defect) {
  const Problem& problem = exam.spec.problem;
  const Run& run = *exam.sequence.errors[defect.level];
  const bool whole = defect.share > threshold::most;
  const Points& points = whole ? run.points_of(exam.unknown) : defect.points;
  const auto error =
      whole ? run.part(run.error, exam.unknown) : std::span<const double>(defect.field);
  DefectPeak peak = peak_in(problem, points, error, run.resolution.n);
  const Run& before = *exam.sequence.errors[defect.level - 1];
  if (whole) {
    peak.interior_before = peak_in(problem, before.points_of(exam.unknown),
                                   before.part(before.error, exam.unknown), before.resolution.n)
                               .interior;
  }
  return peak;
}

std::vector<WallResidual> wall_residuals(const Examination& exam, const Defect& defect) {
  const Problem& problem = exam.spec.problem;
  std::vector<WallResidual> walls;
  for (std::size_t side = 0; side < std::min(problem.boundary.size(), 2 * problem.dimension());
       ++side) {
    for (const Condition& condition : problem.boundary[side]) {
      if (condition.unknown != exam.unknown || condition.kind == BoundaryKind::outflow ||
          (condition.kind == BoundaryKind::periodic && side % 2 == 1)) {
        continue;
      }
      const auto breach = breach_of(exam, defect, side, condition);
      if (!breach) continue;
      const std::string place =
          condition.kind == BoundaryKind::periodic
              ? fmt::format("between {} and {}", side_names[side], side_names[side + 1])
              : side_text(problem, side);
      walls.push_back(
          {fmt::format("{} condition {}", kind_name(condition.kind), place),
           std::min(breach->size, exam.sequence.errors[defect.level]->errors[exam.unknown].max),
           breach->order});
    }
  }
  return walls;
}

}  // namespace fdverify
