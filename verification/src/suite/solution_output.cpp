#include "suite/solution_output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "fdverify/error.hpp"
#include "field/reference_cell.hpp"

namespace fdverify {
namespace {

Points::Arrays closed_axes(const Problem& problem, const Resolution& resolution) {
  Points::Arrays axes;
  axes.reserve(problem.dimension());
  for (const Interval& side : problem.space)
    axes.push_back(grid_nodes(side, resolution.n, false, resolution.map));
  return axes;
}

/// The level's nodes. A periodic solver may well keep node n as a copy of node 0.
Points::Arrays implied_coordinates(const Problem& problem, const Resolution& resolution,
                                   std::size_t value_count, std::size_t unknowns) {
  if (problem.dimension() == 0 && value_count != unknowns) {
    throw InputError(fmt::format("the solver returned {} values, but the ODE has {} unknowns",
                                 value_count, unknowns));
  }
  Points nodes = grid_points(problem, resolution);
  const std::size_t expected = nodes.size() * unknowns;
  if (value_count != expected) nodes = Points::tensor(closed_axes(problem, resolution), problem);
  if (value_count != nodes.size() * unknowns) {
    throw InputError(fmt::format(
        "the solver returned {} values, but the nodes of n = {} need {}. Return the boundary "
        "nodes too, or a Solution with its coordinates.",
        value_count, resolution.n, expected));
  }
  Points::Arrays coordinates(nodes.dimension(), std::vector<double>(nodes.size()));
  for (std::size_t d = 0; d < coordinates.size(); ++d) {
    for (std::size_t i = 0; i < nodes.size(); ++i) coordinates[d][i] = nodes.coordinate(d, i);
  }
  return coordinates;
}

// In the plane, a cell with any other number of nodes is a polygon.
CellShape shape_with(std::size_t dimension, std::size_t nodes) {
  for (const ReferenceCell& cell : reference_cells()) {
    if (cell.dimension == dimension && cell.nodes.size() == nodes) return cell.shape;
  }
  if (dimension == 2 && nodes > 3) return CellShape::polygon;
  throw InputError(
      fmt::format("the Solution has a cell of {} nodes, which is none in {}D", nodes, dimension));
}

// Moves the Solution's points and cells to the output, and returns how many places hold a value.
std::size_t take_places(Solution& solution, std::size_t unknowns, const Problem& problem,
                        const Resolution& resolution, ValueKind kind, SolverOutput& output) {
  const bool implied = solution.coordinates.empty();
  if (implied && kind == ValueKind::averages) {
    std::size_t cells = 1;
    for (std::vector<double>& axis : closed_axes(problem, resolution)) {
      output.faces.push_back({.values = std::move(axis)});
      cells *= resolution.n;
    }
    output.on_cells = true;
    return cells;
  }
  if (implied)
    solution.coordinates =
        implied_coordinates(problem, resolution, solution.values.size(), unknowns);
  for (std::vector<double>& axis : solution.coordinates) {
    output.coordinates.push_back(
        {.values = std::move(axis), .rounding = implied ? Rounding{} : output.weights.rounding});
  }
  for (const std::vector<std::size_t>& nodes : solution.cells)
    output.cells.add(shape_with(problem.dimension(), nodes.size()), nodes);
  const std::size_t points = output.coordinates.empty() ? 1 : output.coordinates[0].values.size();
  output.on_cells = !output.cells.empty() &&
                    solution.values.size() == output.cells.size() * unknowns &&
                    (output.cells.size() != points || kind == ValueKind::averages);
  return output.on_cells ? output.cells.size() : points;
}

// The Solution holds so many unknowns, from this one on.
SolverOutput output_of(Solution solution, std::size_t first, std::size_t unknowns,
                       const Problem& problem, const Resolution& resolution, ValueKind kind) {
  const Rounding rounding{.relative = std::max(solution.precision, Rounding{}.relative)};
  SolverOutput output{.unknowns = std::vector<Column>(problem.unknowns.size()),
                      .weights = {.values = std::move(solution.weights), .rounding = rounding}};
  const std::size_t count = take_places(solution, unknowns, problem, resolution, kind, output);
  const auto differs = [&](const Column& axis) {
    return axis.values.size() != output.coordinates[0].values.size();
  };
  if (output.coordinates.size() + output.faces.size() != problem.dimension() ||
      std::ranges::any_of(output.coordinates, differs) ||
      solution.values.size() != count * unknowns ||
      (!output.weights.values.empty() && output.weights.values.size() != count)) {
    throw InputError(
        output.faces.empty()
            ? fmt::format("the sizes in the Solution disagree: {} points need {} coordinate arrays "
                          "of that size and {} values, and as many weights as points or none",
                          count, problem.dimension(), count * unknowns)
            : fmt::format("the solver returned {} averages, but the cells of n = {} need {}",
                          solution.values.size(), resolution.n, count * unknowns));
  }
  for (std::size_t k = 0; k < unknowns; ++k) {
    const auto part = std::span(solution.values).subspan(k * count, count);
    output.unknowns[first + k] = {.values = {part.begin(), part.end()}, .rounding = rounding};
  }
  if (solution.t) output.t = {.values = {*solution.t}, .rounding = rounding};
  return output;
}

}  // namespace

SolverOutput as_output(Solution solution, const Problem& problem, const Resolution& resolution,
                       ValueKind kind) {
  const std::size_t count = problem.unknowns.size();
  if (solution.unknowns.empty())
    return output_of(std::move(solution), 0, count, problem, resolution, kind);
  if (solution.unknowns.size() != count || !solution.values.empty()) {
    throw InputError(fmt::format(
        "Solution::unknowns needs one entry for each of the {} unknowns, and no values beside it",
        count));
  }
  SolverOutput output;
  for (std::size_t k = 0; k < count; ++k) {
    Solution& own = solution.unknowns[k];
    if (own.values.empty()) continue;
    own.precision = std::max(own.precision, solution.precision);
    if (!own.t) own.t = solution.t;
    output.others.push_back(output_of(std::move(own), k, 1, problem, resolution, kind));
  }
  return output;
}

}  // namespace fdverify
