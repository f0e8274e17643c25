#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "fdverify/problem.hpp"

namespace fdverify {

/// One level of a study.
struct Resolution {
  std::size_t n = 0;      ///< intervals in each direction
  double h = 0;           ///< the mean spacing in x
  std::size_t steps = 0;  ///< 0 when steady
  double dt = 0;
  std::optional<Expr> map{};  ///< stretches each axis: increasing in s, from [0, 1] onto [0, 1]
};

/// n intervals, and the fewest equal steps, none longer than dt, that reach the final time.
Resolution resolution_with_dt(const Problem& problem, std::size_t n, double dt);
Resolution resolution_with_steps(const Problem& problem, std::size_t n, std::size_t steps);

/// The time after `step` steps, computed from the count so that the last is the final time.
double time_at(const Interval& time, std::size_t steps, std::size_t step);

/// x_j = (lo*(n - j) + hi*j)/n for j = 0...n, through the map if given; without j = n if periodic.
std::vector<double> grid_nodes(const Interval& interval, std::size_t n, bool periodic = false,
                               const std::optional<Expr>& map = {});

/// Where a solution's values stand, with the weights that integrate over the domain.
class Points {
 public:
  using Arrays = std::vector<std::vector<double>>;

  Points() = default;
  /// Every combination of the increasing axes, x varying fastest. The weights are those of the
  /// trapezoid rule for nodes and of the midpoint rule for cell centres.
  static Points tensor(Arrays axes, const Problem& problem);
  /// coordinates[d][i] and weights[i] belong to point i.
  static Points scattered(Arrays coordinates, std::vector<double> weights);

  [[nodiscard]] bool is_tensor() const { return tensor_; }
  [[nodiscard]] std::size_t dimension() const { return coordinates_.size(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double coordinate(std::size_t axis, std::size_t point) const;
  [[nodiscard]] double weight(std::size_t point) const;
  /// A tensor grid's axis; for scattered points, that coordinate of every point.
  [[nodiscard]] std::span<const double> axis(std::size_t d) const { return coordinates_[d]; }
  /// A tensor grid's weights along an axis; for scattered points, every weight (d = 0).
  [[nodiscard]] std::span<const double> axis_weights(std::size_t d) const { return weights_[d]; }

 private:
  Arrays coordinates_;
  Arrays weights_;
  std::size_t size_ = 0;
  bool tensor_ = true;
};

/// The nodes of a level, in every direction of the problem.
Points grid_points(const Problem& problem, const Resolution& resolution);

}  // namespace fdverify
