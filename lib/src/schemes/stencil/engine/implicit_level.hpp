#pragma once

#include <span>
#include <vector>

#include "linear/band.hpp"
#include "schemes/stencil/engine/recurrence.hpp"

namespace fdverify::classical {

/// The equations of an implicit step for the new level, with the walls' rules worked in. There are
/// two walls, or none on a periodic grid.
class ImplicitLevel {
 public:
  ImplicitLevel(const std::vector<Weight>& terms, std::size_t nodes,
                std::span<const WallRules> walls);

  /// With the walls as they are at time t.
  void factor(const std::vector<Weight>& terms, std::span<WallRules> walls, double t);
  /// Replaces what the older levels and the source give each node by the level at time t.
  void solve(std::span<WallRules> walls, double t, std::span<double> level);

 private:
  /// A ghost's part in the equation of a node near its wall.
  struct GhostUse {
    std::size_t side = 0;
    std::size_t ghost = 0;
    std::size_t row = 0;
    double weight = 0;
  };

  void close(std::size_t side, WallRules& wall, double t);

  std::size_t nodes_;
  std::size_t half_width_;
  BandSolver system_;
  std::vector<GhostUse> uses_;
};

}  // namespace fdverify::classical
