// A fault at a wall spreads through the domain as a solution of the equation. One in the interior
// does not: put into the equation, it leaves a residual as large as the terms.
#include <array>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/cloud.hpp"
#include "field/region.hpp"

namespace fdverify {
namespace {

constexpr double stencil_spacing =
    1.0 / 24;  // of the domain: wide, to damp noise, and still fourth order

Points moved(const Points& points, std::size_t axis, double by) {
  Points::Arrays coordinates;
  for (std::size_t d = 0; d < points.dimension(); ++d)
    coordinates.emplace_back(points.axis(d).begin(), points.axis(d).end());
  for (double& x : coordinates[axis]) x += by;
  return Points::scattered(std::move(coordinates), std::vector(points.size(), 1.0));
}

// Those whose stencils stay in the domain.
Points clear_of_walls(const Points& points, const Region& region) {
  if (region.is_box()) return points;
  std::vector<Position> kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Position at = position_of(points, i);
    if (region.surrounds(at, stencil_spacing) && region.surrounds(at, threshold::wall_layer))
      kept.push_back(at);
  }
  return points_at(kept, points.dimension());
}

// By central differences of five points, one axis after another.
Field error_derivative(const Problem& problem, const Run& run, const Points& points,
                       std::array<int, 3> orders) {
  constexpr std::array<std::array<double, 5>, 2> weights{
      {{1, -8, 0, 8, -1}, {-1, 16, -30, 16, -1}}};
  std::size_t axis = 0;
  while (axis < orders.size() && orders[axis] == 0) ++axis;
  if (axis == orders.size()) return error_at(run, 0, points);
  const int order = std::exchange(orders[axis], 0);
  const double h = stencil_spacing * problem.space[axis].length();
  Field sum(points.size());
  for (std::size_t i = 0; i < 5; ++i) {
    sum = blend(1, sum,
                weights.at(static_cast<std::size_t>(order - 1))[i] / (12 * std::pow(h, order)),
                error_derivative(problem, run,
                                 moved(points, axis, (static_cast<double>(i) - 2) * h), orders));
  }
  return sum;
}

// On an irregular mesh the error changes from node to node, which differences magnify as they do
// rounding. This is how far it lies from a smooth fit, at the nodes nearest to these points.
double mesh_scatter(const Problem& problem, const Run& run, const Points& points) {
  constexpr double beside = 1e-9;  // of the box: enough that the fit is taken, and not the node
  const Sites& sites = run.layout[0];
  if (!sites.mesh || sites.points.is_tensor()) return 0;
  std::vector<Position> nearest(points.size());
  for (std::size_t i = 0; i < nearest.size(); ++i)
    nearest[i] = sites.cloud()[sites.cloud().nearest(position_of(points, i)).point];
  const Points nodes = points_at(nearest, points.dimension());
  return root_mean_square(
      blend(1, error_at(run, 0, nodes), -1,
            error_at(run, 0, moved(nodes, 0, beside * problem.space[0].length()))));
}

// From a run that ends two steps earlier. A solver that keeps its own final time gives no rate.
std::optional<Field> error_rate(const Examination& exam, const Run& run, const Points& points) {
  Resolution shorter = run.resolution;
  if (!exam.spec.solver->takes_dt() || shorter.steps < 8) return std::nullopt;
  const double gap = 2 * shorter.dt;
  shorter.steps -= 2;
  Case earlier = exam.spec;
  earlier.problem.time->hi -= gap;
  const auto before = exam.runner.extra(earlier, shorter);
  if (!before || !all_sound({before})) return std::nullopt;
  const Field change = blend(1, error_at(run, 0, points), -1, error_at(*before, 0, points));
  if (!(max_abs(change) < threshold::material * max_abs(change_over(exam, points, -gap))))
    return std::nullopt;
  return blend(1 / gap, change, 0, change);
}

}  // namespace

double interior_residual(const Examination& exam, const Defect& defect) {
  const Problem& problem = exam.spec.problem;
  const Sequence& sequence = exam.sequence;
  if (problem.unknowns.size() != 1 || sequence.differences || !exam.claim.order)
    return not_measured;
  std::vector<Interval> interior = problem.space;
  for (Interval& side : interior) {
    side = {std::lerp(side.lo, side.hi, 2 * threshold::wall_layer),
            std::lerp(side.hi, side.lo, 2 * threshold::wall_layer)};
  }
  const Run& fine = *sequence.errors[defect.level];
  const Run& coarse = *sequence.errors[defect.level - 1];
  const Points points =
      subset(clear_of_walls(within(defect.points, interior), region_of(exam.spec, coarse, 0)), 32);
  if (points.size() == 0) return not_measured;
  const double fall = std::pow(sequence.spacing(defect.level) / sequence.spacing(defect.level - 1),
                               *exam.claim.order);
  const double size = max_abs(defect.field);
  const Expr equation = expand_derivatives(problem.equations[0].lhs - problem.equations[0].rhs);

  const double roughness = fine.round_off[0].rounding + mesh_scatter(problem, fine, points) +
                           fall * mesh_scatter(problem, coarse, points);
  Field residual(points.size());
  double scale = 0;
  double noise = 0;
  for (const Expr& node : post_order({equation})) {
    if (node->op != Op::unknown) continue;
    const auto [x, y, z, t] = node->partials;
    const std::array orders{x, y, z};
    if (x + y + z + 2 * t > 2) return not_measured;
    const auto derivative = [&, in_time = t > 0](const Run& run) {
      return in_time ? error_rate(exam, run, points)
                     : error_derivative(problem, run, points, orders);
    };
    const auto on_fine = derivative(fine);
    const auto on_coarse = on_fine ? derivative(coarse) : std::nullopt;
    if (!on_coarse) return not_measured;
    const Field coefficient = sample(
        substitute(partial_derivative(equation, node), {{problem.unknowns[0], exam.spec.exact[0]}}),
        points, final_time(problem));
    Field term = blend(1, *on_fine, -fall, *on_coarse);
    for (std::size_t i = 0; i < term.size(); ++i) term[i] *= coefficient[i];
    residual = blend(1, residual, 1, term);

    // A term is worth at least what the defect would make of it by varying once across the domain.
    double unit = root_mean_square(coefficient) / (t > 0 ? problem.time->length() : 1);
    for (std::size_t d = 0; d < problem.dimension(); ++d)
      unit /= std::pow(problem.space[d].length(), orders[d]);
    scale += std::max(root_mean_square(term), unit * size);
    noise += 2 * unit * roughness *
             (t > 0 ? static_cast<double>(fine.resolution.steps) / 2
                    : std::pow(stencil_spacing, -(x + y + z)));
  }
  return root_mean_square(residual) > noise ? root_mean_square(residual) / scale : not_measured;
}

}  // namespace fdverify
