#include "results/stored.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "fdverify/error.hpp"
#include "readers/text.hpp"

namespace fdverify {

Results read_results(const std::filesystem::path& path) {
  constexpr double largest = 1e9;
  std::error_code ignored;
  const std::filesystem::path file = is_directory(path, ignored) ? path / "results.json" : path;
  return results_from_json(decode_text(read_bytes(file, largest), file.string()), file.string());
}

Results merge_results(const std::vector<Results>& parts) {
  Results merged;
  std::set<std::string> names;
  std::map<std::pair<std::string, std::size_t>, std::set<std::size_t>>
      shards;  // by suite and count
  for (const Results& part : parts) {
    if (const auto& shard = part.shard;
        shard && !shards[{shard->suite, shard->count}].insert(shard->index).second) {
      throw InputError(fmt::format("shard {}/{} is given twice", shard->index, shard->count));
    }
    for (const CaseResult& result : part.cases) {
      if (!names.insert(result.name).second) {
        throw InputError(fmt::format("the case '{}' occurs twice in these results", result.name));
      }
      merged.cases.push_back(result);
    }
  }
  for (const auto& [suite, present] : shards) {
    for (std::size_t index = 1; index <= suite.second; ++index) {
      if (present.contains(index)) continue;
      merged.cases.push_back(
          {.name = fmt::format("shard {}/{}", index, suite.second),
           .verdict = Verdict::fail,
           .message =
               shards.size() == 1
                   ? "this shard's results are missing"
                   : "this shard's results are missing, or come from another list of cases"});
    }
  }
  return merged;
}

}  // namespace fdverify
