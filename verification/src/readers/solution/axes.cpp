#include "readers/solution/axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/solution/roles.hpp"

namespace fdverify {
namespace {

std::size_t axis_length(const ArrayAxis& axis) {
  return axis.places.values.size() - (axis.faces ? 1 : 0);
}

/// Sets the strides of axes that run along these indices, or with x fastest through a flat list.
/// Returns whether the lengths fit.
bool set_strides(ArrayAxes& axes, const Shape& shape, const Shape& order) {
  const bool flat = shape.size() == 1;
  if (!flat && shape.size() != axes.size()) return false;
  Shape lengths;
  for (std::size_t d = 0; d < axes.size(); ++d) {
    const Shape faster =
        flat ? lengths
             : Shape(shape.begin() + static_cast<std::ptrdiff_t>(order[d]) + 1, shape.end());
    axes[d].stride = static_cast<std::size_t>(count_of(faster));
    lengths.push_back(axis_length(axes[d]));
    if (!flat && lengths[d] != shape[order[d]]) return false;
  }
  return count_of(lengths) == count_of(shape);
}

/// How well an array's name suits a coordinate of the unknown; less is better. It may be the name
/// of the values' axis, or x_u for the unknown u, or x itself, or only start with x.
int distance_of_name(const Array& candidate, const Array& values, const std::string& coordinate,
                     const std::string& unknown) {
  const std::string name(base_name(candidate.data.name));
  if (contains(values.axes, name)) return 0;
  const std::string plain = lower_case(with_replaced(name, {{"_", ""}}));
  if (plain == lower_case(coordinate + unknown)) return 1;
  return plain == lower_case(coordinate) ? 2 : 3;
}

/// The best of the candidates that `fit` turns into an axis.
template <class Fit>
std::optional<ArrayAxis> best_axis(const std::vector<Array>& candidates, const Array& values,
                                   const std::string& coordinate, const std::string& unknown,
                                   const Fit& fit) {
  using Rank = std::tuple<bool, int, bool>;
  std::optional<Rank> best_rank;
  const Array* best = nullptr;
  const Array* rival = nullptr;
  ArrayAxis best_fit;
  for (const Array& candidate : candidates) {
    const std::optional<ArrayAxis> axis = fit(candidate);
    if (!axis) continue;
    const Rank rank{group_of(candidate.data.name) != group_of(values.data.name),
                    distance_of_name(candidate, values, coordinate, unknown), axis->faces};
    if (!best_rank || rank < *best_rank) {
      best_rank = rank;
      best = &candidate;
      rival = nullptr;
      best_fit = *axis;
    } else if (rank == *best_rank && candidate.data.values != best->data.values) {
      rival = &candidate;
    }
  }
  if (best == nullptr) return std::nullopt;
  if (rival != nullptr) {
    throw InputError(fmt::format(
        "both '{0}' and '{1}' could be the {2} of {3}. Say which in method.fields, or name it "
        "{2}_{3}.",
        best->data.name, rival->data.name, coordinate, unknown));
  }
  best_fit.places = best->data;
  return best_fit;
}

/// The places on one axis of the level's grid.
ArrayAxis grid_axis(const Interval& side, std::size_t cells, const Resolution& resolution,
                    bool faces, bool with_first = true, bool with_last = true) {
  std::vector<double> nodes = grid_nodes(side, cells, false, resolution.map);
  if (!with_last) nodes.pop_back();
  if (!with_first) nodes.erase(nodes.begin());
  return {.places = {.values = std::move(nodes)}, .faces = faces};
}

/// The ways in which values may stand on a grid of so many cells, the usual one first.
std::vector<ArrayAxes> grid_layouts(const Shape& cells, const Problem& problem,
                                    const Resolution& resolution, GridPlaces grid, bool flat) {
  const auto layout = [&](const auto& axis_of) {
    ArrayAxes axes(cells.size());
    for (std::size_t d = 0; d < axes.size(); ++d) axes[d] = axis_of(d);
    return axes;
  };
  const auto nodes = [&](bool with_walls, bool with_periodic_end) {
    return layout([&](std::size_t d) {
      const bool periodic = problem.periodic(d);
      return grid_axis(problem.space[d], cells[d], resolution, false, periodic || with_walls,
                       periodic ? with_periodic_end : with_walls);
    });
  };
  if (grid == GridPlaces::nodes)
    return {nodes(true, true), nodes(true, false), nodes(false, false)};

  // One more on a single axis is a staggered unknown, on the faces across it.
  const auto centres = [&](std::size_t staggered) {
    return layout([&](std::size_t d) {
      return grid_axis(problem.space[d], cells[d], resolution, d != staggered);
    });
  };
  std::vector<ArrayAxes> layouts{centres(cells.size())};
  for (std::size_t d = 0; !flat && d < cells.size(); ++d) layouts.push_back(centres(d));
  return layouts;
}

}  // namespace

Shape axis_order(const Array& values, const CoordinateArrays& candidates, const Problem& problem) {
  Shape plain(problem.dimension());
  std::iota(plain.begin(), plain.end(), std::size_t{0});
  if (values.axes.size() != plain.size()) return plain;
  Shape order;
  for (std::size_t d = 0; d < plain.size(); ++d) {
    const std::string coordinate = lower_case(problem.axis_name(d));
    const auto axis = std::ranges::find_if(values.axes, [&](const std::string& own) {
      const std::string name = lower_case(own);
      return name.starts_with(coordinate) || name == fmt::format("n{}", coordinate) ||
             std::ranges::any_of(candidates[d], [&](const Array& candidate) {
               return candidate.axes == std::vector{own} || base_name(candidate.data.name) == own;
             });
    });
    order.push_back(static_cast<std::size_t>(axis - values.axes.begin()));
  }
  return std::ranges::is_permutation(order, plain) ? order : plain;
}

std::optional<ArrayAxes> axes_in_file(const Array& values, const std::string& unknown,
                                      const CoordinateArrays& candidates, const Problem& problem,
                                      GridPlaces grid) {
  const std::size_t dimension = problem.dimension();
  const auto choose = [&](const auto& fit) -> std::optional<ArrayAxes> {
    ArrayAxes axes;
    for (std::size_t d = 0; d < dimension; ++d) {
      std::optional<ArrayAxis> axis =
          best_axis(candidates[d], values, problem.axis_name(d), unknown,
                    [&](const Array& candidate) { return fit(candidate, d); });
      if (!axis) return std::nullopt;
      axes.push_back(std::move(*axis));
    }
    return axes;
  };
  const auto along = [&](const Shape& order) {
    return choose([&](const Array& candidate, std::size_t d) -> std::optional<ArrayAxis> {
      const bool named = !candidate.axes.empty() && !values.axes.empty();
      if (candidate.shape == values.shape && (!named || candidate.axes == values.axes)) {
        return ArrayAxis{};
      }
      if (candidate.shape.size() != 1 || values.shape.size() != dimension) return std::nullopt;
      const auto axis = values.shape.begin() + static_cast<std::ptrdiff_t>(order[d]);
      const auto stride = static_cast<std::size_t>(count_of({axis + 1, values.shape.end()}));
      if (candidate.shape[0] == *axis && (!named || candidate.axes[0] == values.axes[order[d]])) {
        return ArrayAxis{.stride = stride};
      }
      if (candidate.shape[0] != *axis + 1 || grid == GridPlaces::nodes) return std::nullopt;
      return ArrayAxis{.stride = stride, .faces = true};
    });
  };

  Shape order = axis_order(values, candidates, problem);
  std::optional<ArrayAxes> axes = along(order);
  // The lengths alone may show that it is indexed [y][x].
  std::ranges::reverse(order);
  if (!axes && values.axes.empty()) axes = along(order);
  if (axes || values.shape.size() != 1) return axes;

  axes = choose([](const Array& candidate, std::size_t) {
    return candidate.shape.size() == 1 ? std::optional(ArrayAxis{}) : std::nullopt;
  });
  return axes && set_strides(*axes, values.shape, order) ? axes : std::nullopt;
}

std::optional<ArrayAxes> axes_of_grid(const Array& values, const Shape& order,
                                      const Problem& problem, const Resolution& resolution,
                                      GridPlaces grid) {
  // n cells in each direction, or square cells if the sides allow them.
  const Shape even(problem.dimension(), resolution.n);
  Shape square = even;
  for (std::size_t d = 0; d < square.size(); ++d) {
    const double cells =
        static_cast<double>(resolution.n) * problem.space[d].length() / problem.space[0].length();
    constexpr double whole = 1e-9;  // what rounding leaves of a ratio of sides
    if (std::abs(cells - std::round(cells)) <= whole * cells &&
        cells <= count_of(values.shape) + 1) {
      square[d] = static_cast<std::size_t>(std::round(cells));
    }
  }
  for (const Shape& cells : {even, square}) {
    for (ArrayAxes& axes :
         grid_layouts(cells, problem, resolution, grid, values.shape.size() == 1)) {
      if (set_strides(axes, values.shape, order)) return std::move(axes);
    }
  }
  return std::nullopt;
}

SolverOutput along_axes(Column values, const ArrayAxes& axes) {
  SolverOutput output;
  const std::size_t count = values.values.size();
  output.on_cells = !axes.empty() && std::ranges::all_of(axes, [](const ArrayAxis& axis) {
    return axis.faces && std::ranges::is_sorted(axis.places.values);
  });
  if (output.on_cells) {
    std::vector<double> x_fastest(count);
    for (std::size_t i = 0; i < count; ++i) {
      std::size_t cell = 0;
      for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) {
        cell = cell * axis_length(*axis) + i / axis->stride % axis_length(*axis);
      }
      x_fastest[cell] = values.values[i];
    }
    values.values = std::move(x_fastest);
  }
  for (const ArrayAxis& axis : axes) {
    Column& column =
        (output.on_cells ? output.faces : output.coordinates).emplace_back(axis.places);
    if (output.on_cells || (!axis.faces && axis_length(axis) == count)) continue;
    const std::vector<double>& places = axis.places.values;
    column.values.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t j = i / axis.stride % axis_length(axis);
      column.values[i] = axis.faces ? std::midpoint(places[j], places[j + 1]) : places[j];
    }
  }
  output.unknowns.push_back(std::move(values));
  return output;
}

}  // namespace fdverify
