#pragma once

#include <vector>

#include "readers/solution/output.hpp"
#include "readers/solution/roles.hpp"

namespace fdverify {

/// The unknowns of a dataset with meshes: one output for each set of them that stand in the same
/// places. Only pieces and cells of the highest dimension count, and cell data come before point
/// data of the same name.
std::vector<SolverOutput> unknowns_from_meshes(const Dataset& dataset, const Roles& roles,
                                               std::size_t dimension);

}  // namespace fdverify
