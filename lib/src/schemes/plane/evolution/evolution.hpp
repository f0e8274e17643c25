#pragma once

#include <optional>
#include <span>
#include <vector>

#include "schemes/plane/space/differences.hpp"

namespace fdverify::plane {

/// The right side L(t) u + b(t) + f(t) of a linear equation on one grid, where b holds the slopes
/// given on the walls. It stands at one time level, at first the initial one.
class Evolution {
 public:
  Evolution(const Problem& problem, const Resolution& resolution, Convection convection);

  void move_to(std::size_t step);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] const Walls& walls() const { return walls_; }
  [[nodiscard]] const Pde& equation() const { return equation_; }
  [[nodiscard]] double dt() const { return resolution_.dt; }
  [[nodiscard]] double t() const { return time_at(*problem_.time, resolution_.steps, step_); }
  /// Whether L changes with time.
  [[nodiscard]] bool varies() const { return varies_; }

  /// u at the start. Its fixed nodes take the walls' values at once: initial data that disagreed
  /// with them for a step would leave an error of first order.
  [[nodiscard]] std::vector<double> initial_level() const;

  /// L and b.
  const Differences& space();
  /// These terms alone, with the coefficients of half a step later.
  Differences half_step_space(std::span<const PdeTerm> terms);

  /// out += factor*f
  void add_source(double factor, std::span<double> out) const;
  /// out = L u + b + f
  void right_side(std::span<const double> u, std::span<double> out);

 private:
  const Problem& problem_;
  const Resolution& resolution_;
  Convection convection_;
  Pde equation_;
  Mesh mesh_;
  Walls walls_;
  GridFunction source_;
  bool varies_;
  std::size_t step_ = 0;
  std::vector<double> source_values_;
  std::optional<Differences> space_;
};

/// One of the problem's initial functions, on the grid.
std::vector<double> initial_values(const Expr& initial, const Mesh& mesh);

}  // namespace fdverify::plane
