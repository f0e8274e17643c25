#include "field/mesh.hpp"

#include <cfloat>
#include <cmath>

namespace fdverify {
namespace {

Position cross(const Position& a, const Position& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Position mapped_position(const Element& element, const Basis& basis) {
  Position sum{};
  for (std::size_t i = 1; i < element.shape->nodes.size(); ++i) {
    for (std::size_t d = 0; d < 3; ++d)
      sum[d] += basis.value[i] * (element.at[i][d] - element.at[0][d]);
  }
  return {element.at[0][0] + sum[0], element.at[0][1] + sum[1], element.at[0][2] + sum[2]};
}

CellJacobian mapped_jacobian(const Element& element, const Basis& basis) {
  const std::size_t dimension = element.shape->dimension;
  const std::size_t count = element.shape->nodes.size();
  CellJacobian jacobian{{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
  for (std::size_t d = 0; d < dimension; ++d) {
    double x = 0;
    double y = 0;
    double z = 0;
    for (std::size_t i = 1; i < count; ++i) {
      const double offset = element.at[i][d] - element.at[0][d];
      x += basis.slope[i][0] * offset;
      y += basis.slope[i][1] * offset;
      z += basis.slope[i][2] * offset;
    }
    jacobian.row[d] = {x, y, z};
  }
  return jacobian;
}

Position affine_position(const Element& element, const Position& reference) {
  const Position& origin = element.shape->centroid.at;
  const Position step{reference[0] - origin[0], reference[1] - origin[1], reference[2] - origin[2]};
  const auto& [x, y, z] = element.central.row;
  return {element.centre[0] + dot(x, step), element.centre[1] + dot(y, step),
          element.centre[2] + dot(z, step)};
}

bool is_affine(const Element& element) {
  constexpr double few_roundings = 16 * DBL_EPSILON;
  const ReferenceCell& shape = *element.shape;
  if (shape.nodes.size() == shape.dimension + 1) return true;
  for (std::size_t i = 0; i < shape.nodes.size(); ++i) {
    const Position image = affine_position(element, shape.nodes[i]);
    for (std::size_t d = 0; d < shape.dimension; ++d) {
      const double size = std::abs(element.centre[d]) + std::abs(image[d] - element.centre[d]);
      if (std::abs(image[d] - element.at[i][d]) > few_roundings * size) return false;
    }
  }
  return true;
}

void set_grid_nodes(const CellMesh& mesh, std::size_t cell, Element& element) {
  constexpr std::array shapes{CellShape::segment, CellShape::quadrilateral, CellShape::hexahedron};
  element.shape = reference_cell(shapes.at(mesh.dimension() - 1));
  for (std::size_t d = 0, stride = 1; d < mesh.dimension(); stride *= mesh.nodes[d++].size()) {
    const std::size_t along = mesh.nodes[d].size() - 1;
    for (std::size_t i = 0; i < element.shape->corners; ++i) {
      const std::size_t index = cell % along + (element.shape->nodes[i][d] > 0 ? 1 : 0);
      element.nodes[i] += stride * index;
      element.at[i][d] = mesh.nodes[d][index];
    }
    cell /= along;
  }
}

void set_listed_nodes(const CellMesh& mesh, std::size_t cell, std::size_t piece, Element& element) {
  const auto nodes = mesh.cells[cell];
  const bool fan = mesh.cells.shapes[cell] == CellShape::polygon;
  element.shape = reference_cell(fan ? CellShape::triangle : mesh.cells.shapes[cell]);
  for (std::size_t i = 0; i < element.shape->nodes.size(); ++i) {
    element.nodes[i] = nodes[i == 0 ? 0 : i + piece];
    for (std::size_t d = 0; d < mesh.dimension(); ++d)
      element.at[i][d] = mesh.nodes[d][element.nodes[i]];
  }
}

void add_points(const Element& element, std::size_t count, std::vector<WeightedPosition>& rule) {
  if (count == 0 && element.affine) {
    rule.push_back({element.centre, element.volume(element.shape->centroid)});
    return;
  }
  for (const ReferencePoint& point :
       gauss_rule(*element.shape, count > 0 ? count : 2 * element.shape->degree)) {
    rule.push_back({element.position(point), element.volume(point)});
  }
}

}  // namespace

double CellJacobian::determinant() const { return dot(row[0], cross(row[1], row[2])); }

Position CellJacobian::solve(const Position& step) const {
  const Position a = cross(row[1], row[2]);
  const Position b = cross(row[2], row[0]);
  const Position c = cross(row[0], row[1]);
  const double scale = 1 / dot(row[0], a);
  Position found{};
  for (std::size_t k = 0; k < 3; ++k)
    found[k] = scale * (a[k] * step[0] + b[k] * step[1] + c[k] * step[2]);
  return found;
}

Position CellJacobian::gradient(const Position& slope) const {
  const Position a = cross(row[1], row[2]);
  const double scale = 1 / dot(row[0], a);
  return {scale * dot(a, slope), scale * dot(cross(row[2], row[0]), slope),
          scale * dot(cross(row[0], row[1]), slope)};
}

Position Element::position(const ReferencePoint& point) const {
  return affine ? affine_position(*this, point.at) : mapped_position(*this, point.basis);
}

CellJacobian Element::jacobian(const ReferencePoint& point) const {
  return affine ? central : mapped_jacobian(*this, point.basis);
}

ReferencePoint Element::point_at(const Position& reference) const {
  if (affine) return {.at = reference};
  return {.at = reference, .basis = shape->basis(reference)};
}

Position Element::reference_of(const Position& position) const {
  constexpr int newton_steps = 12;
  constexpr double settled = 1e-9;  // a step this short leaves its square
  Position reference = shape->centroid.at;
  Position image = centre;
  CellJacobian slope = central;
  for (int i = 0; i < newton_steps; ++i) {
    const Position step =
        slope.solve({position[0] - image[0], position[1] - image[1], position[2] - image[2]});
    for (std::size_t d = 0; d < 3; ++d) reference[d] += step[d];
    if (affine || dot(step, step) < settled * settled) return reference;
    const Basis basis = shape->basis(reference);
    image = mapped_position(*this, basis);
    slope = mapped_jacobian(*this, basis);
  }
  return {HUGE_VAL, 0, 0};
}

std::size_t CellMesh::node_count() const {
  std::size_t count = nodes[0].size();
  for (std::size_t d = 1; is_grid() && d < dimension(); ++d) count *= nodes[d].size();
  return count;
}

std::size_t CellMesh::cell_count() const {
  if (!is_grid()) return cells.size();
  std::size_t count = 1;
  for (const std::vector<double>& axis : nodes) count *= axis.size() - 1;
  return count;
}

Position CellMesh::node(std::size_t index) const {
  Position at{};
  for (std::size_t d = 0; d < dimension(); ++d) {
    at[d] = nodes[d][index % nodes[d].size()];
    if (is_grid()) index /= nodes[d].size();
  }
  return at;
}

std::size_t CellMesh::pieces(std::size_t cell) const {
  return !is_grid() && cells.shapes[cell] == CellShape::polygon ? cells[cell].size() - 2 : 1;
}

Element CellMesh::element(std::size_t cell, std::size_t piece) const {
  Element element;
  if (is_grid()) {
    set_grid_nodes(*this, cell, element);
  } else {
    set_listed_nodes(*this, cell, piece, element);
  }
  element.centre = mapped_position(element, element.shape->centroid.basis);
  element.central = mapped_jacobian(element, element.shape->centroid.basis);
  element.affine = is_grid() || is_affine(element);
  return element;
}

CellMesh submesh(const CellMesh& mesh, std::span<const std::size_t> cells) {
  CellMesh part{.nodes = Points::Arrays(mesh.dimension(), Field(mesh.node_count()))};
  for (std::size_t i = 0; i < part.nodes[0].size(); ++i) {
    const Position at = mesh.node(i);
    for (std::size_t d = 0; d < mesh.dimension(); ++d) part.nodes[d][i] = at[d];
  }
  for (const std::size_t cell : cells) {
    if (mesh.is_grid()) {
      const Element element = mesh.element(cell);
      part.cells.add(element.shape->shape, std::span(element.nodes).first(element.shape->corners));
    } else {
      part.cells.add(mesh.cells.shapes[cell], mesh.cells[cell]);
    }
  }
  return part;
}

void cell_quadrature(const CellMesh& mesh, std::size_t cell, std::size_t count,
                     std::vector<WeightedPosition>& rule) {
  rule.clear();
  for (std::size_t piece = 0; piece < mesh.pieces(cell); ++piece)
    add_points(mesh.element(cell, piece), count, rule);
  // Signed volumes add up rightly in a polygon that is not convex.
  double volume = 0;
  for (const WeightedPosition& point : rule) volume += point.weight;
  for (WeightedPosition& point : rule) point.weight *= volume < 0 ? -1 : 1;
}

Points centroids_of(const CellMesh& mesh) {
  Field volumes(mesh.cell_count());
  Points::Arrays centroids(mesh.dimension(), volumes);
  in_blocks(volumes.size(), [&](std::size_t first, std::size_t last) {
    std::vector<WeightedPosition> rule;
    for (std::size_t cell = first; cell < last; ++cell) {
      cell_quadrature(mesh, cell, 0, rule);
      for (const WeightedPosition& point : rule) volumes[cell] += point.weight;
      for (std::size_t d = 0; d < centroids.size(); ++d) {
        double moment = 0;
        for (const auto& [at, weight] : rule) moment += weight * (at[d] - rule[0].at[d]);
        centroids[d][cell] = rule[0].at[d] + (volumes[cell] > 0 ? moment / volumes[cell] : 0);
      }
    }
  });
  return Points::scattered(std::move(centroids), std::move(volumes));
}

Field node_volumes(const CellMesh& mesh, std::span<const double> cell_volumes) {
  Field volumes(mesh.node_count());
  Element box;
  for (std::size_t cell = 0; cell < cell_volumes.size(); ++cell) {
    if (mesh.is_grid()) box = mesh.element(cell);
    const auto nodes = mesh.is_grid()
                           ? std::span<const std::size_t>(box.nodes.data(), box.shape->corners)
                           : mesh.cells[cell];
    for (const std::size_t node : nodes)
      volumes[node] += cell_volumes[cell] / static_cast<double>(nodes.size());
  }
  return volumes;
}

double mean_spacing(const CellMesh& mesh, double volume) {
  double boxes = mesh.is_grid() ? static_cast<double>(mesh.cell_count()) : 0;
  for (const CellShape shape : mesh.cells.shapes)
    boxes += shape == CellShape::polygon ? 1 : reference_cell(shape)->volume;
  return std::pow(volume / boxes, 1 / static_cast<double>(mesh.dimension()));
}

}  // namespace fdverify
