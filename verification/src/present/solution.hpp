#pragma once

#include <string>
#include <vector>

#include "folder.hpp"
#include "present/publish.hpp"
#include "present/stills.hpp"

namespace fdverify {

struct SolutionFiles {
  std::vector<std::string> files{};  ///< the paths of the table and the pictures
  std::vector<std::string> notes{};
};

/// Writes solution.csv and the plots. Throws if a file cannot be written, or if an animation is
/// asked for and cannot be made.
SolutionFiles write_solution(const Case& spec, const Recording& run, bool animate,
                             reports::OutputFolder& folder, const PublishOptions& options);

/// How the run ended, with the range and the errors of each unknown, and the files.
std::string solution_text(const Case& spec, const Recording& run, const SolutionFiles& written);
std::string solution_json(const Case& spec, const Recording& run, const SolutionFiles& written);

/// Whether it ran to the end and every value is finite.
bool is_solved(const Recording& run);

}  // namespace fdverify
