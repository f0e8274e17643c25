#pragma once

#include <optional>
#include <vector>

#include "fdverify/grid.hpp"
#include "fdverify/problem.hpp"
#include "readers/dataset/dataset.hpp"
#include "readers/solution/output.hpp"
#include "readers/solution/reading.hpp"

// Where the values of an array stand, if the file has no mesh.

namespace fdverify {

/// One coordinate of an array's values.
struct ArrayAxis {
  Column places{};
  std::size_t stride = 1;  ///< value i is at places[i / stride % length]
  bool faces = false;      ///< there is one place more, and the values stand between them
};

using ArrayAxes = std::vector<ArrayAxis>;

/// For each coordinate, the arrays that may give it; each is squeezed.
using CoordinateArrays = std::vector<std::vector<Array>>;

/// For each coordinate, which index of the array runs along it. That is the order x, y, z, unless
/// the array names its axes after them, or after the axes of their arrays.
Shape axis_order(const Array& values, const CoordinateArrays& candidates, const Problem& problem);

/// The candidates that have the values' shape, or are their axes; nothing if none fit. Throws
/// InputError if two fit equally well.
std::optional<ArrayAxes> axes_in_file(const Array& values, const std::string& unknown,
                                      const CoordinateArrays& candidates, const Problem& problem,
                                      GridPlaces grid);

/// The centres or nodes of the level's grid; nothing if the values are not as many.
std::optional<ArrayAxes> axes_of_grid(const Array& values, const Shape& order,
                                      const Problem& problem, const Resolution& resolution,
                                      GridPlaces grid);

/// The values, as the only unknown, with their points; or on the cells if every axis has faces.
SolverOutput along_axes(Column values, const ArrayAxes& axes);

}  // namespace fdverify
