#pragma once

#include <cstddef>
#include <vector>

#include "model/cells.hpp"
#include "readers/dataset/column.hpp"

namespace fdverify {

/// Points and cells as a file gives them, or else a rectilinear grid.
struct FileMesh {
  std::vector<Column> points{};  ///< a column for each of up to three coordinates
  Cells cells{};                 ///< of any of VTK's types and dimensions, named or not
  std::vector<Column> faces{};   ///< the nodes along each axis; x varies fastest
  Column time{};                 ///< one value, or none
};

/// Types that files hold, but that are turned into others or left out before a solution is judged.
inline constexpr CellShape vertex_cell{1};
inline constexpr CellShape polyline_cell{4};
inline constexpr CellShape strip_cell{6};
inline constexpr CellShape polyhedron_cell{42};

std::size_t dimension_of_type(CellShape type);
/// That of its highest cells; 0 if it has none.
std::size_t dimension_of_mesh(const FileMesh& mesh);

/// Doubles, since a rectilinear grid may claim more than any integer holds.
double point_count(const FileMesh& mesh);
double cell_count(const FileMesh& mesh);

/// Splits x y z x y z ... into columns. Throws InputError unless there are one to three.
std::vector<Column> point_columns(const Column& interleaved, std::size_t components);

/// origin + j*spacing for j = first...first + count - 1.
Column uniform_faces(double origin, double spacing, double first, std::size_t count);

/// Segments, quadrilaterals or hexahedra between so many points on each axis, x fastest.
Cells lattice_cells(const std::vector<std::size_t>& counts);

/// A rectilinear grid as points and cells.
FileMesh unstructured(const FileMesh& grid);

/// A count or an index that was read as a number. Throws InputError if it cannot be one.
std::size_t whole_number(double value);

/// Throws InputError unless every cell's nodes are among the points.
void check_mesh(const FileMesh& mesh);

}  // namespace fdverify
