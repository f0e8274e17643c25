#pragma once

#include <string_view>
#include <vector>

#include "readers/dataset/mesh.hpp"

// What VTK's legacy and XML formats have in common.

namespace fdverify {

/// The names under which field data give the time.
bool is_vtk_time(std::string_view name);

std::vector<CellShape> vtk_cell_types(const Column& codes);

/// Appends one of the lists of polygonal data, whose cells' `ends` and `nodes` are known.
void add_poly_cells(FileMesh& mesh, const Cells& list, CellShape shape);

/// Gives the points of a structured grid their cells. Throws InputError unless the counts fit.
void connect_lattice(FileMesh& mesh, const std::vector<std::size_t>& counts);

}  // namespace fdverify
