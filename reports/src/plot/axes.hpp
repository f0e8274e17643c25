#pragma once

#include <limits>
#include <string>

#include "figure.hpp"

namespace fdverify::reports {

/// The span of the values seen so far.
struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value);
  [[nodiscard]] bool empty() const { return low > high; }
};

/// Whether gnuplot can place the value on such an axis.
bool is_drawable(double value, bool logarithmic);

/// The range to show: the axis's own limits, else the data's with this share of them as a margin.
/// It is never empty, which gnuplot would refuse.
Extent shown_range(const PlotAxis& axis, Extent data, double margin);

/// The gnuplot commands for the range, tics and label of "x", "y" or "cb".
std::string axis_commands(const std::string& name, const PlotAxis& axis, Extent range);

}  // namespace fdverify::reports
