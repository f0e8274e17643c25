#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "fdverify/grid.hpp"
#include "fdverify/problem.hpp"
#include "readers/solution/output.hpp"
#include "readers/solution/reading.hpp"

namespace fdverify {

/// Reads the solution from a file: the solver's own, or its standard output. Files that it names
/// are looked for from `folder`. Throws MissingOutput, or InputError if it cannot be read.
SolverOutput read_solution_file(const std::filesystem::path& file,
                                const std::filesystem::path& folder, const Problem& problem,
                                const Resolution& resolution, const Reading& reading,
                                double limit_bytes);

/// Reads text or a .npy array and tells its columns apart: by `names` if there are any, else by the
/// header, else as the coordinates and then the unknowns. Throws InputError if that is not clear.
SolverOutput read_solution(std::string bytes, const Problem& problem,
                           const std::vector<std::string>& names = {});

/// Throws InputError unless columns of these names give every coordinate and every unknown.
void check_column_names(const std::vector<std::string>& names, const Problem& problem);

}  // namespace fdverify
