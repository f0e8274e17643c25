#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>

#include "readers/bytes.hpp"
#include "readers/characters.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/values.hpp"
#include "readers/formats/vtk.hpp"

// Three lines of header, and then sections: a keyword with its sizes, and the numbers, as text or
// as big-endian bytes that start on the next line. The geometry comes before the data.

namespace fdverify {
namespace {

NumberType legacy_type(std::string_view word) {
  std::string name = lower_case(word);
  if (name == "float" || name == "vtktypefloat32") return {'f', 4, true};
  if (name == "double" || name == "vtktypefloat64") return {'f', 8, true};
  const char kind = name.starts_with("unsigned_") || name.starts_with("vtktypeu") ? 'u' : 'i';
  name =
      with_replaced(name, {{"unsigned_", ""}, {"signed_", ""}, {"vtktypeu", ""}, {"vtktype", ""}});
  const std::map<std::string, std::size_t> sizes{
      {"char", 1},  {"int8", 1},      {"short", 2}, {"int16", 2},     {"int", 4},
      {"int32", 4}, {"vtkidtype", 4}, {"long", 8},  {"long_long", 8}, {"int64", 8}};
  if (!sizes.contains(name)) {
    throw InputError(fmt::format("it has '{}' where a type of number belongs", word.substr(0, 30)));
  }
  return {kind, sizes.at(name), true};
}

/// Spaces and the like are written as %20.
std::string legacy_name(std::string_view word) {
  std::string name;
  for (std::size_t i = 0; i < word.size(); ++i) {
    unsigned char code = 0;
    const bool escaped =
        word[i] == '%' && i + 2 < word.size() &&
        std::from_chars(&word[i + 1], &word[i + 1] + 2, code, 16).ec == std::errc{};
    name += escaped ? static_cast<char>(code) : word[i];
    if (escaped) i += 2;
  }
  return name;
}

/// A polyhedron is listed as its number of faces, and each face as a count and nodes.
void keep_nodes_of_polyhedra(Cells& cells) {
  if (std::ranges::count(cells.shapes, polyhedron_cell) == 0) return;
  Cells plain;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const std::span<const std::size_t> list = cells[cell];
    if (cells.shapes[cell] != polyhedron_cell) {
      plain.add(cells.shapes[cell], list);
      continue;
    }
    std::vector<std::size_t> nodes;
    for (std::size_t i = 1, face_end = 1; i < list.size(); ++i) {
      if (i == face_end) {
        face_end += list[i] + 1;
      } else {
        nodes.push_back(list[i]);
      }
    }
    std::ranges::sort(nodes);
    nodes.erase(std::ranges::unique(nodes).begin(), nodes.end());
    plain.add(polyhedron_cell, nodes);
  }
  cells = std::move(plain);
}

class LegacyReader {
 public:
  LegacyReader(std::string_view bytes, Source& source, Dataset& dataset)
      : rest_(bytes), source_(source), dataset_(dataset), mesh_(dataset.meshes.emplace_back()) {}

  void read() {
    rest_.remove_prefix(rest_.find('#'));
    take_line(rest_);
    take_line(rest_);  // the title
    const std::string encoding = keyword();
    binary_ = encoding == "binary";
    if (!binary_ && encoding != "ascii") {
      throw InputError("its third line is neither ASCII nor BINARY");
    }
    for (std::string word = keyword(); !word.empty(); word = keyword()) {
      if (word == "point_data" || word == "cell_data") {
        if (centring_ == Centring::no_mesh) finish_mesh();
        centring_ = word == "cell_data" ? Centring::cells : Centring::points;
        places_ = count();
      } else if (word == "field") {
        read_field();
      } else if (word == "metadata") {
        skip_metadata();
      } else if (!(centring_ == Centring::no_mesh ? read_geometry(word) : read_attribute(word))) {
        throw InputError(fmt::format("it has '{}' where a keyword belongs: a count may be wrong",
                                     word.substr(0, 30)));
      }
    }
    if (centring_ == Centring::no_mesh) {
      throw InputError("it has no POINT_DATA or CELL_DATA: it is a bare mesh, or cut short");
    }
  }

 private:
  std::string keyword() { return lower_case(take_word(rest_)); }
  double count() { return static_cast<double>(count_in(take_word(rest_))); }
  NumberType type() { return legacy_type(take_word(rest_)); }

  /// Takes the keyword if it comes next.
  bool take(std::string_view expected) {
    std::string_view after = rest_;
    const std::string_view word = take_word(after);
    if (word.size() != expected.size() || lower_case(word) != expected) return false;
    rest_ = after;
    return true;
  }

  Column values(double number, const NumberType& stored) {
    if (binary_) take_line(rest_);
    const double least_bytes = binary_ ? number * static_cast<double>(stored.size) : number;
    if (least_bytes > static_cast<double>(rest_.size())) {
      throw InputError(fmt::format("it is cut short: {} numbers are promised, but {} bytes follow",
                                   number, rest_.size()));
    }
    const std::size_t size = source_.spend_on_values(number);
    return binary_ ? stored_values(take_bytes(rest_, size * stored.size), stored)
                   : take_printed_values(rest_, number, stored);
  }

  void skip_metadata() {
    take_line(rest_);
    for (std::string_view line = take_line(rest_); !take_word(line).empty();) {
      line = take_line(rest_);
    }
  }

  /// Lines; or in binary each has a length in front, whose first two bits give its own size.
  void skip_strings(double number) {
    take_line(rest_);
    for (; number > 0 && !rest_.empty(); --number) {
      if (!binary_) {
        take_line(rest_);
        continue;
      }
      const std::size_t size = 8U >> (static_cast<unsigned char>(rest_.front()) >> 6U);
      const std::uint64_t bits = unsigned_from(take_bytes(rest_, size), true);
      take_bytes(rest_, bits & ((std::uint64_t{1} << (8 * size - 2)) - 1));
    }
  }

  /// From version 5 on there are offsets and nodes; before, each cell starts with its count.
  Cells cell_list() {
    const double first = count();
    const double size = count();
    Cells list;
    if (take("offsets")) {
      list.ends = whole_numbers(values(first, type()));
      if (!list.ends.empty()) list.ends.erase(list.ends.begin());
      if (take("metadata")) skip_metadata();
      if (!take("connectivity")) throw InputError("its OFFSETS have no CONNECTIVITY after them");
      list.nodes = whole_numbers(values(size, type()));
      return list;
    }
    const Column numbers = values(size, legacy_type("int"));
    list.nodes.reserve(numbers.values.size());
    std::size_t left = 0;
    for (const double number : numbers.values) {
      if (left == 0) {
        left = whole_number(number);
        list.ends.push_back(list.nodes.size() + left);
      } else {
        list.nodes.push_back(whole_number(number));
        --left;
      }
    }
    if (left > 0 || static_cast<double>(list.ends.size()) != first) {
      throw InputError(fmt::format("its list of {} cells does not hold that many", first));
    }
    return list;
  }

  bool read_geometry(const std::string& word) {
    const std::map<std::string, CellShape> poly_lists{{"vertices", vertex_cell},
                                                      {"lines", polyline_cell},
                                                      {"polygons", CellShape::polygon},
                                                      {"triangle_strips", strip_cell}};
    if (word == "dataset") {
      kind_ = keyword();
    } else if (word == "dimensions") {
      counts_ = whole_numbers(take_printed_values(rest_, 3));
    } else if (word == "origin") {
      origin_ = take_printed_values(rest_, 3).values;
    } else if (word == "spacing" || word == "aspect_ratio") {
      spacing_ = take_printed_values(rest_, 3).values;
    } else if (word == "points") {
      const double points = count();
      mesh_.points = point_columns(values(3 * points, type()), 3);
    } else if (contains({"x_coordinates", "y_coordinates", "z_coordinates"}, word)) {
      const double nodes = count();
      axes_.at(static_cast<std::size_t>(word[0] - 'x')) = values(nodes, type());
    } else if (word == "cells") {
      mesh_.cells = cell_list();
    } else if (word == "cell_types") {
      mesh_.cells.shapes = vtk_cell_types(values(count(), legacy_type("int")));
    } else if (poly_lists.contains(word)) {
      add_poly_cells(mesh_, cell_list(), poly_lists.at(word));
    } else {
      return false;
    }
    return true;
  }

  void finish_mesh() {
    if (kind_ == "structured_grid") connect_lattice(mesh_, counts_);
    if (kind_ == "structured_points" || kind_ == "rectilinear_grid") {
      mesh_ = {.time = mesh_.time};
      for (std::size_t d = 0; d < 3; ++d) {
        if (kind_ == "structured_points") {
          source_.spend_on_values(static_cast<double>(counts_[d]));
          axes_.at(d) = printed_faces(origin_[d], spacing_[d], 0, counts_[d]);
        }
        if (axes_.at(d).values.size() != counts_[d]) {
          throw InputError("its coordinates do not have the lengths that DIMENSIONS gives");
        }
        mesh_.faces.push_back(std::move(axes_.at(d)));
      }
    }
    const Cells& cells = mesh_.cells;
    if (cells.ends.size() == cells.size() && std::ranges::is_sorted(cells.ends) && !cells.empty() &&
        cells.ends.back() <= cells.nodes.size()) {
      keep_nodes_of_polyhedra(mesh_.cells);
    }
    check_mesh(mesh_);
  }

  void add(std::string_view name, Column column) {
    const bool on_cells = centring_ == Centring::cells;
    const double places = on_cells ? cell_count(mesh_) : point_count(mesh_);
    if (places != places_) {
      throw InputError(fmt::format("it has data for {} {}, but its mesh has {}", places_,
                                   on_cells ? "cells" : "points", places));
    }
    column.name = legacy_name(name);
    add_on_mesh(dataset_, std::move(column), centring_);
  }

  bool read_attribute(const std::string& word) {
    const std::map<std::string, double> components{{"vectors", 3},    {"normals", 3},
                                                   {"tensors", 9},    {"tensors6", 6},
                                                   {"global_ids", 1}, {"pedigree_ids", 1}};
    const NumberType colour = legacy_type("unsigned_char");
    const std::string_view name = take_word(rest_);
    if (word == "scalars") {
      const NumberType stored = type();
      std::string_view line = rest_.substr(0, rest_.find('\n'));
      const std::string_view next = take_word(line);
      const double width = !next.empty() && is_digit(next.front()) ? count() : 1;
      if (take("lookup_table")) take_word(rest_);
      add(name, values(places_ * width, stored));
    } else if (components.contains(word)) {
      add(name, values(places_ * components.at(word), type()));
    } else if (word == "texture_coordinates") {
      const double width = count();
      values(places_ * width, type());
    } else if (word == "color_scalars") {
      values(places_ * count(), colour);
    } else if (word == "lookup_table") {
      values(4 * count(), colour);
    } else {
      return false;
    }
    return true;
  }

  void read_field() {
    take_word(rest_);
    for (std::size_t arrays = count_in(take_word(rest_)); arrays > 0; --arrays) {
      if (take("metadata")) skip_metadata();
      if (take("null_array")) continue;
      const std::string_view name = take_word(rest_);
      const double width = count();
      const double tuples = count();
      if (take("string")) {
        skip_strings(width * tuples);
        continue;
      }
      Column column = values(width * tuples, type());
      if (column.values.size() == 1 && is_vtk_time(name)) {
        mesh_.time = lone_number(column.values.front(), column.rounding);
      } else if (centring_ != Centring::no_mesh && tuples == places_) {
        add(name, std::move(column));
      }
    }
  }

  std::string_view rest_;
  Source& source_;
  Dataset& dataset_;
  FileMesh& mesh_;
  bool binary_ = false;
  std::string kind_;
  Shape counts_{0, 0, 0};
  std::vector<double> origin_{0, 0, 0};
  std::vector<double> spacing_{1, 1, 1};
  std::array<Column, 3> axes_;
  Centring centring_ = Centring::no_mesh;  // until the data start
  double places_ = 0;
};

}  // namespace

void read_legacy_vtk(std::string_view bytes, Source& source, Dataset& dataset) {
  LegacyReader(bytes, source, dataset).read();
}

}  // namespace fdverify
