#pragma once

#include <functional>

#include "run/run.hpp"
#include "thin.hpp"

namespace fdverify {

/// One unknown as a picture shows it: a map of x and y, in 3D through the middle of z, and from
/// scattered points by the nearest. In 1D the map is a single row, and there is a curve too.
/// For an ODE the curve has one y and nothing else.
struct ThinnedField {
  reports::Curve curve{};
  reports::ColourMap map{};
  std::optional<double> z{};
};

/// Empty for points on a line that are out of order.
ThinnedField thinned_field(const Problem& problem, const Points& points,
                           std::span<const double> values, std::size_t cells = reports::map_cells);

/// A frame, thinned.
struct Still {
  std::size_t step = 0;
  double t = 0;
  double size = 0;  ///< the largest magnitude
  std::vector<ThinnedField> unknowns{};
};

/// With a layout, the frame's values follow that.
Still still_of(const Problem& problem, const Frame& frame, const Layout* layout = nullptr);

/// A run that is shown and not judged. Its values, and its error, are those of whichever frame came
/// last, and its memory does not grow with the number of steps.
struct Recording : Run {
  Field exact{};                 ///< beside the values, if it is known
  std::vector<Still> history{};  ///< evenly spaced however early the run ends, then the last
  std::vector<Still> fifths{};   ///< the start and each fifth of the time span
};

/// Solves the case once. Without `history` only the last frame is kept. `progress` is told of
/// steps as they are done.
Recording record_solution(const Case& spec, const Resolution& resolution, bool history,
                          const std::function<void(double)>& progress);

}  // namespace fdverify
