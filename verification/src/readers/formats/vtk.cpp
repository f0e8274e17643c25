#include "readers/formats/vtk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/dataset/dataset.hpp"

namespace fdverify {

bool is_vtk_time(std::string_view name) {
  return contains({"timevalue", "time", "t"}, lower_case(name)) && name != "T";
}

std::vector<CellShape> vtk_cell_types(const Column& codes) {
  std::vector<CellShape> types(codes.values.size());
  std::ranges::transform(codes.values, types.begin(), [](double code) {
    if (code > UINT8_MAX) throw InputError(fmt::format("{} is no type of cell", code));
    return CellShape{static_cast<std::uint8_t>(whole_number(code))};
  });
  return types;
}

void add_poly_cells(FileMesh& mesh, const Cells& list, CellShape shape) {
  if (!std::ranges::is_sorted(list.ends) ||
      (!list.ends.empty() && list.ends.back() > list.nodes.size())) {
    throw InputError("the offsets and nodes of its cells do not agree");
  }
  for (std::size_t cell = 0; cell < list.ends.size(); ++cell) mesh.cells.add(shape, list[cell]);
}

void connect_lattice(FileMesh& mesh, const std::vector<std::size_t>& counts) {
  if (counts.size() > 3 || count_of(counts) != point_count(mesh)) {
    throw InputError(
        fmt::format("its grid of {} has {} points", shape_text(counts), point_count(mesh)));
  }
  if (point_count(mesh) > 0) mesh.cells = lattice_cells(counts);
}

}  // namespace fdverify
