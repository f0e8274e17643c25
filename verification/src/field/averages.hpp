#pragma once

#include <optional>

#include "field/mesh.hpp"

namespace fdverify {

/// The average of an expression over each cell at time t, weighted by the measure. Where the
/// expression is smooth the error falls as h^8 or faster. A jump inside a cell is located: to
/// round-off on a line, and to about 1e-7 of its height in 2D and 1e-3 in 3D.
Field cell_averages(const Expr& e, const CellMesh& mesh, const std::optional<Expr>& measure,
                    double t);

/// The faces of the cells that these increasing points stand for, on an axis of the problem. The
/// points are midway between the faces, or a smooth map's images of such points, or else nodes that
/// include a wall. Nothing if they are none of these. `rounding` is that of a coordinate.
std::optional<std::vector<double>> faces_about(std::span<const double> centres,
                                               const Problem& problem, std::size_t axis,
                                               const Resolution& resolution, double rounding);

}  // namespace fdverify
