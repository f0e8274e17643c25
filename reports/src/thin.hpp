#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "figure.hpp"

namespace fdverify::reports {

/// About one to a pixel.
inline constexpr std::size_t curve_points = 600;
inline constexpr std::size_t map_cells = 200;

/// At most `most` (5 or more) increasing indices: both ends and, from each stretch between them,
/// the lowest and highest value and one that is not finite. So spikes and gaps survive.
std::vector<std::size_t> telling_indices(std::span<const double> values, std::size_t most);

/// A curve through those points. Drawing thins too; this spares holding a large grid until then.
Series thinned_series(std::string label, std::span<const double> x, std::span<const double> y,
                      Style style = Style::line);

/// The map on at most `most` evenly spaced columns and rows. Where several values fall into one
/// cell it takes the one furthest from their mean, so that spikes survive here too.
ColourMap thinned_map(std::string label, std::span<const double> x, std::span<const double> y,
                      std::span<const double> values, std::size_t most = map_cells);

}  // namespace fdverify::reports
