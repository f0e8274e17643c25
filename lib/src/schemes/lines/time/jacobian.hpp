#pragma once

#include <span>
#include <vector>

#include "linear/sparse_solver.hpp"
#include "schemes/lines/time/ode.hpp"

namespace fdverify::lines {

/// A solution smaller than this has decayed to nothing: its round-off would underflow.
inline constexpr double least_scale = 1e-280;

/// dF/du by differences of the rate itself, so that no spatial operator is written twice. Columns
/// that share no row are probed together (Curtis, Powell and Reid 1974): a band takes as many
/// evaluations as it is wide.
class Jacobian {
 public:
  explicit Jacobian(OdeSystem& system);

  /// The entries that are not 0. Valid until the next call.
  std::span<const MatrixEntry> at(Stage stage, std::span<const double> u);

 private:
  OdeSystem& system_;
  std::vector<std::vector<std::size_t>> rows_;    // of each column
  std::vector<std::vector<std::size_t>> groups_;  // of columns
  std::vector<double> probe_ = std::vector<double>(system_.size());
  std::vector<double> base_rate_ = probe_;
  std::vector<double> probed_rate_ = probe_;
  std::vector<MatrixEntry> entries_;
};

}  // namespace fdverify::lines
