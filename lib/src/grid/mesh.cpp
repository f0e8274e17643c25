#include "grid/mesh.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/error.hpp"

namespace fdverify {

Mesh::Mesh(const Problem& posed, const Resolution& resolution)
    : problem(&posed),
      clock{posed.time.value_or(Interval{0, 0}), std::max<std::size_t>(resolution.steps, 1)} {
  for (std::size_t d = 0; d < posed.dimension(); ++d) axes.at(d) = make_axis(posed, resolution, d);
}

Points Mesh::points() const {
  Points::Arrays nodes(problem->dimension());
  for (std::size_t d = 0; d < nodes.size(); ++d) nodes[d] = axes[d].nodes;
  return Points::tensor(std::move(nodes), *problem);
}

std::vector<double> Mesh::areas() const {
  std::vector<double> cells(size(), 1.0);
  for (std::size_t j = 0; j < ny() && ny() > 1; ++j) {
    for (std::size_t i = 0; i < nx(); ++i) cells[node({i, j})] = x().width(i) * axes[1].width(j);
  }
  return cells;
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

}  // namespace fdverify
