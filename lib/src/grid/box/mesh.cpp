#include "grid/box/mesh.hpp"

#include <fmt/core.h>

#include "fdverify/error.hpp"

namespace fdverify::plane {

Mesh make_mesh(const Problem& problem, const Resolution& resolution) {
  Mesh mesh{.points = grid_points(problem, resolution)};
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    Axis& axis = mesh.axes.at(d);
    const Interval& span = problem.space[d];
    axis.nodes.assign(mesh.points.axis(d).begin(), mesh.points.axis(d).end());
    axis.periodic = problem.periodic(d);
    axis.gaps.assign(resolution.n, span.length() / static_cast<double>(resolution.n));
    if (!resolution.map) continue;
    for (std::size_t i = 0; i < resolution.n; ++i) {
      axis.gaps[i] = (i + 1 < axis.size() ? axis.nodes[i + 1] : span.hi) - axis.nodes[i];
    }
  }
  return mesh;
}

std::string describe_point(const Points& points, std::size_t point) {
  std::string text;
  for (std::size_t d = 0; d < points.dimension(); ++d) {
    text += fmt::format("{}{} = {:.4g}", d > 0 ? ", " : "", axis_names.at(d),
                        points.coordinate(d, point));
  }
  return text;
}

void require_uniform(const Resolution& resolution, const std::string& subject) {
  if (resolution.map) {
    throw InputError(subject + " needs a uniform grid: remove refine.map", {.key = "refine.map"});
  }
}

}  // namespace fdverify::plane
