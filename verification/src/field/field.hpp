#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fdverify/grid.hpp"

namespace fdverify {

/// One unknown's values at some points.
using Field = std::vector<double>;

/// A point or a vector. Coordinates that the problem lacks are 0.
using Position = std::array<double, 3>;

/// "x = 0.5, y = 1".
std::string position_text(const Position& at, const Problem& problem);

/// The values with these indices.
Field picked(std::span<const double> values, std::span<const std::size_t> indices);

/// a*x + b*y.
Field blend(double a, std::span<const double> x, double b, std::span<const double> y);
double inner(std::span<const double> x, std::span<const double> y);
double root_mean_square(std::span<const double> x);
/// 1 or -1 for fields of one shape; 0 if either is zero.
double likeness(std::span<const double> x, std::span<const double> y);
/// The multiple of `shape` that is nearest to x.
double share_of(std::span<const double> x, std::span<const double> shape);

/// The least and the greatest of one value or more; NaN if any is.
Interval extent(std::span<const double> values);

/// Whether the points make one increasing line.
inline bool is_line(const Points& points) { return points.is_tensor() && points.dimension() == 1; }

/// The least box that holds the points.
std::vector<Interval> hull_of(const Points& points);
double volume_of(const Problem& problem);
std::vector<double> all_weights(const Points& points);
bool same_points(const Points& a, const Points& b);
/// An even choice of about `most` of the points, or all of them if they are fewer.
Points subset(const Points& points, std::size_t most);
/// The points that lie in the box; all of them if none does.
Points within(const Points& points, const std::vector<Interval>& box);
/// The centres of about `count` equal cells that fill the domain.
Points cell_centres(const Problem& problem, std::size_t count);

/// The sum of |jumps| between neighbours, each times the area of its face. Tensor grids only.
double total_variation(const Points& points, std::span<const double> values,
                       const Problem& problem);

/// The wavelength, in cells, that the second differences show along the roughest axis: a wave of
/// angle theta has |d2 u| = 4*sin(theta/2)^2*|u|. Infinite if smooth or not on a tensor grid.
double wavelength_in_cells(const Points& points, std::span<const double> values);

struct Front {
  double position = 0;  ///< where the values pass halfway between the two states
  double width = 0;     ///< the jump over the steepest slope
  double left = 0;
  double right = 0;
};

/// On a line, the steep front nearest to x, if there is any.
std::optional<Front> find_front(std::span<const double> nodes, std::span<const double> values,
                                double x);

}  // namespace fdverify
