#pragma once

#include <array>
#include <string>

#include "grid/axis.hpp"

namespace fdverify {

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

using NodeIndex = std::array<std::size_t, 2>;

/// The nodes and time levels of a problem, which outlives this. An interval has a single row.
struct Mesh {
  Mesh(const Problem& posed, const Resolution& resolution);

  [[nodiscard]] const Axis& x() const { return axes[0]; }
  [[nodiscard]] std::size_t nx() const { return axes[0].size(); }
  [[nodiscard]] std::size_t ny() const { return axes[1].size(); }
  [[nodiscard]] std::size_t size() const { return nx() * ny(); }
  [[nodiscard]] std::size_t node(const NodeIndex& at) const { return at[1] * nx() + at[0]; }
  [[nodiscard]] Points points() const;
  /// The area of each node's cell; 1 throughout on an interval.
  [[nodiscard]] std::vector<double> areas() const;

  const Problem* problem;
  std::array<Axis, 2> axes{};
  Clock clock;
};

/// "x = 0.5, y = 0".
std::string describe_point(const Points& points, std::size_t point);

/// Throws InputError if the grid is stretched. The subject is "nine-point", for instance.
void require_uniform(const Resolution& resolution, const std::string& subject);

}  // namespace fdverify
