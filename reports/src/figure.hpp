#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace fdverify::reports {

enum class Style : std::uint8_t { line, points, line_points, dashed, guide };

struct Curve {
  std::string label{};
  std::vector<double> x{};
  std::vector<double> y{};
  Style style = Style::line;
};

struct PlotAxis {
  std::string label{};
  bool logarithmic = false;
  std::optional<double> min{};
  std::optional<double> max{};
};

/// Colours over a tensor grid: values[row*x.size() + column].
struct ColourMap {
  std::string label{};
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> values{};
};

/// Any text here is plain text, and any number may be non-finite.
struct Figure {
  std::string name{};  ///< the stem of its files, such as "convergence"
  std::string title{};
  PlotAxis x{};
  PlotAxis y{};
  std::vector<Curve> series{};
  std::optional<ColourMap> map{};
  bool equal_scales = false;
};

}  // namespace fdverify::reports
