// What the error does at the boundary of a domain that is not the box.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/cloud.hpp"
#include "field/region.hpp"

namespace fdverify {
namespace {

/// Distances from the boundary, as shares of the box.
struct WallDistances {
  Field of_points{};
  double cell = 0;  ///< the mean distance between the run's points
};

std::vector<Position> wall_positions(const Sites& sites) {
  std::vector<Position> positions;
  for (const WallFace& wall : sites.walls()) {
    const Element element = sites.mesh->element(wall.cell, wall.piece);
    positions.push_back(wall.centre);
    for (const std::size_t corner : element.shape->faces[wall.face])
      positions.push_back(element.at[corner]);
  }
  return positions;
}

WallDistances wall_distances(const Examination& exam, const Run& run, const Points& points) {
  const Problem& problem = exam.spec.problem;
  const Sites& sites = run.layout[exam.unknown];
  const Field volumes = weights_of(sites, {});
  const double mean =
      inner(volumes, Field(volumes.size(), 1)) / static_cast<double>(volumes.size());
  WallDistances found{
      Field(points.size(), HUGE_VAL),
      std::pow(mean / volume_of(problem), 1 / static_cast<double>(problem.dimension()))};
  const std::vector<Position> walls =
      sites.mesh ? wall_positions(sites)
                 : region_of(exam.spec, run, exam.unknown)
                       .boundary(static_cast<std::size_t>(std::ceil(2 / found.cell)));
  if (walls.empty()) return found;
  const Cloud cloud(points_at(walls, problem.dimension()), problem.space);
  for (std::size_t i = 0; i < points.size(); ++i)
    found.of_points[i] = cloud.nearest(position_of(points, i)).distance;
  return found;
}

double error_along_walls(const Examination& exam, const Run& run) {
  const auto [distances, cell] = wall_distances(exam, run, run.points_of(exam.unknown));
  const auto error = run.part(run.error, exam.unknown);
  double largest = 0;
  for (std::size_t i = 0; i < error.size(); ++i) {
    if (distances[i] < threshold::on_wall * cell) largest = std::max(largest, std::abs(error[i]));
  }
  return largest;
}

bool is_held_all_round(const Problem& problem, std::size_t unknown) {
  return !problem.boundary.empty() && std::ranges::all_of(problem.boundary, [&](const auto& side) {
    return std::ranges::any_of(side, [&](const Condition& condition) {
      return condition.unknown == unknown && condition.kind == BoundaryKind::dirichlet;
    });
  });
}

}  // namespace

DefectPeak peak_in_domain(const Examination& exam, const Defect& defect) {
  const Run& run = *exam.sequence.errors[defect.level];
  const bool whole = defect.share > threshold::most;
  const Points& points = whole ? run.points_of(exam.unknown) : defect.points;
  const auto error =
      whole ? run.part(run.error, exam.unknown) : std::span<const double>(defect.field);
  const auto [distances, cell] = wall_distances(exam, run, points);
  // A thin domain has an interior too.
  const double layer = std::min(threshold::wall_layer, std::ranges::max(distances) / 2);
  double inside = 0;
  std::size_t peak = 0;
  for (std::size_t i = 0; i < error.size(); ++i) {
    if (distances[i] >= layer) inside = std::max(inside, std::abs(error[i]));
    if (std::abs(error[i]) > std::abs(error[peak])) peak = i;
  }
  return {"at " + position_text(position_of(points, peak), exam.spec.problem),
          distances[peak] / cell, inside / std::abs(error[peak])};
}

// Next to a wall where the values are given, an error of the interior is an order smaller than
// elsewhere. At any other wall it is not, and only a sound interior can lay the blame there.
std::vector<WallResidual> residuals_in_domain(const Examination& exam, const Defect& defect) {
  const Sequence& sequence = exam.sequence;
  const Run& run = *sequence.errors[defect.level];
  const double size = error_along_walls(exam, run);
  const double order =
      std::log(size / error_along_walls(exam, *sequence.errors[defect.level - 1])) /
      std::log(sequence.spacing(defect.level) / sequence.spacing(defect.level - 1));
  const bool held = is_held_all_round(exam.spec.problem, exam.unknown);
  // The error of a staircase is rough, and its order scatters.
  const bool is_largest_there =
      held && defect.share > threshold::most &&
      size > threshold::nearly_all * max_abs(run.part(run.error, exam.unknown));
  if (size <= threshold::wall_share * max_abs(defect.field) ||
      size <= threshold::clear_of_rounding * run.round_off[exam.unknown].rounding ||
      !(is_largest_there || std::abs(order - defect.order) < threshold::same_order) ||
      (!held && std::isnan(interior_residual(exam, defect)))) {
    return {};
  }
  return {
      {held ? "Dirichlet condition on the domain's boundary" : "condition on the domain's boundary",
       size, order}};
}

}  // namespace fdverify
