#include "readers/solution/mesh_field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cfloat>
#include <numeric>
#include <optional>

#include "fdverify/error.hpp"
#include "readers/dataset/mesh.hpp"

namespace fdverify {
namespace {

/// Two ways to compute one number differ by less than so many units of its rounding.
constexpr double same_number = 8;

double largest_size(const std::vector<double>& values) {
  double size = 0;
  for (const double value : values) {
    if (std::isfinite(value)) size = std::max(size, std::abs(value));
  }
  return size;
}

/// The shape of a flat cell with so many corners.
CellShape polygon_of(std::size_t corners) {
  if (corners == 3) return CellShape::triangle;
  return corners == 4 ? CellShape::quadrilateral : CellShape::polygon;
}

/// Puts the corners of a convex face in order round it.
void sort_round(std::vector<std::size_t>& corners, const std::vector<double>& x,
                const std::vector<double>& y) {
  std::array<double, 2> centre{};
  for (const std::size_t node : corners) {
    centre[0] += x[node] / static_cast<double>(corners.size());
    centre[1] += y[node] / static_cast<double>(corners.size());
  }
  std::ranges::sort(corners, {}, [&](std::size_t node) {
    return std::atan2(y[node] - centre[1], x[node] - centre[0]);
  });
}

/// The cells' lower faces, if every cell reaches from one side of the mesh to the other along
/// this axis. That holds for a wedge too, whose axis lies in the middle.
std::optional<Cells> lower_faces(const SolverOutput& field, std::size_t axis) {
  const std::vector<double>& across = field.coordinates[axis].values;
  const auto [lo, hi] = std::ranges::minmax(across);
  constexpr double near_middle = 1e-6;  // of the thickness: what single precision leaves of 0
  const double middle = std::midpoint(lo, hi);
  const double margin = near_middle * (hi - lo);
  const std::size_t rest = field.coordinates.size() - 1;
  if (field.cells.empty() || rest == 0) return std::nullopt;

  Cells faces;
  std::vector<std::size_t> lower;
  for (std::size_t cell = 0; cell < field.cells.size(); ++cell) {
    const CellShape shape = field.cells.shapes[cell];
    if (shape > CellShape::pyramid && shape != polyhedron_cell) return std::nullopt;
    lower.clear();
    std::size_t below = 0;
    std::size_t above = 0;
    for (const std::size_t node : field.cells[cell]) {
      below += across[node] < middle - margin ? 1U : 0U;
      if (across[node] > middle + margin) {
        ++above;
      } else {
        lower.push_back(node);
      }
    }
    if (below != above || below == 0 || (rest == 1 ? lower.size() != 2 : lower.size() < 3)) {
      return std::nullopt;
    }
    if (rest == 2) {
      sort_round(lower, field.coordinates[axis == 0 ? 1 : 0].values,
                 field.coordinates[axis == 2 ? 1 : 2].values);
    }
    faces.add(rest == 1 ? CellShape::segment : polygon_of(lower.size()), lower);
  }
  return faces;
}

/// The shape under which a cell is judged, if there is one. VTK's Lagrange cells of the first and
/// second degree number their nodes as the older types do.
std::optional<CellShape> judged_shape(CellShape type, std::size_t nodes) {
  struct Lagrange {
    int type;
    std::size_t nodes;
    CellShape shape;
  };
  using enum CellShape;
  constexpr std::array<Lagrange, 10> lagrange{{{68, 2, segment},
                                               {68, 3, segment3},
                                               {69, 3, triangle},
                                               {69, 6, triangle6},
                                               {70, 4, quadrilateral},
                                               {70, 9, quadrilateral9},
                                               {71, 4, tetrahedron},
                                               {71, 10, tetrahedron10},
                                               {72, 8, hexahedron},
                                               {73, 6, wedge}}};
  if (type == polygon) return polygon_of(nodes);
  if (type == segment || type == triangle || (type >= pixel && type <= pyramid) ||
      (type >= segment3 && type <= hexahedron27)) {
    return type;
  }
  for (const Lagrange& cell : lagrange) {
    if (cell.type == static_cast<int>(type) && cell.nodes == nodes) return cell.shape;
  }
  return std::nullopt;
}

/// Numbers the values so that those within `noise` of a neighbour get the same number.
std::vector<std::size_t> cluster_numbers(const std::vector<double>& values, double noise) {
  std::vector<std::pair<double, std::size_t>> sorted(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) sorted[i] = {values[i], i};
  std::ranges::sort(sorted);
  std::vector<std::size_t> numbers(values.size());
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const bool apart = sorted[i].first - sorted[i - 1].first > noise;
    numbers[sorted[i].second] = numbers[sorted[i - 1].second] + (apart ? 1 : 0);
  }
  return numbers;
}

/// Keeps the points that stand for themselves; the others' cells take the point that stands for
/// them, which comes earlier.
void keep_points(SolverOutput& field, const std::vector<std::size_t>& stands_for) {
  std::vector<std::size_t> renumbered(stands_for.size());
  std::size_t kept = 0;
  for (std::size_t i = 0; i < stands_for.size(); ++i) {
    if (stands_for[i] <= i) renumbered[i] = stands_for[i] == i ? kept++ : renumbered[stands_for[i]];
  }
  if (kept == stands_for.size()) return;
  const auto compact = [&](Column& column) {
    if (column.values.empty()) return;
    for (std::size_t i = 0; i < stands_for.size(); ++i) {
      if (stands_for[i] == i) column.values[renumbered[i]] = column.values[i];
    }
    column.values.resize(kept);
  };
  std::ranges::for_each(field.coordinates, compact);
  if (!field.on_cells) std::ranges::for_each(field.unknowns, compact);
  for (std::size_t& node : field.cells.nodes) node = renumbered[node];
}

}  // namespace

void drop_thin_directions(SolverOutput& field, std::size_t dimension) {
  std::vector<Column>& coordinates = field.coordinates;
  const auto drop = [&](std::size_t axis) {
    coordinates.erase(coordinates.begin() + static_cast<std::ptrdiff_t>(axis));
  };
  double size = 0;
  for (const Column& coordinate : coordinates)
    size = std::max(size, largest_size(coordinate.values));
  for (std::size_t axis = coordinates.size(); axis-- > 0 && coordinates.size() > dimension;) {
    const auto [lo, hi] = std::ranges::minmax(coordinates[axis].values);
    if (hi - lo <= same_number * DBL_EPSILON * size) drop(axis);
  }
  for (std::size_t axis = coordinates.size(); axis-- > 0 && coordinates.size() > dimension;) {
    std::optional<Cells> faces = lower_faces(field, axis);
    if (!faces) continue;
    field.cells = std::move(*faces);
    drop(axis);
    drop_unused_points(field);
  }
  if (coordinates.size() != dimension) {
    throw InputError(fmt::format(
        "its mesh extends in {} directions, but the problem has {}. A direction is dropped only "
        "if the mesh is flat in it, or one layer of linear cells thick.",
        coordinates.size(), dimension));
  }
}

void settle_cell_shapes(SolverOutput& field, std::size_t dimension) {
  Cells& cells = field.cells;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const std::optional<CellShape> shape = judged_shape(cells.shapes[cell], cells[cell].size());
    if (shape && dimension_of_type(*shape) == dimension) {
      cells.shapes[cell] = *shape;
    } else if (field.on_cells) {
      throw InputError(fmt::format(
          "its values are on cells of VTK's type {} with {} nodes, but only linear and quadratic "
          "cells of the problem's dimension can be judged",
          static_cast<int>(cells.shapes[cell]), cells[cell].size()));
    } else {
      cells = {};
    }
  }
}

void join_repeated_points(SolverOutput& field) {
  const std::size_t count = field.coordinates.front().values.size();
  std::vector<std::array<std::size_t, 4>> places(count);  // on each axis, and then the point
  for (std::size_t d = 0; d < field.coordinates.size(); ++d) {
    // Not the printed rounding: over many scattered points that would chain neighbours together.
    const std::vector<double>& x = field.coordinates[d].values;
    const std::vector<std::size_t> numbers =
        cluster_numbers(x, same_number * DBL_EPSILON * largest_size(x));
    for (std::size_t i = 0; i < count; ++i) places[i][d] = numbers[i];
  }
  for (std::size_t i = 0; i < count; ++i) places[i][3] = i;
  std::ranges::sort(places);

  std::vector<double> noise;
  noise.reserve(field.unknowns.size());
  for (const Column& unknown : field.unknowns) {
    noise.push_back(same_number * unknown.rounding.at(largest_size(unknown.values)));
  }
  const auto same_values = [&](std::size_t a, std::size_t b) {
    for (std::size_t k = 0; k < noise.size() && !field.on_cells; ++k) {
      const std::vector<double>& u = field.unknowns[k].values;
      if (!u.empty() && !(std::abs(u[a] - u[b]) <= noise[k])) return false;
    }
    return true;
  };
  std::vector<std::size_t> stands_for(count);
  for (std::size_t i = 0, first = 0; i < count; ++i) {
    if (!std::equal(places[i].begin(), places[i].end() - 1, places[first].begin())) first = i;
    const std::size_t point = places[i][3];
    stands_for[point] = same_values(point, places[first][3]) ? places[first][3] : point;
  }
  keep_points(field, stands_for);
}

void drop_unused_points(SolverOutput& field) {
  if (field.cells.empty()) return;
  const std::size_t count = field.coordinates.front().values.size();
  std::vector<std::size_t> stands_for(count, count);
  for (const std::size_t node : field.cells.nodes) stands_for[node] = node;
  keep_points(field, stands_for);
}

}  // namespace fdverify
