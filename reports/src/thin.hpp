#pragma once

#include <cstddef>
#include <span>

#include "figure.hpp"

namespace fdverify::reports {

/// About one to a pixel.
inline constexpr std::size_t curve_points = 600;
inline constexpr std::size_t map_cells = 200;

/// A curve of at most curve_points that keeps spikes and gaps. Drawing thins too; this spares
/// holding a large grid until then.
Curve thinned_curve(std::string label, std::span<const double> x, std::span<const double> y,
                    Style style = Style::line);

/// The map on at most `most` evenly spaced columns and rows. Where several values fall into one
/// cell it takes the one furthest from their mean, so that spikes survive here too.
ColourMap thinned_map(std::string label, std::span<const double> x, std::span<const double> y,
                      std::span<const double> values, std::size_t most = map_cells);

}  // namespace fdverify::reports
