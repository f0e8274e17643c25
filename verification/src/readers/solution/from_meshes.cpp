#include "readers/solution/from_meshes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fdverify/error.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/solution/mesh_field.hpp"

namespace fdverify {
namespace {

/// For each unknown, its values on one mesh; empty for those that stand elsewhere.
using PieceValues = std::vector<Column>;

struct MeshPlaces {
  bool on_cells = false;
  std::vector<std::size_t> meshes{};
  bool operator==(const MeshPlaces&) const = default;
};

std::vector<const Array*> leading_pieces(const Choice& choice, const Dataset& dataset) {
  std::map<std::pair<std::size_t, Centring>, std::vector<const Array*>> by_rank;
  for (const Array* piece : choice.pieces) {
    if (piece->centring == Centring::no_mesh) {
      throw InputError(fmt::format("'{}' is not on its mesh", piece->data.name));
    }
    auto& pieces = by_rank[{dimension_of_mesh(dataset.meshes[piece->mesh]), piece->centring}];
    if (!pieces.empty() && pieces.back()->mesh == piece->mesh) {
      throw InputError(fmt::format("it has two arrays named '{}'", piece->data.name));
    }
    pieces.push_back(piece);
  }
  return by_rank.rbegin()->second;
}

void append_column(Column& whole, const Column& part) {
  whole.values.insert(whole.values.end(), part.values.begin(), part.values.end());
  whole.rounding = coarser(whole.rounding, part.rounding);
}

/// The faces of a rectilinear grid without its thin directions, if no more is needed to judge it.
std::vector<Column> plain_faces(const FileMesh& mesh, bool on_cells, std::size_t dimension) {
  std::vector<Column> faces = mesh.faces;
  for (std::size_t nodes = 1; nodes <= (on_cells ? 2U : 1U); ++nodes) {
    for (std::size_t axis = faces.size(); axis-- > 0 && faces.size() > dimension;) {
      if (faces[axis].values.size() != nodes) continue;
      faces.erase(faces.begin() + static_cast<std::ptrdiff_t>(axis));
    }
  }
  const bool usable = faces.size() == dimension && std::ranges::all_of(faces, [](const Column& c) {
                        return c.values.size() > 1 && std::ranges::is_sorted(c.values);
                      });
  return usable ? faces : std::vector<Column>{};
}

/// Adds a mesh's points, and its own cells of the highest dimension. A polyline becomes segments.
void append_piece(SolverOutput& field, const FileMesh& mesh, const PieceValues& values,
                  const std::vector<double>& ghosts) {
  if (field.coordinates.empty()) field.coordinates.resize(mesh.points.size());
  if (field.coordinates.size() != mesh.points.size()) {
    throw InputError("its pieces differ in their number of coordinates");
  }
  const std::size_t first_point = field.coordinates.front().values.size();
  const std::size_t first_node = field.cells.nodes.size();
  for (std::size_t d = 0; d < mesh.points.size(); ++d) {
    append_column(field.coordinates[d], mesh.points[d]);
  }
  const std::size_t dimension = dimension_of_mesh(mesh);
  std::vector<std::size_t> origins;  // of each cell that is added
  field.cells.nodes.reserve(first_point == 0 ? mesh.cells.nodes.size() : 0);
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const CellShape type = mesh.cells.shapes[cell];
    if (dimension_of_type(type) != dimension || (!ghosts.empty() && ghosts[cell] != 0)) continue;
    const std::span<const std::size_t> nodes = mesh.cells[cell];
    if (nodes.empty()) throw InputError("it has a cell without nodes");
    const bool polyline = type == polyline_cell;
    for (std::size_t part = 0; part < (polyline ? nodes.size() - 1 : 1); ++part) {
      field.cells.add(polyline ? CellShape::segment : type,
                      polyline ? nodes.subspan(part, 2) : nodes);
      origins.push_back(cell);
    }
  }
  for (std::size_t& node : std::span(field.cells.nodes).subspan(first_node)) node += first_point;

  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k].values.empty()) continue;
    Column kept{.rounding = values[k].rounding};
    if (field.on_cells) {
      kept.values.reserve(origins.size());
      for (const std::size_t cell : origins) kept.values.push_back(values[k].values[cell]);
    }
    append_column(field.unknowns[k], field.on_cells ? kept : values[k]);
  }
}

SolverOutput field_on(const Dataset& dataset, const MeshPlaces& places,
                      std::vector<PieceValues> values, std::size_t dimension) {
  std::map<std::size_t, std::vector<double>> ghosts;
  for (const Array& array : dataset.arrays) {
    if (array.data.name == ghost_array && array.centring == Centring::cells) {
      ghosts[array.mesh] = slice(array, 1, 0).data.values;
    }
  }
  SolverOutput field{.unknowns = std::vector<Column>(values.front().size()),
                     .on_cells = places.on_cells};
  const bool whole = places.meshes.size() == 1;
  if (whole && !ghosts.contains(places.meshes.front())) {
    field.faces = plain_faces(dataset.meshes[places.meshes.front()], field.on_cells, dimension);
  }
  if (!field.faces.empty()) field.unknowns = std::move(values.front());
  for (std::size_t piece = 0; piece < places.meshes.size(); ++piece) {
    const FileMesh& mesh = dataset.meshes[places.meshes[piece]];
    // The earliest time, so that a piece that was left behind shows.
    if (!mesh.time.values.empty() &&
        (field.t.values.empty() || !(mesh.time.values >= field.t.values))) {
      field.t = mesh.time;
    }
    if (!field.faces.empty()) continue;
    const std::vector<double>& own_ghosts = ghosts[places.meshes[piece]];
    if (mesh.faces.empty()) {
      if (mesh.points.empty()) throw InputError("its mesh has no points");
      append_piece(field, mesh, values[piece], own_ghosts);
    } else {
      append_piece(field, unstructured(mesh), values[piece], own_ghosts);
    }
  }
  for (std::vector<Column>* columns : {&field.coordinates, &field.faces, &field.unknowns}) {
    std::ranges::for_each(*columns, find_hidden_rounding);
  }
  if (!field.faces.empty()) return field;

  if (field.on_cells && field.cells.empty()) throw InputError("it has only ghost cells");
  if (dimension == 0) throw InputError("it holds a mesh, but the problem has no coordinates");
  if (!field.cells.empty() && dimension_of_type(field.cells.shapes.front()) == 0 &&
      !field.on_cells) {
    field.cells = {};
  }
  drop_unused_points(field);
  // Some codes give each cell points of its own.
  const bool unshared = field.cells.nodes.size() == field.coordinates.front().values.size();
  drop_thin_directions(field, dimension);
  settle_cell_shapes(field, dimension);
  if (!whole || unshared) join_repeated_points(field);
  return field;
}

}  // namespace

std::vector<SolverOutput> unknowns_from_meshes(const Dataset& dataset, const Roles& roles,
                                               std::size_t dimension) {
  std::vector<MeshPlaces> groups;
  std::vector<std::vector<PieceValues>> values;
  for (std::size_t k = 0; k < roles.unknowns.size(); ++k) {
    const Choice& choice = roles.unknowns[k];
    if (choice.pieces.empty()) continue;
    const std::vector<const Array*> pieces = leading_pieces(choice, dataset);
    MeshPlaces places{.on_cells = pieces.front()->centring == Centring::cells};
    for (const Array* piece : pieces) places.meshes.push_back(piece->mesh);
    const auto group = static_cast<std::size_t>(std::ranges::find(groups, places) - groups.begin());
    if (group == groups.size()) {
      groups.push_back(places);
      values.emplace_back(pieces.size(), PieceValues(roles.unknowns.size()));
    }
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      Column& column = values[group][piece][k];
      column = std::move(selections(*pieces[piece], choice.selector).front().data);
      if (column.values.size() != pieces[piece]->shape.front()) {
        throw InputError(fmt::format("method.fields must name one component of '{}'", column.name));
      }
    }
  }
  std::vector<SolverOutput> outputs;
  outputs.reserve(groups.size());
  for (std::size_t group = 0; group < groups.size(); ++group) {
    outputs.push_back(field_on(dataset, groups[group], std::move(values[group]), dimension));
  }
  return outputs;
}

}  // namespace fdverify
