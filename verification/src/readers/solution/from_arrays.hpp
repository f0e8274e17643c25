#pragma once

#include "fdverify/grid.hpp"
#include "readers/solution/output.hpp"
#include "readers/solution/roles.hpp"

namespace fdverify {

/// Unknown k of a dataset without meshes, at its latest time, as the output's only unknown. Throws
/// InputError if neither the file nor method.grid says where its values stand.
SolverOutput unknown_from_arrays(const Dataset& dataset, const Roles& roles, std::size_t k,
                                 const Problem& problem, const Resolution& resolution,
                                 const Reading& reading);

}  // namespace fdverify
