#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "fdverify/tridiagonal.hpp"
#include "linear/sparse_solver.hpp"

namespace fdverify {

/// i + offset, wrapped into [0, size).
inline std::size_t wrapped(std::size_t i, int offset, std::size_t size) {
  const auto count = static_cast<std::ptrdiff_t>(size);
  return static_cast<std::size_t>(((static_cast<std::ptrdiff_t>(i) + offset) % count + count) %
                                  count);
}

/// A matrix on a grid whose rows reach no further than the 3 x 3 box around their node. It keeps
/// one array, or band, for each of the nine offsets that is in use. Offsets wrap on a periodic
/// axis, and past the end of any other their weights are zero.
class BoxMatrix {
 public:
  BoxMatrix(std::array<std::size_t, 2> shape, std::array<bool, 2> periodic);

  [[nodiscard]] std::size_t nx() const { return shape_[0]; }
  [[nodiscard]] std::size_t ny() const { return shape_[1]; }
  [[nodiscard]] std::size_t size() const { return nx() * ny(); }
  [[nodiscard]] bool periodic(std::size_t axis) const { return periodic_[axis]; }

  /// For each node, the weight of its neighbour at (di, dj). Asking for a band puts it in use.
  std::span<double> band(int di, int dj);
  /// The same, but empty if it is not in use.
  [[nodiscard]] std::span<const double> weights(int di, int dj) const {
    return bands_[slot(di, dj)];
  }

  /// Adds other, each of its rows times that of `factors`, or all times a single one.
  void add(const BoxMatrix& other, std::span<const double> factors);
  /// Makes these rows those of the identity.
  void fix(std::span<const std::size_t> nodes);

  /// out = matrix*u.
  void multiply(std::span<const double> u, std::span<double> out) const;
  /// For the rows of grid line j: adds to `out` what they take from line j + dj of u, times sign.
  void add_line_product(std::size_t j, int dj, std::span<const double> u, double sign,
                        std::span<double> out) const;

  [[nodiscard]] std::vector<double> row_sums() const;
  /// The factors of the couplings within one grid line along the axis.
  [[nodiscard]] TridiagonalSolver line_solver(std::size_t axis, std::size_t line) const;
  [[nodiscard]] std::vector<MatrixEntry> entries() const;

 private:
  static std::size_t slot(int di, int dj) {
    const int index = 3 * dj + di + 4;
    return static_cast<std::size_t>(index);
  }

  std::array<std::size_t, 2> shape_;
  std::array<bool, 2> periodic_;
  std::array<std::vector<double>, 9> bands_;
  std::vector<double> zeros_;  // one line of a band that is not in use
};

inline constexpr std::array<int, 3> box_offsets{-1, 0, 1};

/// I + factor*matrix, with the rows of the identity at the fixed nodes.
BoxMatrix identity_plus(double factor, const BoxMatrix& matrix, std::span<const std::size_t> fixed);

/// Calls body(0) ... body(count - 1) for grid lines of this length: in parallel if it pays.
void for_each_line(std::size_t count, std::size_t length,
                   const std::function<void(std::size_t)>& body);

}  // namespace fdverify
