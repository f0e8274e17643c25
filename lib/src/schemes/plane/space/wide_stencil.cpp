#include "schemes/plane/space/wide_stencil.hpp"

#include <fmt/core.h>

#include <map>

#include "fdverify/error.hpp"
#include "grid/ghosts.hpp"

namespace fdverify::plane {
namespace {

struct StencilCloser {
  using PaddedIndex = std::array<std::ptrdiff_t, 2>;

  const Mesh& mesh;
  const Walls& walls;
  GhostDegrees degrees;
  std::map<std::pair<int, bool>, GhostWeights> ghosts{};
  WideStencil stencil{};

  // Adds weight*u[at] to the row.
  void add(std::size_t row, PaddedIndex at, double weight) {
    for (std::size_t d = 0; d < 2; ++d) {
      if (inside(at[d], d)) continue;
      const std::size_t side = 2 * d + (at[d] < 0 ? 0 : 1);
      const double slope = extrapolate(at[d], d, walls[side].sloped(), [&](auto index, double w) {
        PaddedIndex source = at;
        source[d] = index;
        add(row, source, weight * w);
      });
      if (slope != 0) add_slope(row, side, at[1 - d], weight * slope);
      return;
    }
    const NodeIndex node{static_cast<std::size_t>(at[0]), static_cast<std::size_t>(at[1])};
    stencil.entries.push_back({row, mesh.node(node), weight});
  }

  [[nodiscard]] std::ptrdiff_t count(std::size_t d) const { return std::ssize(mesh.axes[d].nodes); }

  // Wraps the index if the axis is periodic.
  bool inside(std::ptrdiff_t& index, std::size_t d) const {
    if (mesh.axes[d].periodic) index = (index % count(d) + count(d)) % count(d);
    return index >= 0 && index < count(d);
  }

  // Passes each node and its weight to `use`, and returns the weight of the slope along the axis.
  template <class Use>
  double extrapolate(std::ptrdiff_t index, std::size_t d, bool sloped, Use use) {
    const auto depth = static_cast<int>(index < 0 ? -index : index - count(d) + 1);
    auto known = ghosts.find({depth, sloped});
    if (known == ghosts.end()) {
      const auto nodes = static_cast<std::size_t>(sloped ? degrees.sloped : degrees.plain + 1);
      known =
          ghosts.emplace(std::pair(depth, sloped), ghost_weights({nodes, sloped}, -depth)).first;
    }
    const GhostWeights& ghost = known->second;
    if (std::ssize(ghost.nodes) > count(d)) {
      throw InputError(
          fmt::format("this stencil needs n >= {} to close it at a wall", ghost.nodes.size() - 1),
          {.key = "refine.n"});
    }
    for (std::ptrdiff_t k = 0; k < std::ssize(ghost.nodes); ++k) {
      const double weight = ghost.nodes[static_cast<std::size_t>(k)];
      if (weight != 0) use(index < 0 ? k : count(d) - 1 - k, weight);
    }
    return (index < 0 ? 1 : -1) * mesh.axes[d].h * ghost.datum;
  }

  // Past a corner, the slope is extrapolated along its wall.
  void add_slope(std::size_t row, std::size_t side, std::ptrdiff_t along, double weight) {
    const auto use = [&](std::ptrdiff_t index, double share) {
      const auto position = static_cast<std::size_t>(index);
      const WallData& wall = walls[side];
      stencil.links.push_back({row, side, position, weight * share});
      if (wall.ratio[position] == 0) return;
      stencil.entries.push_back(
          {row, wall.nodes[position], -weight * share * wall.ratio[position]});
    };
    if (inside(along, 1 - side / 2)) {
      use(along, 1);
    } else {
      extrapolate(along, 1 - side / 2, false, use);
    }
  }
};

}  // namespace

void WideStencil::add_product(double factor, std::span<const double> u,
                              std::span<double> out) const {
  for (auto entry = entries.begin(); entry != entries.end();) {
    const std::size_t row = entry->row;
    double sum = 0;
    for (; entry != entries.end() && entry->row == row; ++entry)
      sum += entry->value * u[entry->column];
    out[row] += factor * sum;
  }
}

WideStencil close_stencil(std::span<const GridTerm> terms, const Mesh& mesh, const Walls& walls,
                          std::span<const std::size_t> fixed, GhostDegrees degrees) {
  std::vector<bool> is_fixed(mesh.size());
  for (const std::size_t node : fixed) is_fixed[node] = true;
  StencilCloser closer{mesh, walls, degrees};
  for (std::size_t row = 0; row < mesh.size(); ++row) {
    if (is_fixed[row]) continue;
    const auto i = static_cast<std::ptrdiff_t>(row % mesh.nx());
    const auto j = static_cast<std::ptrdiff_t>(row / mesh.nx());
    for (const auto& [offset, coefficients] : terms) {
      if (coefficients[row] != 0)
        closer.add(row, {i + offset[0], j + offset[1]}, coefficients[row]);
    }
  }
  return std::move(closer.stencil);
}

SparseSolver factor_stencil(const WideStencil& stencil, const Mesh& mesh,
                            std::span<const std::size_t> fixed) {
  if (mesh.ny() > 1) SparseSolver::require_size(mesh.size());
  std::vector<MatrixEntry> entries = stencil.entries;
  for (const std::size_t node : fixed) entries.push_back({node, node, 1});
  return {mesh.size(), std::move(entries)};
}

}  // namespace fdverify::plane
