#pragma once

#include <filesystem>
#include <string>

#include "fdverify/grid.hpp"
#include "fdverify/problem.hpp"
#include "readers/formats/formats.hpp"
#include "readers/solution/output.hpp"
#include "readers/solution/reading.hpp"

namespace fdverify {

/// Reads the solution from a file: the solver's own, or its standard output. Files that it names
/// are looked for from `folder`. Throws MissingOutput, or InputError if it cannot be read.
SolverOutput read_solution_file(const std::filesystem::path& file,
                                const std::filesystem::path& folder, const Problem& problem,
                                const Resolution& resolution, const Reading& reading,
                                double limit_bytes);

/// The same for the bytes of that source. Their content gives the format, which errors name.
SolverOutput read_solution(std::string bytes, Source source, const Problem& problem,
                           const Resolution& resolution, const Reading& reading);

/// Throws InputError unless the reading's columns give every coordinate and every judged unknown.
void check_column_names(const Reading& reading, const Problem& problem);

}  // namespace fdverify
