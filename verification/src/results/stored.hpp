#pragma once

#include <filesystem>

#include "results/json.hpp"

namespace fdverify {

/// Reads a results file, or the results.json of a folder. Throws InputError.
Results read_results(const std::filesystem::path& path);

/// One list of cases from several. Each shard that is missing becomes a failed case. Throws
/// InputError if a shard or a case occurs twice.
Results merge_results(const std::vector<Results>& parts);

}  // namespace fdverify
