#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/case.hpp"
#include "thin.hpp"

namespace fdverify {

/// One unknown on the points as a picture shows it: a map of x and y, in 3D through the middle of
/// z. In 1D the map is a single row, and there is a curve too.
struct View {
  reports::Series curve{};
  reports::ColourMap map{};
};

/// Empty for scattered points.
View view_of(const Points& points, std::span<const double> values,
             std::size_t cells = reports::map_cells);

/// A frame, thinned.
struct Still {
  std::size_t step = 0;
  double t = 0;
  double size = 0;  ///< the largest magnitude
  std::vector<View> unknowns{};
};

/// One run, kept in memory that does not grow with the number of steps.
struct Recording {
  Resolution resolution{};
  RunSummary summary{};
  Points points{};
  std::size_t step = 0;  ///< of the last frame, as are t, values and exact
  double t = 0;
  std::vector<std::vector<double>> values{};  ///< for each unknown; empty if there was no frame
  std::vector<std::vector<double>> exact{};   ///< likewise, if it is known
  std::vector<Still> history{};  ///< evenly spaced however early the run ends, then the last
  std::vector<Still> fifths{};   ///< the start and each fifth of the time span
};

/// Solves the case once. Without `history` only the last frame is kept. `progress` is told of
/// steps as they are done.
Recording record_solution(const Case& study, const Resolution& resolution, bool history,
                          const std::function<void(double)>& progress);

}  // namespace fdverify
