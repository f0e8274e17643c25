#pragma once

#include <span>
#include <vector>

#include "schemes/lines/time/integrator.hpp"
#include "schemes/lines/time/jacobian.hpp"

namespace fdverify::lines {

/// Solves k_i = F(stage_i, known_i + sum weights_ij*k_j) for one stage or several coupled ones, by
/// Newton's method with damping. The factors of I - weights*J are kept, from step to step too, for
/// as long as they converge fast.
class Newton {
 public:
  Newton(OdeSystem& system, Rows weights);

  [[nodiscard]] const Rows& weights() const { return weights_; }

  /// `known` and `k` hold one stage after another, and the search starts near the state `u`.
  /// Returns false if it finds no solution.
  bool solve(std::span<const Stage> stages, std::span<const double> known,
             std::span<const double> u, std::span<double> k);

 private:
  void form_stage(std::span<const double> k, std::size_t i);
  void refresh(std::span<const double> k);
  void residual(std::span<const double> k, std::span<double> out);
  /// Newton's correction to k. Returns the most that it would change a stage's value by.
  double correct(std::span<const double> k, std::span<double> out);
  bool iterate(std::span<double> k, bool fresh);
  void guess(std::span<const double> u, std::span<double> k);
  void relax(std::span<double> k);

  OdeSystem& system_;
  Rows weights_;
  double largest_weight_ = 0;
  std::span<const Stage> stages_;  // of the equations being solved
  std::span<const double> known_;
  Jacobian jacobian_{system_};
  SparseSolver solver_{weights_.size() * system_.size()};
  std::vector<MatrixEntry> matrix_;                                  // empty until first factored
  std::vector<double> value_ = std::vector<double>(system_.size());  // of the stage last formed
  std::vector<double> correction_ = std::vector<double>(weights_.size() * system_.size());
  std::vector<double> trial_ = correction_;
  std::vector<double> trial_correction_ = correction_;
};

}  // namespace fdverify::lines
