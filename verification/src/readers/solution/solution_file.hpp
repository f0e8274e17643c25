#pragma once

#include <string>
#include <vector>

#include "fdverify/problem.hpp"
#include "readers/solution/output.hpp"

namespace fdverify {

/// Reads text or a .npy array and tells its columns apart: by `names` if there are any, else by the
/// header, else as the coordinates and then the unknowns. Throws InputError if that is not clear.
SolverOutput read_solution(std::string bytes, const Problem& problem,
                           const std::vector<std::string>& names = {});

/// Throws InputError unless columns of these names give every coordinate and every unknown.
void check_column_names(const std::vector<std::string>& names, const Problem& problem);

}  // namespace fdverify
