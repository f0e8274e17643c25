#include "present/field_view.hpp"

#include <cmath>

#include "field/difference.hpp"
#include "field/region.hpp"
#include "field/scattered.hpp"

namespace fdverify {
namespace {

// The centres of a picture's cells; in 3D through the middle of z.
Points picture_grid(const Problem& problem) {
  const std::size_t count = problem.dimension() == 1 ? reports::curve_points : reports::map_cells;
  Points::Arrays axes;
  for (const Interval& side : problem.space) {
    Field& axis = axes.emplace_back(axes.size() == 2 ? 1 : count);
    for (std::size_t i = 0; i < axis.size(); ++i) {
      axis[i] = std::lerp(side.lo, side.hi,
                          (static_cast<double>(i) + 0.5) / static_cast<double>(axis.size()));
    }
  }
  return Points::tensor(std::move(axes), problem);
}

// NaN outside the domain.
Field picture_values(const Case& spec, const Sites& sites, std::span<const double> values,
                     const Points& grid) {
  const Region region(spec.problem, spec.meaning.domain.inequality);
  Field shown = sites.mesh ? Field(grid.size()) : fit_scattered(sites.cloud(), values, grid, 0);
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const Position at = position_of(grid, i);
    if (sites.mesh) {
      const auto found = sites.locator()->find(at);
      shown[i] = found ? interpolant_at(sites, values, *found) : not_measured;
    } else if (!region.contains(at)) {
      shown[i] = not_measured;
    }
  }
  return shown;
}

ThinnedField view_of(const Case& spec, const Sites& sites, std::span<const double> values) {
  if (values.empty()) return {};
  const Problem& problem = spec.problem;
  const bool between_nodes = sites.kind == ValueKind::elements && problem.dimension() > 1;
  if ((sites.points.is_tensor() && !between_nodes) || (problem.dimension() == 1 && !sites.mesh))
    return thinned_field(problem, sites.points, values);
  const Points grid = picture_grid(problem);
  return thinned_field(problem, grid, picture_values(spec, sites, values, grid));
}

}  // namespace

ThinnedField solution_view(const Case& spec, const Run& run, std::size_t unknown) {
  return view_of(spec, run.layout[unknown], run.part(run.values, unknown));
}

ThinnedField error_view(const Case& spec, const Run& run, std::size_t unknown) {
  const Sites& sites = run.layout[unknown];
  const auto error = run.part(run.error, unknown);
  if (sites.kind != ValueKind::elements || spec.exact.empty()) return view_of(spec, sites, error);
  // The values that the error was taken of, which expect.up_to may have adjusted.
  const Expr& exact = spec.exact[unknown];
  const Field values = blend(1, error, 1, sample(exact, sites.points, run.t));
  const Points grid = picture_grid(spec.problem);
  return thinned_field(
      spec.problem, grid,
      blend(1, picture_values(spec, sites, values, grid), -1, sample(exact, grid, run.t)));
}

}  // namespace fdverify
