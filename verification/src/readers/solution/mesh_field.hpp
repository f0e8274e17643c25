#pragma once

#include <cstddef>

#include "readers/solution/output.hpp"

// Steps that bring a file's mesh, with the values on it, into the form of a SolverOutput. Each
// takes `coordinates`, `cells`, `unknowns` and `on_cells`, and throws InputError.

namespace fdverify {

/// Drops the coordinates that the problem lacks: those in which the mesh is flat, and then those in
/// which it is one cell thick, z first. Of the latter, the cells' lower faces are kept.
void drop_thin_directions(SolverOutput& field, std::size_t dimension);

/// Gives cells the plainest names of their shapes. If some are of another dimension or of a type
/// that cannot be judged, values on the points go without cells, and values on the cells are
/// refused.
void settle_cell_shapes(SolverOutput& field, std::size_t dimension);

/// Joins points that are in one place and have the same values.
void join_repeated_points(SolverOutput& field);

/// Removes the points that no cell has.
void drop_unused_points(SolverOutput& field);

}  // namespace fdverify
