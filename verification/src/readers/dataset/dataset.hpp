#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "readers/dataset/column.hpp"
#include "readers/dataset/mesh.hpp"

// What a solution file holds, whatever its format. It knows nothing of the problem.

namespace fdverify {

using Shape = std::vector<std::size_t>;

enum class Centring : std::uint8_t { no_mesh, points, cells };

struct Array {
  Column data{};  ///< the name is a path if the file has groups; the last index varies fastest
  Shape shape{};  ///< on a mesh: the points or cells, and the components
  std::vector<std::string> axes{};  ///< a name for each index, or none at all
  Centring centring = Centring::no_mesh;
  std::size_t mesh = 0;
  bool printed = false;      ///< its rounding is known from its digits
  std::string unreadable{};  ///< why it has no values, such as "complex"
};

/// Cells for which this array is not 0 belong to another piece, or to none.
inline constexpr std::string_view ghost_array = "vtkGhostType";

/// Arrays of one name on several meshes are the pieces of one field.
struct Dataset {
  std::vector<Array> arrays{};
  std::vector<FileMesh> meshes{};
  bool is_table = false;  ///< the arrays are columns, whose order may stand for their names
};

/// The number of values, as a double so that it cannot wrap round.
double count_of(const Shape& shape);

/// Whether the values are the same, those that are not numbers included.
bool same_bits(const Column& a, const Column& b);

/// The array without one of its indices, which is held at `index`.
Array slice(const Array& array, std::size_t axis, std::size_t index);

/// The array without its indices of length 1. A single number has the shape {1}.
Array squeezed(Array array);

/// The values in another order: index order[0] now varies slowest, and order.back() fastest.
std::vector<double> transposed(std::span<const double> values, const Shape& shape,
                               const Shape& order);

/// Puts values that were stored with the first index fastest into the usual order.
void from_column_major(Array& array);

/// Adds an array on the last mesh. Throws InputError unless it has as many values for each of the
/// points or cells.
void add_on_mesh(Dataset& dataset, Column data, Centring centring);

/// "p, U (3 components), x (17)": what there is to choose from, for messages.
std::string contents_of(const Dataset& dataset);

std::string shape_text(const Shape& shape);

}  // namespace fdverify
