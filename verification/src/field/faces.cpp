// The faces of cells of which only the centres are given.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "field/averages.hpp"
#include "field/interpolate.hpp"

namespace fdverify {
namespace {

// Midway between the points, and the ends as given.
Field faces_between(std::span<const double> x, const Interval& ends) {
  Field faces(x.size() + 1, ends.lo);
  for (std::size_t i = 1; i < x.size(); ++i) faces[i] = (x[i - 1] + x[i]) / 2;
  faces.back() = ends.hi;
  return faces;
}

// Each centre is midway between its faces, so they follow one by one from the wall.
std::optional<Field> faces_by_reflection(std::span<const double> x, const Interval& side,
                                         double slack) {
  Field faces(x.size() + 1, side.lo);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] <= faces[i]) return std::nullopt;
    faces[i + 1] = 2 * x[i] - faces[i];
  }
  if (std::abs(faces.back() - side.hi) > 2 * static_cast<double>(x.size()) * slack)
    return std::nullopt;
  faces.back() = side.hi;
  return faces;
}

// The centres are a smooth function of their index, and the faces its values halfway.
std::optional<Field> faces_by_index(std::span<const double> x, const Problem& problem,
                                    const Interval& side) {
  constexpr double order = 6;
  constexpr double at_wall = 0.02;  // of a cell: what extrapolating on a coarse grid may miss by
  Field index(x.size());
  Field halves(x.size() + 1);
  std::iota(index.begin(), index.end(), 0.5);
  std::iota(halves.begin(), halves.end(), 0.0);
  Field faces =
      interpolate(Points::tensor({index}, problem), x, Points::tensor({halves}, problem), order);
  if (std::abs(faces.front() - side.lo) > 2 * at_wall * (x.front() - side.lo) ||
      std::abs(faces.back() - side.hi) > 2 * at_wall * (side.hi - x.back()) ||
      !std::ranges::is_sorted(faces)) {
    return std::nullopt;
  }
  faces.front() = side.lo;
  faces.back() = side.hi;
  return faces;
}

double largest_fourth_difference(const Field& x) {
  double largest = 0;
  for (std::size_t i = 4; i < x.size(); ++i) {
    largest =
        std::max(largest, std::abs(x[i] - 4 * x[i - 1] + 6 * x[i - 2] - 4 * x[i - 3] + x[i - 4]));
  }
  return largest;
}

// The case's own stretched grid, if the points are the centres of its cells in either sense.
std::optional<Field> faces_by_map(std::span<const double> x, const Interval& side, const Expr& map,
                                  double slack) {
  const Field both = grid_nodes(side, 2 * x.size(), false, map);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double midpoint = (both[2 * i] + both[2 * i + 2]) / 2;
    if (std::min(std::abs(x[i] - both[2 * i + 1]), std::abs(x[i] - midpoint)) > slack)
      return std::nullopt;
  }
  return grid_nodes(side, x.size(), false, map);
}

}  // namespace

std::optional<Field> faces_about(std::span<const double> centres, const Problem& problem,
                                 std::size_t axis, const Resolution& resolution, double rounding) {
  constexpr double summed = 1e-12;  // of the side: the round-off in computing a coordinate
  constexpr double zigzag = 4;      // times as rough as the centres: faces that are not the grid's
  const Interval& side = problem.space[axis];
  if (centres.size() < 2) return Field{side.lo, side.hi};
  const double slack = rounding + summed * std::max(std::abs(side.lo), std::abs(side.hi));
  const double first = centres.front();
  const double last = centres.back();
  const std::size_t gaps = centres.size() - 1;

  Interval ends{first - (centres[1] - first) / 2, last + (last - centres[gaps - 1]) / 2};
  if (!problem.periodic(axis)) ends = {std::max(ends.lo, side.lo), std::min(ends.hi, side.hi)};
  bool even = true;
  for (std::size_t i = 1; i < gaps; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(gaps);
    even = even && std::abs(centres[i] - std::lerp(first, last, share)) <= slack;
  }
  if ((even && gaps > 1) || first <= side.lo + slack || last >= side.hi - slack)
    return faces_between(centres, ends);

  if (resolution.map) {
    if (auto faces = faces_by_map(centres, side, *resolution.map, slack)) return faces;
  }
  auto reflected = faces_by_reflection(centres, side, slack);
  auto smooth = faces_by_index(centres, problem, side);
  if (!reflected || !smooth) return reflected ? reflected : smooth;
  const double noise = 32 * static_cast<double>(gaps) * slack;  // that reflecting has gathered
  return largest_fourth_difference(*reflected) > zigzag * largest_fourth_difference(*smooth) + noise
             ? smooth
             : reflected;
}

}  // namespace fdverify
