#pragma once

#include <cstddef>
#include <vector>

#include "fdverify/grid.hpp"

namespace fdverify::classical {

/// The time levels of a run. A step may be fractional, as the half step is.
struct Clock {
  Interval time{0, 0};
  std::size_t steps = 1;

  [[nodiscard]] double dt() const { return time.length() / static_cast<double>(steps); }
  [[nodiscard]] double at(std::size_t step, double offset = 0) const {
    // Rounded as time_at rounds, so that a TimeTable knows these times.
    return time.lo +
           time.length() * (static_cast<double>(step) + offset) / static_cast<double>(steps);
  }
};

/// The nodes and time levels of a one-dimensional problem.
struct Mesh {
  Mesh(const Problem& posed, const Resolution& resolution);

  /// The nodes with `ghosts` more at each end: mirrored in a wall, or a period away.
  [[nodiscard]] std::vector<double> padded(std::size_t ghosts) const;
  /// The same, but on a periodic grid the ghosts are brought back into the domain.
  [[nodiscard]] std::vector<double> wrapped(std::size_t ghosts) const;

  const Problem* problem;
  bool periodic;
  bool uniform;
  double h;  ///< the mean spacing
  std::vector<double> x;
  Clock clock;
};

/// An expression in x and t at these positions.
std::vector<double> values_at(const Expr& e, const std::vector<double>& x, double t = 0);

}  // namespace fdverify::classical
