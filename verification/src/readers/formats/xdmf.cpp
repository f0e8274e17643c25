#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "readers/bytes.hpp"
#include "readers/characters.hpp"
#include "readers/dataset/lagrange.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/values.hpp"
#include "readers/formats/vtk.hpp"
#include "readers/formats/xml.hpp"

// A Grid has a Topology, a Geometry and Attributes, whose numbers are DataItems: in the text, in
// HDF5 or in a raw file. Grids are collected in space or in time. Dimensions list z, y, x.

namespace fdverify {
namespace {

constexpr int deepest_xdmf = 16;  // of grids in grids, or references to references

struct XdmfCell {
  std::string_view name;
  std::size_t code;   ///< in a mixed topology
  std::size_t nodes;  ///< 0 if each cell says
  CellShape shape;
};

constexpr std::array<XdmfCell, 16> xdmf_cells{{
    {"polyvertex", 1, 0, vertex_cell},
    {"polyline", 2, 0, polyline_cell},
    {"polygon", 3, 0, CellShape::polygon},
    {"triangle", 4, 3, CellShape::triangle},
    {"quadrilateral", 5, 4, CellShape::quadrilateral},
    {"tetrahedron", 6, 4, CellShape::tetrahedron},
    {"pyramid", 7, 5, CellShape::pyramid},
    {"wedge", 8, 6, CellShape::wedge},
    {"hexahedron", 9, 8, CellShape::hexahedron},
    {"edge_3", 34, 3, CellShape::segment3},
    {"quadrilateral_9", 35, 9, CellShape::quadrilateral9},
    {"triangle_6", 36, 6, CellShape::triangle6},
    {"quadrilateral_8", 37, 8, CellShape::quadrilateral8},
    {"tetrahedron_10", 38, 10, CellShape::tetrahedron10},
    {"hexahedron_20", 48, 20, CellShape::hexahedron20},
    {"hexahedron_27", 50, 27, CellShape::hexahedron27},
}};

/// In lower case. Older files call every kind `Type`.
std::string kind_of(pugi::xml_node node, const char* attribute, const char* usual) {
  return lower_case(node.attribute(attribute).as_string(node.attribute("Type").as_string(usual)));
}

std::string_view trimmed_text(pugi::xml_node node) {
  std::string_view text = node.text().get();
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

Shape dimensions_of(pugi::xml_node node) {
  return whole_numbers(printed_values(node.attribute("Dimensions").value()));
}

std::vector<pugi::xml_node> nodes_at(pugi::xml_node from, const std::string& path) {
  std::vector<pugi::xml_node> nodes;
  try {
    for (const pugi::xpath_node& found : from.root().select_nodes(path.c_str())) {
      if (found.node()) nodes.push_back(found.node());
    }
  } catch (const pugi::xpath_exception& error) {
    throw InputError(fmt::format("its path '{}' is wrong: {}", path.substr(0, 80), error.what()));
  }
  if (nodes.empty()) throw InputError(fmt::format("it has nothing at '{}'", path.substr(0, 80)));
  return nodes;
}

/// The element that a Reference stands for, or the element itself.
pugi::xml_node referent(pugi::xml_node node) {
  for (int depth = 0; node.attribute("Reference"); ++depth) {
    if (depth == deepest_xdmf) throw InputError("its references run in a circle");
    const std::string path = node.attribute("Reference").value();
    node = nodes_at(node, path == "XML" ? std::string(trimmed_text(node)) : path).front();
  }
  return node;
}

/// The children of this name, with those that xi:include brings in from the same file.
std::vector<pugi::xml_node> children_of(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> children;
  for (const pugi::xml_node child : parent.children()) {
    if (child.name() == name) children.push_back(referent(child));
    if (!std::string_view(child.name()).ends_with(":include")) continue;
    std::string_view pointer = child.attribute("xpointer").value();
    if (child.attribute("href") || !pointer.starts_with("xpointer(") || !pointer.ends_with(')')) {
      throw InputError("it has an include that is not an xpointer(...) into itself");
    }
    pointer.remove_prefix(pointer.find('(') + 1);
    pointer.remove_suffix(1);
    for (const pugi::xml_node found : nodes_at(child, std::string(pointer))) {
      if (found.name() == name) children.push_back(referent(found));
    }
  }
  return children;
}

pugi::xml_node child_of(pugi::xml_node parent, std::string_view name) {
  const std::vector<pugi::xml_node> children = children_of(parent, name);
  if (children.empty()) throw InputError(fmt::format("a {} has no {}", parent.name(), name));
  return children.front();
}

NumberType item_type(pugi::xml_node item) {
  const std::string name = lower_case(
      item.attribute("NumberType").as_string(item.attribute("DataType").as_string("Float")));
  const std::string order = lower_case(item.attribute("Endian").value());
  return {name == "float"         ? 'f'
          : name.starts_with('u') ? 'u'
                                  : 'i',
          name.ends_with("char") ? 1 : count_in(item.attribute("Precision").as_string("4")),
          order == "big" || (order != "little" && std::endian::native == std::endian::big)};
}

/// `ranges` holds the start, then the stride, then the count on each axis.
Array hyperslab(const Array& whole, const Shape& ranges) {
  const std::size_t rank = whole.shape.size();
  if (ranges.size() != 3 * rank) throw InputError("a HyperSlab does not fit its array");
  Array part{.data = {.rounding = whole.data.rounding}};
  Shape places{0};
  for (std::size_t k = 0; k < rank; ++k) {
    const std::size_t start = ranges[k];
    const std::size_t stride = ranges[rank + k];
    const std::size_t count = ranges[2 * rank + k];
    if (count == 0 || stride == 0 || start >= whole.shape[k] ||
        count - 1 > (whole.shape[k] - 1 - start) / stride || whole.data.values.empty()) {
      throw InputError("a HyperSlab reaches past its array");
    }
    Shape longer;
    longer.reserve(places.size() * count);
    for (const std::size_t place : places) {
      for (std::size_t j = 0; j < count; ++j) {
        longer.push_back(place * whole.shape[k] + start + j * stride);
      }
    }
    places = std::move(longer);
    part.shape.push_back(count);
  }
  part.data.values.reserve(places.size());
  for (const std::size_t place : places) part.data.values.push_back(whole.data.values[place]);
  return part;
}

Array read_item(pugi::xml_node item, Source& source, int depth = 0) {
  const std::string kind = kind_of(item, "ItemType", "Uniform");
  const std::vector<pugi::xml_node> parts = children_of(item, "DataItem");
  if (kind == "hyperslab" && parts.size() == 2 && depth < deepest_xdmf) {
    const Shape ranges = whole_numbers(read_item(parts[0], source, depth + 1).data);
    return hyperslab(read_item(parts[1], source, depth + 1), ranges);
  }
  if (kind != "uniform") {
    throw InputError(fmt::format("a DataItem of the type '{}' cannot be read", kind));
  }

  const std::string format = lower_case(item.attribute("Format").as_string("XML"));
  const std::string_view text = trimmed_text(item);
  Array array{.shape = dimensions_of(item)};
  if (format == "hdf") {
    const std::size_t colon = std::min(text.rfind(':'), text.size());
    array.data = read_hdf5_array(source.find(text.substr(0, colon)),
                                 std::string(text.substr(std::min(colon + 1, text.size()))), source)
                     .data;
  } else if (format == "binary") {
    const NumberType type = item_type(item);
    const std::size_t count = source.spend_on_values(count_of(array.shape));
    const std::string bytes = source.bytes_of(source.find(text));
    const std::size_t start = count_in(item.attribute("Seek").as_string("0"));
    array.data = stored_values(bytes_at(bytes, start, count * type.size), type);
  } else {
    array.data = printed_values(text);  // the digits say more than a Precision left at its default
    source.spend_on_values(static_cast<double>(array.data.values.size()));
  }
  if (array.shape.empty()) array.shape = {array.data.values.size()};
  if (count_of(array.shape) != static_cast<double>(array.data.values.size())) {
    throw InputError(fmt::format("a DataItem of {} has {} values", shape_text(array.shape),
                                 array.data.values.size()));
  }
  return array;
}

Cells xdmf_topology(pugi::xml_node topology, const std::string& kind, Source& source) {
  const std::string name = with_replaced(kind, {{"tri_", "triangle_"},
                                                {"quad_", "quadrilateral_"},
                                                {"tet_", "tetrahedron_"},
                                                {"hex_", "hexahedron_"}});
  const auto* type = std::ranges::find(xdmf_cells, name, &XdmfCell::name);
  const bool mixed = name == "mixed";
  if (!mixed && type == xdmf_cells.end()) {
    throw InputError(fmt::format("its cells of the type '{}' cannot be read", kind));
  }
  Cells cells;
  if (name == "polyvertex" && children_of(topology, "DataItem").empty()) return cells;
  const Array item = read_item(child_of(topology, "DataItem"), source);
  const Shape numbers = whole_numbers(item.data);
  const std::size_t base = count_in(topology.attribute("BaseOffset").as_string("0"));
  const std::size_t stated = topology.attribute("NodesPerElement")
                                 ? count_in(topology.attribute("NodesPerElement").value())
                                 : (item.shape.size() > 1 ? item.shape.back() : 1);
  std::span<const std::size_t> rest = numbers;
  const auto take = [&](std::size_t count) {
    if (count == 0 || count > rest.size()) throw InputError("its Topology ends within a cell");
    return std::exchange(rest, rest.subspan(count)).first(count);
  };
  while (!rest.empty()) {
    if (mixed) type = std::ranges::find(xdmf_cells, take(1).front(), &XdmfCell::code);
    if (type == xdmf_cells.end()) throw InputError("its Topology has an unknown type of cell");
    cells.add(type->shape, take(type->nodes > 0 ? type->nodes : mixed ? take(1).front() : stated));
  }
  for (std::size_t& node : cells.nodes) node -= base;
  return cells;
}

FileMesh xdmf_mesh(pugi::xml_node grid, Source& source) {
  const pugi::xml_node topology = child_of(grid, "Topology");
  const pugi::xml_node geometry = child_of(grid, "Geometry");
  const std::string cells = kind_of(topology, "TopologyType", "");
  const std::string points = kind_of(geometry, "GeometryType", "XYZ");
  std::vector<Column> items;
  for (const pugi::xml_node item : children_of(geometry, "DataItem")) {
    items.push_back(read_item(item, source).data);
  }
  if (items.empty() || items.size() > 3) throw InputError("its Geometry needs 1 to 3 DataItems");
  const bool structured = cells.ends_with("mesh");
  Shape counts = structured ? dimensions_of(topology) : Shape{};
  std::ranges::reverse(counts);

  FileMesh mesh;
  if (points.starts_with("origin_")) {
    const std::size_t rank = counts.size();
    if (items.size() != 2 || rank > 3 || items[0].values.size() != rank ||
        items[1].values.size() != rank) {
      throw InputError("its origin and spacing do not fit its Topology");
    }
    for (std::size_t d = 0; d < rank; ++d) {
      source.spend_on_values(static_cast<double>(counts[d]));
      mesh.faces.push_back(printed_faces(items[0].values[rank - 1 - d],
                                         items[1].values[rank - 1 - d], 0, counts[d]));
    }
  } else if (points.starts_with("vx")) {
    mesh.faces = std::move(items);
  } else if (contains({"x", "xy", "xyz", "x_y", "x_y_z"}, points)) {
    mesh.points = has_text(points, "_") ? std::move(items) : point_columns(items[0], points.size());
    if (structured) {
      connect_lattice(mesh, counts);
    } else {
      mesh.cells = xdmf_topology(topology, cells, source);
    }
  } else {
    throw InputError(fmt::format("its Geometry of the type '{}' cannot be read", points));
  }
  check_mesh(mesh);
  return mesh;
}

std::optional<double> own_time(pugi::xml_node grid) {
  const pugi::xml_attribute value = grid.child("Time").attribute("Value");
  if (!value) return std::nullopt;
  return number_in(without_margins(value.value()));
}

/// The time of each member: its own, or from the collection's list, or from its start and stride.
std::vector<std::optional<double>> member_times(pugi::xml_node collection,
                                                const std::vector<pugi::xml_node>& members,
                                                Source& source) {
  const pugi::xml_node time = collection.child("Time");
  std::vector<double> list;
  if (time.child("DataItem")) list = read_item(child_of(time, "DataItem"), source).data.values;
  const bool strided = kind_of(time, "TimeType", "") == "hyperslab" && list.size() == 3;
  std::vector<std::optional<double>> times(members.size());
  for (std::size_t k = 0; k < members.size(); ++k) {
    if (strided) {
      times[k] = list[0] + static_cast<double>(k) * list[1];
    } else {
      times[k] = k < list.size() ? list[k] : own_time(members[k]);
    }
  }
  return times;
}

/// What FEniCS's write_checkpoint makes: each cell's numbers of coefficients, then the
/// coefficients.
void add_element_function(pugi::xml_node attribute, const FileMesh& mesh, Source& source,
                          Dataset& dataset) {
  const std::string name = attribute.attribute("Name").value();
  const std::string degree = attribute.attribute("ElementDegree").value();
  const std::vector<pugi::xml_node> items = children_of(attribute, "DataItem");
  if (lower_case(attribute.attribute("ElementFamily").value()) != "cg" ||
      !contains({"1", "2"}, degree) || items.size() < 2) {
    dataset.arrays.push_back(
        {.data = {.name = name}, .unreadable = "not of continuous elements of degree 1 or 2"});
    return;
  }
  LagrangeFunction function{.degree = count_in(degree),
                            .coefficients = read_item(items[1], source).data,
                            .cell_coefficients = whole_numbers(read_item(items[0], source).data)};
  function.coefficients.name = name;
  source.spend_on_values(static_cast<double>(function.cell_coefficients.size()));
  add_lagrange_function(dataset, mesh, function);
}

void add_attributes(pugi::xml_node grid, Source& source, Dataset& dataset) {
  std::vector<pugi::xml_node> functions;  // last, since each adds a mesh
  for (const pugi::xml_node attribute : children_of(grid, "Attribute")) {
    if (lower_case(attribute.attribute("ItemType").value()) == "finiteelementfunction") {
      functions.push_back(attribute);
      continue;
    }
    const std::string centre = lower_case(attribute.attribute("Center").as_string("Node"));
    const std::string name = attribute.attribute("Name").value();
    if (centre != "node" && centre != "cell") {
      dataset.arrays.push_back(
          {.data = {.name = name}, .unreadable = "neither on the nodes nor on the cells"});
      continue;
    }
    Column column = read_item(child_of(attribute, "DataItem"), source).data;
    column.name = name;
    add_on_mesh(dataset, std::move(column), centre == "cell" ? Centring::cells : Centring::points);
  }
  const std::size_t mesh = dataset.meshes.size() - 1;
  for (const pugi::xml_node attribute : functions) {
    add_element_function(attribute, dataset.meshes[mesh], source, dataset);
  }
}

void read_grid(pugi::xml_node grid, std::optional<double> time, int depth, Source& source,
               Dataset& dataset) {
  if (depth == deepest_xdmf) throw InputError("its grids hold each other in a circle");
  source.spend(sizeof(FileMesh));  // includes can multiply grids without bound
  if (const std::optional<double> own = own_time(grid)) time = own;
  const std::vector<pugi::xml_node> members = children_of(grid, "Grid");
  if (members.empty()) {
    if (children_of(grid, "Attribute").empty()) return;
    FileMesh& mesh = dataset.meshes.emplace_back(xdmf_mesh(grid, source));
    if (time) mesh.time = lone_number(*time);
    add_attributes(grid, source, dataset);
    return;
  }
  if (lower_case(grid.attribute("CollectionType").value()) != "temporal") {
    for (const pugi::xml_node member : members) read_grid(member, time, depth + 1, source, dataset);
    return;
  }
  const std::vector<std::optional<double>> times = member_times(grid, members, source);
  std::size_t latest = 0;
  for (std::size_t k = 0; k < members.size(); ++k) {
    if (times[k] >= times[latest]) latest = k;
  }
  read_grid(members[latest], times[latest], depth + 1, source, dataset);
}

}  // namespace

void read_xdmf(std::string_view bytes, Source& source, Dataset& dataset) {
  pugi::xml_document document;
  load_xml(document, bytes);
  for (const pugi::xml_node grid :
       children_of(child_of(document.child("Xdmf"), "Domain"), "Grid")) {
    read_grid(grid, std::nullopt, 0, source, dataset);
  }
}

}  // namespace fdverify
