#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/parallel.hpp"
#include "field/field.hpp"

namespace fdverify {

/// from + share*(to - from).
inline Position towards(const Position& from, const Position& to, double share) {
  return {from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]),
          from[2] + share * (to[2] - from[2])};
}

inline double dot(const Position& a, const Position& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Position position_of(const Points& points, std::size_t i) {
  Position at{};
  for (std::size_t d = 0; d < points.dimension(); ++d) at[d] = points.coordinate(d, i);
  return at;
}

/// Scattered points of weight 1.
inline Points points_at(std::span<const Position> positions, std::size_t dimension) {
  Points::Arrays coordinates(dimension, std::vector<double>(positions.size()));
  for (std::size_t d = 0; d < dimension; ++d) {
    for (std::size_t i = 0; i < positions.size(); ++i) coordinates[d][i] = positions[i][d];
  }
  return Points::scattered(std::move(coordinates), std::vector(positions.size(), 1.0));
}

/// A few positions, laid out for evaluating expressions at all of them.
struct PositionBatch {
  std::array<std::vector<double>, 3> axes{};

  [[nodiscard]] std::size_t size() const { return axes[0].size(); }
  [[nodiscard]] Position operator[](std::size_t i) const {
    return {axes[0][i], axes[1][i], axes[2][i]};
  }
  void resize(std::size_t count) {
    for (std::vector<double>& axis : axes) axis.resize(count);
  }
  void set(std::size_t i, const Position& at) {
    for (std::size_t d = 0; d < 3; ++d) axes[d][i] = at[d];
  }
};

/// An expression in x, y and z at one time. Each thread needs its own copy.
class SpaceFunction {
 public:
  explicit SpaceFunction(const Expr& e, double t = 0)
      : program_(e, {variable("x"), variable("y"), variable("z"), variable("t")}), t_(t) {}

  double operator()(const Position& at) { return program_({at[0], at[1], at[2], t_}); }
  /// Valid until the next call.
  std::span<const double> operator()(const PositionBatch& at) {
    values_.resize(at.size());
    program_.evaluate({at.axes[0], at.axes[1], at.axes[2], {&t_, 1}}, values_);
    return values_;
  }

 private:
  Program program_;
  double t_;
  std::vector<double> values_;
};

/// Work on cells or points is shared out in blocks of this many, whatever the number of threads,
/// so that sums do not depend on it.
inline constexpr std::size_t block_size = 2048;

inline std::size_t block_count(std::size_t count) { return (count + block_size - 1) / block_size; }

/// Calls body(first, last) for each block, in parallel.
template <class Body>
void in_blocks(std::size_t count, const Body& body) {
  parallel_for(block_count(count), [&](std::size_t block) {
    body(block * block_size, std::min(count, (block + 1) * block_size));
  });
}

}  // namespace fdverify
