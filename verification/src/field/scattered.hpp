#pragma once

#include <functional>
#include <span>
#include <vector>

#include "field/cloud.hpp"
#include "field/mesh.hpp"

namespace fdverify {

/// Sets the quadrature rule of the cell that a point stands for. Several threads may call it.
using CellRules = std::function<void(std::size_t point, std::vector<WeightedPosition>& rule)>;

/// Each target takes the value of the polynomial that best fits the nearest points. With rules for
/// both, the values and the results are averages over cells.
Field fit_scattered(const Cloud& from, std::span<const double> values, const Points& to, int degree,
                    const CellRules& from_cells = {}, const CellRules& to_cells = {});

/// The degree of a fit whose error is far below h^order.
int fit_degree(std::size_t dimension, double order);

}  // namespace fdverify
