#include "readers/dataset/mesh.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "fdverify/error.hpp"

namespace fdverify {

std::size_t dimension_of_type(CellShape type) {
  switch (static_cast<int>(type)) {
      // clang-format off
    case 0: case 1: case 2:
      return 0;
    case 3: case 4: case 21: case 35: case 68: case 75:
      return 1;
    case 5: case 6: case 7: case 8: case 9: case 22: case 23: case 28: case 30: case 34: case 36:
    case 69: case 70: case 76: case 77:
      return 2;
      // clang-format on
    default:
      return 3;
  }
}

std::size_t dimension_of_mesh(const FileMesh& mesh) {
  std::size_t dimension = 0;
  for (const Column& axis : mesh.faces) dimension += axis.values.size() > 1 ? 1U : 0U;
  for (const CellShape type : mesh.cells.shapes) {
    dimension = std::max(dimension, dimension_of_type(type));
  }
  return dimension;
}

double point_count(const FileMesh& mesh) {
  if (!mesh.points.empty()) return static_cast<double>(mesh.points.front().values.size());
  double count = mesh.faces.empty() ? 0 : 1;
  for (const Column& axis : mesh.faces) count *= static_cast<double>(axis.values.size());
  return count;
}

double cell_count(const FileMesh& mesh) {
  if (mesh.faces.empty()) return static_cast<double>(mesh.cells.size());
  double count = dimension_of_mesh(mesh) > 0 && point_count(mesh) > 0 ? 1 : 0;
  for (const Column& axis : mesh.faces) {
    count *= std::max(static_cast<double>(axis.values.size()) - 1, 1.0);
  }
  return count;
}

std::vector<Column> point_columns(const Column& interleaved, std::size_t components) {
  if (components < 1 || components > 3 || interleaved.values.size() % components != 0) {
    throw InputError("its points do not have one, two or three coordinates each");
  }
  const std::size_t count = interleaved.values.size() / components;
  std::vector<Column> columns(components, {.rounding = interleaved.rounding});
  for (std::size_t d = 0; d < components; ++d) {
    columns[d].values.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      columns[d].values[i] = interleaved.values[i * components + d];
    }
  }
  return columns;
}

Column uniform_faces(double origin, double spacing, double first, std::size_t count) {
  Column faces{.values = std::vector<double>(count)};
  for (std::size_t j = 0; j < count; ++j) {
    faces.values[j] = origin + (first + static_cast<double>(j)) * spacing;
  }
  return faces;
}

Cells lattice_cells(const std::vector<std::size_t>& counts) {
  std::vector<std::size_t> firsts{0};   // the lowest node of each cell
  std::vector<std::size_t> corners{0};  // from there
  std::size_t dimension = 0;
  std::size_t stride = 1;
  for (const std::size_t count : counts) {
    if (count == 0) return {};
    if (count == 1) continue;
    const std::size_t row = firsts.size();
    firsts.resize(row * (count - 1));
    for (std::size_t i = row; i < firsts.size(); ++i) firsts[i] = firsts[i - row] + stride;
    const std::size_t half = corners.size();
    corners.resize(2 * half);
    for (std::size_t i = 0; i < half; ++i) corners[half + i] = corners[i] + stride;
    if (++dimension == 2) std::swap(corners[2], corners[3]);  // round the face
    stride *= count;
  }
  if (dimension == 0) return {};

  constexpr std::array shapes{CellShape::segment, CellShape::quadrilateral, CellShape::hexahedron};
  Cells cells{.shapes = std::vector(firsts.size(), shapes.at(dimension - 1))};
  cells.ends.reserve(firsts.size());
  cells.nodes.reserve(firsts.size() * corners.size());
  for (const std::size_t first : firsts) {
    for (const std::size_t corner : corners) cells.nodes.push_back(first + corner);
    cells.ends.push_back(cells.nodes.size());
  }
  return cells;
}

FileMesh unstructured(const FileMesh& grid) {
  const auto count = static_cast<std::size_t>(point_count(grid));
  FileMesh mesh{.time = grid.time};
  std::vector<std::size_t> counts;
  std::size_t stride = 1;
  for (const Column& axis : grid.faces) {
    Column column{.values = std::vector<double>(count), .rounding = axis.rounding};
    for (std::size_t i = 0; i < count; ++i) {
      column.values[i] = axis.values[i / stride % axis.values.size()];
    }
    mesh.points.push_back(std::move(column));
    counts.push_back(axis.values.size());
    stride *= axis.values.size();
  }
  mesh.cells = lattice_cells(counts);
  return mesh;
}

std::size_t whole_number(double value) {
  constexpr double exact_in_a_double = 0x1p53;
  if (!(value >= 0 && value <= exact_in_a_double) || value != std::floor(value)) {
    throw InputError(fmt::format("it has {} where a count or an index belongs", value));
  }
  return static_cast<std::size_t>(value);
}

void check_mesh(const FileMesh& mesh) {
  const Cells& cells = mesh.cells;
  if (cells.ends.size() != cells.size() || !std::ranges::is_sorted(cells.ends) ||
      (!cells.empty() && cells.ends.back() > cells.nodes.size())) {
    throw InputError("the types, offsets and nodes of its cells do not agree");
  }
  const std::size_t count = mesh.points.empty() ? 0 : mesh.points.front().values.size();
  if (!cells.nodes.empty() && std::ranges::max(cells.nodes) >= count) {
    throw InputError(fmt::format("a cell has the node {}, but there are {} points",
                                 std::ranges::max(cells.nodes), count));
  }
  for (const Column& coordinate : mesh.points) {
    if (coordinate.values.size() != count) throw InputError("its coordinates differ in length");
  }
  for (const std::vector<Column>* columns : {&mesh.points, &mesh.faces}) {
    for (const Column& column : *columns) {
      if (!std::ranges::all_of(column.values, [](double x) { return std::isfinite(x); })) {
        throw InputError("a coordinate of its mesh is not finite");
      }
    }
  }
}

}  // namespace fdverify
