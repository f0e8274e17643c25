#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "linear/multigrid.hpp"

namespace fdverify {

enum class Reuse : std::uint8_t { once, often };

/// Solves a BoxMatrix system to round-off: a single row by elimination, and a plane by multigrid.
/// Small matrices that are used often are factored, and so are those that defeat multigrid, as an
/// indefinite one or central differences of strong convection can.
class BoxSolver {
 public:
  /// The volumes are those of the nodes' cells. The fixed nodes get the rows of the identity.
  BoxSolver(const BoxMatrix& matrix, std::vector<double> volumes, std::vector<std::size_t> fixed,
            Reuse reuse = Reuse::once);

  /// Replaces the right-hand side, which at a fixed node is its value, by the solution.
  void solve(std::span<double> x);

  /// How many V-cycles the last solve took; 0 if it was direct.
  [[nodiscard]] int cycles() const { return cycles_; }

 private:
  bool iterate(std::span<double> x);

  std::vector<std::size_t> fixed_;
  std::vector<double> volumes_;  // they scale the rows, which makes a divergence form symmetric
  std::optional<TridiagonalSolver> line_;
  std::optional<SparseSolver> direct_;
  std::optional<Multigrid> multigrid_;
  int cycles_ = 0;
};

}  // namespace fdverify
