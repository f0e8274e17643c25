#include "readers/dataset/lagrange.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fdverify/error.hpp"

namespace fdverify {
namespace {

/// A node of a cell lies midway between two of its vertices, which are the same for a vertex.
struct LagrangeNode {
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t stored = 0;  ///< its place among the cell's coefficients
};

struct LagrangeCell {
  CellShape shape = CellShape::segment;
  std::vector<LagrangeNode> nodes{};  ///< in VTK's order
};

/// FEniCS sorts a cell's edges by the vertices that they do not touch.
LagrangeCell lagrange_cell(CellShape linear, std::size_t vertices, std::size_t degree) {
  LagrangeCell cell{linear};
  for (std::size_t k = 0; k < vertices; ++k) cell.nodes.push_back({k, k, k});
  const auto add_edges = [&](CellShape quadratic, std::initializer_list<LagrangeNode> edges) {
    if (degree == 1) return;
    cell.shape = quadratic;
    cell.nodes.insert(cell.nodes.end(), edges);
  };
  if (linear == CellShape::segment && vertices == 2) {
    add_edges(CellShape::segment3, {{0, 1, 2}});
  } else if (linear == CellShape::triangle && vertices == 3) {
    add_edges(CellShape::triangle6, {{0, 1, 5}, {1, 2, 3}, {0, 2, 4}});
  } else if (linear == CellShape::tetrahedron && vertices == 4) {
    add_edges(CellShape::tetrahedron10,
              {{0, 1, 9}, {1, 2, 6}, {0, 2, 8}, {0, 3, 7}, {1, 3, 5}, {2, 3, 4}});
  } else {
    throw InputError("its finite elements are not on segments, triangles or tetrahedra");
  }
  return cell;
}

}  // namespace

void add_lagrange_function(Dataset& dataset, const FileMesh& linear,
                           const LagrangeFunction& function) {
  const Cells& cells = linear.cells;
  const Shape& numbers = function.cell_coefficients;
  const std::vector<double>& coefficients = function.coefficients.values;
  const auto refuse = [&] {
    throw InputError(
        fmt::format("the coefficients of '{}' do not fit its cells", function.coefficients.name));
  };
  if (cells.empty() || numbers.empty() || std::ranges::max(numbers) >= coefficients.size())
    refuse();
  const std::size_t vertices = cells[0].size();
  const LagrangeCell cell =
      lagrange_cell(cells.shapes[0] == polyline_cell ? CellShape::segment : cells.shapes[0],
                    vertices, function.degree);
  const std::size_t count = cell.nodes.size();
  if (numbers.size() % (cells.size() * count) != 0) refuse();
  const std::size_t components = numbers.size() / (cells.size() * count);

  FileMesh mesh{.time = linear.time};
  for (const Column& x : linear.points)
    mesh.points.push_back({x.name, {}, x.rounding, x.last_digit});
  Column values = function.coefficients;
  values.values.clear();
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> node_between;
  Shape nodes(count);
  for (std::size_t c = 0; c < cells.size(); ++c) {
    if (cells.shapes[c] != cells.shapes[0] || cells[c].size() != vertices) refuse();
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t from = cells[c][cell.nodes[k].from];
      const std::size_t to = cells[c][cell.nodes[k].to];
      const auto [node, is_new] = node_between.emplace(std::minmax(from, to), node_between.size());
      nodes[k] = node->second;
      if (!is_new) continue;
      for (std::size_t d = 0; d < mesh.points.size(); ++d) {
        const std::vector<double>& x = linear.points[d].values;
        mesh.points[d].values.push_back((x[from] + x[to]) / 2);
      }
      for (std::size_t j = 0; j < components; ++j) {
        values.values.push_back(
            coefficients[numbers[(c * components + j) * count + cell.nodes[k].stored]]);
      }
    }
    mesh.cells.add(cell.shape, nodes);
  }
  dataset.meshes.push_back(std::move(mesh));
  add_on_mesh(dataset, std::move(values), Centring::points);
}

}  // namespace fdverify
