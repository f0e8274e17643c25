#include "schemes/stencil/engine/implicit_level.hpp"

#include <algorithm>
#include <utility>

namespace fdverify::classical {
namespace {

std::size_t half_width_of(const std::vector<Weight>& terms, std::span<const WallRules> walls) {
  std::size_t half_width = 1;
  for (const Weight& term : terms) {
    if (term.time == 1) half_width = std::max(half_width, reach_of({{.space = term.space}}));
  }
  for (const WallRules& wall : walls) half_width = std::max(half_width, wall.width() - 1);
  return half_width;
}

}  // namespace

ImplicitLevel::ImplicitLevel(const std::vector<Weight>& terms, std::size_t nodes,
                             std::span<const WallRules> walls)
    : nodes_(nodes), half_width_(half_width_of(terms, walls)), system_(nodes, half_width_) {}

void ImplicitLevel::factor(const std::vector<Weight>& terms, std::span<WallRules> walls, double t) {
  system_.clear();
  uses_.clear();
  for (const Weight& term : terms) {
    if (term.time != 1) continue;
    const std::span<double> diagonal = system_.diagonal(term.space);
    for (std::size_t j = 0; j < nodes_; ++j) diagonal[j] += term.at(j);
  }
  for (std::size_t side = 0; side < walls.size(); ++side) close(side, walls[side], t);
  system_.factor(walls.empty());
}

void ImplicitLevel::close(std::size_t side, WallRules& wall, double t) {
  // Rows and columns count inward from the wall; ghosts have negative columns.
  const auto node = [&](std::size_t i) { return side == 0 ? i : nodes_ - 1 - i; };
  const auto entry = [&](std::size_t row, std::size_t column, std::size_t ghost = 0) -> double& {
    const auto offset =
        static_cast<std::ptrdiff_t>(column) - static_cast<std::ptrdiff_t>(row + ghost);
    return system_.diagonal(side == 0 ? offset : -offset)[node(row)];
  };
  const auto add_rule = [&](std::size_t row, std::size_t k, double factor) {
    const std::vector<double>& weights = wall.rule(k, t).weights;
    for (std::size_t i = 0; i < weights.size(); ++i) entry(row, i) += factor * weights[i];
  };

  if (wall.sets_node()) {
    for (std::size_t k = 1; k <= half_width_; ++k) entry(0, k) = entry(0, 0, k) = 0;
    entry(0, 0) = 1;
    add_rule(0, 0, -1);
  }
  for (std::size_t ghost = 1; ghost <= wall.ghosts(); ++ghost) {
    for (std::size_t row = 0; row + ghost <= half_width_; ++row) {
      const double weight = std::exchange(entry(row, 0, ghost), 0.0);
      if (weight == 0) continue;
      add_rule(row, ghost, weight);
      uses_.push_back({side, ghost, node(row), weight});
    }
  }
}

void ImplicitLevel::solve(std::span<WallRules> walls, double t, std::span<double> level) {
  for (const GhostUse& use : uses_) {
    level[use.row] -= use.weight * walls[use.side].rule(use.ghost, t).constant;
  }
  for (std::size_t side = 0; side < walls.size(); ++side) {
    if (walls[side].sets_node()) level[side * (nodes_ - 1)] = walls[side].rule(0, t).constant;
  }
  system_.solve(level);
}

}  // namespace fdverify::classical
