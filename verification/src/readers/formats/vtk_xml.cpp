#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "readers/characters.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/values.hpp"
#include "readers/formats/vtk.hpp"
#include "readers/formats/vtk_data.hpp"
#include "readers/formats/xml.hpp"

// A file holds pieces of a mesh with their data, or names other files: those of a time series, of
// blocks, or of the pieces that ranks wrote.

namespace fdverify {
namespace {

std::vector<double> numbers_of(pugi::xml_node node, const char* name, std::vector<double> usual) {
  if (!node.attribute(name)) return usual;
  const Column numbers = printed_values(node.attribute(name).value());
  if (numbers.values.size() != usual.size()) {
    throw InputError(fmt::format("its {} does not have {} numbers", name, usual.size()));
  }
  return numbers.values;
}

std::size_t count_attribute(pugi::xml_node node, const std::string& name, double usual = 0) {
  return whole_number(numbers_of(node, name.c_str(), {usual}).front());
}

/// The first `count` values. dolfin stores more than it has.
Column first_values(Column column, double count) {
  if (static_cast<double>(column.values.size()) < count) {
    throw InputError(fmt::format("its array '{}' has {} values, but {} are needed", column.name,
                                 column.values.size(), count));
  }
  column.values.resize(static_cast<std::size_t>(count));
  return column;
}

bool holds_numbers(pugi::xml_node array) {
  return !contains({"String", "Bit"}, array.attribute("type").value());
}

class PieceReader {
 public:
  PieceReader(std::string_view appended, Source& source) : appended_(appended), source_(source) {}

  [[nodiscard]] Column time_of(pugi::xml_node grid) const {
    for (const pugi::xml_node array : grid.child("FieldData").children("DataArray")) {
      if (!is_vtk_time(array.attribute("Name").value()) || !holds_numbers(array)) continue;
      const Column time = values(array);
      if (time.values.size() == 1) return lone_number(time.values.front(), time.rounding);
    }
    return {};
  }

  void add(pugi::xml_node piece, Dataset& dataset) const {
    const FileMesh& mesh = dataset.meshes.emplace_back(mesh_of(piece));
    check_mesh(mesh);
    for (const Centring centring : {Centring::points, Centring::cells}) {
      const bool on_cells = centring == Centring::cells;
      for (const pugi::xml_node array :
           piece.child(on_cells ? "CellData" : "PointData").children("DataArray")) {
        if (!holds_numbers(array)) continue;
        Column column = values(array);
        const double expected =
            (on_cells ? cell_count(mesh) : point_count(mesh)) *
            static_cast<double>(count_attribute(array, "NumberOfComponents", 1));
        if (static_cast<double>(column.values.size()) != expected) {
          throw InputError(fmt::format("its array '{}' has {} values, but {} are needed",
                                       column.name, column.values.size(), expected));
        }
        add_on_mesh(dataset, std::move(column), centring);
      }
    }
  }

 private:
  [[nodiscard]] Column values(pugi::xml_node array) const {
    return read_data_array(array, appended_, source_);
  }

  [[nodiscard]] Column named(pugi::xml_node list, const char* name) const {
    const pugi::xml_node array = list.find_child_by_attribute("DataArray", "Name", name);
    if (!array) throw InputError(fmt::format("its cells have no '{}'", name));
    return values(array);
  }

  [[nodiscard]] std::vector<Column> points_of(pugi::xml_node piece, double count) const {
    if (count == 0) return {};
    const pugi::xml_node array = piece.child("Points").child("DataArray");
    if (!array) throw InputError("a piece of it has no Points");
    const std::size_t width = count_attribute(array, "NumberOfComponents", 3);
    return point_columns(first_values(values(array), count * static_cast<double>(width)), width);
  }

  [[nodiscard]] Cells cells_of(pugi::xml_node list, std::size_t count, bool typed) const {
    Cells cells;
    if (count == 0) return cells;
    const auto needed = static_cast<double>(count);
    if (typed) cells.shapes = vtk_cell_types(first_values(named(list, "types"), needed));
    cells.ends = whole_numbers(first_values(named(list, "offsets"), needed));
    cells.nodes = whole_numbers(
        first_values(named(list, "connectivity"), static_cast<double>(cells.ends.back())));
    return cells;
  }

  [[nodiscard]] FileMesh structured_mesh(pugi::xml_node piece, std::string_view kind) const {
    const pugi::xml_node grid = piece.parent();
    const std::vector<double> extent =
        numbers_of(piece, "Extent", numbers_of(grid, "WholeExtent", {0, -1, 0, -1, 0, -1}));
    Shape counts(3);
    for (std::size_t d = 0; d < 3; ++d) {
      counts[d] = whole_number(std::max(extent[2 * d + 1] - extent[2 * d] + 1, 0.0));
    }
    FileMesh mesh;
    if (count_of(counts) == 0) return mesh;
    if (kind == "StructuredGrid") {
      mesh.points = points_of(piece, count_of(counts));
      connect_lattice(mesh, counts);
    } else if (kind == "RectilinearGrid") {
      pugi::xml_node array = piece.child("Coordinates").child("DataArray");
      for (const std::size_t count : counts) {
        if (!array) throw InputError("a piece of it lacks Coordinates");
        mesh.faces.push_back(first_values(values(array), static_cast<double>(count)));
        array = array.next_sibling("DataArray");
      }
    } else {
      const std::vector<double> unturned{1, 0, 0, 0, 1, 0, 0, 0, 1};
      if (numbers_of(grid, "Direction", unturned) != unturned) {
        throw InputError("its image is turned by a Direction; write it as a structured grid");
      }
      const std::vector<double> origin = numbers_of(grid, "Origin", {0, 0, 0});
      const std::vector<double> spacing = numbers_of(grid, "Spacing", {1, 1, 1});
      for (std::size_t d = 0; d < 3; ++d) {
        source_.spend_on_values(static_cast<double>(counts[d]));
        mesh.faces.push_back(printed_faces(origin[d], spacing[d], extent[2 * d], counts[d]));
      }
    }
    return mesh;
  }

  [[nodiscard]] FileMesh mesh_of(pugi::xml_node piece) const {
    const std::string_view kind = piece.parent().name();
    if (kind != "UnstructuredGrid" && kind != "PolyData") return structured_mesh(piece, kind);
    const auto points = static_cast<double>(count_attribute(piece, "NumberOfPoints"));
    FileMesh mesh{.points = points_of(piece, points)};
    if (kind == "UnstructuredGrid") {
      mesh.cells = cells_of(piece.child("Cells"), count_attribute(piece, "NumberOfCells"), true);
      return mesh;
    }
    for (const auto& [list, shape] : {std::pair{"Verts", vertex_cell},
                                      {"Lines", polyline_cell},
                                      {"Polys", CellShape::polygon},
                                      {"Strips", strip_cell}}) {
      const std::size_t count = count_attribute(piece, std::string("NumberOf") + list);
      add_poly_cells(mesh, cells_of(piece.child(list), count, false), shape);
    }
    return mesh;
  }

  std::string_view appended_;
  Source& source_;
};

/// Loads the markup, and returns the appended data, which are no XML.
std::string_view load_vtk_markup(pugi::xml_document& document, std::string_view bytes) {
  const std::size_t tag = bytes.find("<AppendedData");
  const std::size_t tag_end = bytes.find('>', tag);
  const std::size_t underscore = bytes.find('_', tag_end);
  if (underscore == bytes.npos) {
    load_xml(document, bytes);
    return {};
  }
  load_xml(document, std::string(bytes.substr(0, tag_end + 1)) + "</AppendedData></VTKFile>");
  return bytes.substr(underscore + 1);
}

void read_named_vtk(std::string_view bytes, Source& source, Dataset& dataset) {
  const Format* format = find_format(bytes);
  if (format == nullptr || (format->read != read_xml_vtk && format->read != read_legacy_vtk)) {
    throw InputError("it is not a VTK file");
  }
  format->read(bytes, source, dataset);
}

/// Reads the entries of the latest time, and returns that time if there is one.
Column read_collection(pugi::xml_node collection, Source& source, Dataset& dataset) {
  const auto time_of = [](pugi::xml_node entry) {
    return numbers_of(entry, "timestep", {-HUGE_VAL}).front();
  };
  double latest = -HUGE_VAL;
  for (const pugi::xml_node entry : collection.children("DataSet")) {
    latest = std::max(latest, time_of(entry));
  }
  // A part that was written twice at one time counts once, as it was last written.
  std::vector<pugi::xml_node> parts;
  for (const pugi::xml_node entry : collection.children("DataSet")) {
    if (time_of(entry) != latest) continue;
    std::erase_if(parts, [&](pugi::xml_node earlier) {
      const auto same = [&](const char* name) {
        return std::string_view(earlier.attribute(name).value()) == entry.attribute(name).value();
      };
      return same("file") ||
             (entry.attribute("part") && same("part") && same("group") && same("name"));
    });
    parts.push_back(entry);
  }
  for (const pugi::xml_node entry : parts) {
    source.follow(entry.attribute("file").value(), dataset, read_named_vtk);
  }
  return latest == -HUGE_VAL ? Column{} : lone_number(latest);
}

}  // namespace

void read_xml_vtk(std::string_view bytes, Source& source, Dataset& dataset) {
  pugi::xml_document document;
  const PieceReader reader(load_vtk_markup(document, bytes), source);
  const pugi::xml_node file = document.child("VTKFile");
  const std::string kind = file.attribute("type").value();
  const pugi::xml_node grid = file.child(kind.c_str());
  if (!grid) throw InputError(fmt::format("it has no element of its type, '{}'", kind));

  const std::vector<std::string> serial{"UnstructuredGrid", "PolyData", "ImageData",
                                        "RectilinearGrid", "StructuredGrid"};
  const std::size_t first_mesh = dataset.meshes.size();
  Column time = reader.time_of(grid);
  if (time.values.empty()) time = reader.time_of(file);
  if (contains(serial, kind)) {
    for (const pugi::xml_node piece : grid.children("Piece")) reader.add(piece, dataset);
  } else if (kind.starts_with('P') && contains(serial, kind.substr(1))) {
    for (const pugi::xml_node piece : grid.children("Piece")) {
      source.follow(piece.attribute("Source").value(), dataset, read_named_vtk);
    }
  } else if (kind == "Collection") {
    time = read_collection(grid, source, dataset);
  } else if (has_text(kind, "MultiBlock") || has_text(kind, "Partitioned")) {
    for (const pugi::xpath_node& block : grid.select_nodes(".//DataSet[@file != '']")) {
      source.follow(block.node().attribute("file").value(), dataset, read_named_vtk);
    }
  } else {
    throw InputError(fmt::format("its type '{}' cannot be read; write it as a .vtu", kind));
  }
  // A piece's own time stands, since a series may only count its entries.
  for (FileMesh& mesh : std::span(dataset.meshes).subspan(first_mesh)) {
    if (mesh.time.values.empty()) mesh.time = time;
  }
}

}  // namespace fdverify
