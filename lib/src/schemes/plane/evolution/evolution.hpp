#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fdverify/internal/schemes.hpp"
#include "schemes/plane/space/differences.hpp"

namespace fdverify::plane {

/// What the steppers of a linear equation share: the newest level, and the right side
/// L(t) u + b(t) + f(t), where b holds the slopes given on the walls. The right side stands at one
/// time level, at first the initial one.
class Evolution : public Stepper {
 public:
  Evolution(const Problem& problem, const Resolution& resolution,
            Convection convection = Convection::central);

  void advance(std::size_t from, std::size_t count) final {
    for (std::size_t step = from; step < from + count; ++step) take_step(step);
  }
  std::vector<std::span<double>> state() override { return {u_}; }
  [[nodiscard]] std::span<const double> values() const final { return u_; }

 protected:
  virtual void take_step(std::size_t step) = 0;

  void move_to(std::size_t step);
  /// L and b.
  const Differences& space();
  /// out += factor*f
  void add_source(double factor, std::span<double> out) const;
  /// out = L u + b + f
  void right_side(std::span<double> out);

  GridProblem grid_;
  double dt_ = grid_.resolution.dt;
  double t_ = grid_.problem.time->lo;
  bool varies_ = grid_.walls.ratios_vary();  ///< L changes with time
  std::vector<double> u_ = sample(grid_.problem.initial.front(), grid_.mesh.points(), t_);

 private:
  Convection convection_;
  GridFunction source_{grid_.equation.source, grid_.mesh.points()};
  std::size_t step_ = 0;
  std::vector<double> source_values_;
  std::optional<Differences> space_;
};

}  // namespace fdverify::plane
