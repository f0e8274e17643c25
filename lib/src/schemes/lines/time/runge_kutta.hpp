#pragma once

#include <memory>
#include <span>
#include <vector>

#include "kernels/combine.hpp"
#include "schemes/lines/time/newton.hpp"

namespace fdverify::lines {

/// Steps of any Runge-Kutta method: explicit, diagonally implicit or fully implicit.
class RungeKutta {
 public:
  RungeKutta(OdeSystem& system, Butcher method, double dt);

  /// Takes u from t to t + dt, but for the entries that boundary data prescribe. Returns false if
  /// an implicit stage has no solution.
  bool step(double t, std::span<double> u);

 private:
  /// Stages that depend on one another, and on no later one.
  struct Block {
    std::size_t first = 0;
    std::size_t count = 1;
    std::shared_ptr<Newton> newton{};  ///< null if explicit; blocks of equal weights share one
  };

  std::shared_ptr<Newton> newton_for(const Block& block);
  /// out = u + dt*sum weights_j*k_j over the first `count` stages.
  void accumulate(std::span<const double> u, const std::vector<double>& weights, std::size_t count,
                  std::span<double> out);

  OdeSystem& system_;
  Butcher method_;
  double dt_;
  std::vector<Stage> stages_ = stages_of(method_, dt_);
  std::vector<Block> blocks_;
  std::vector<double> k_ = std::vector<double>(stages_.size() * system_.size());
  std::vector<double> known_;
  std::vector<kernels::Scaled> terms_;
};

}  // namespace fdverify::lines
