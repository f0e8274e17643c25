#pragma once

#include <optional>
#include <span>
#include <vector>

#include "linear/box_matrix.hpp"

namespace fdverify {

/// An approximate inverse of an elliptic matrix that costs O(nodes), on a grid of any size.
class Multigrid {
 public:
  /// The fixed nodes have rows of the identity: whole sides, or the first node alone.
  Multigrid(BoxMatrix matrix, std::span<const std::size_t> fixed);

  [[nodiscard]] const BoxMatrix& matrix() const { return levels_.front().matrix; }

  /// One V-cycle from zero for matrix*x = b, where b is zero at the fixed nodes.
  void cycle(std::span<const double> b, std::span<double> x, std::size_t depth = 0);

 private:
  struct GridLevel {
    BoxMatrix matrix;
    std::vector<TridiagonalSolver> lines{};
    std::vector<std::size_t> kept{};  ///< the grid lines that the next level has too
    std::vector<double> coarse_b{};
    std::vector<double> coarse_x{};
  };

  std::vector<GridLevel> levels_;
  std::optional<SparseSolver> coarsest_;
};

}  // namespace fdverify
