#pragma once

#include "results/json.hpp"
#include "suite/run_case.hpp"

namespace fdverify {

/// A case is chosen if it matches any filter and any tag; an empty list matches all.
struct Selection {
  std::vector<std::string> filters{};  ///< globs for the name, or for the stem of a variant's file
  std::vector<std::string> tags{};
};

struct SuiteOptions {
  std::vector<std::string> targets{};
  std::vector<std::string> settings{};
  Selection selection{};
  std::optional<Shard> shard{};
  std::optional<Results> baseline{};
  CommandOptions commands{};  ///< each case gets a folder of its own below log_folder
  bool figures = false;
};

struct SuiteOutcome {
  Results results{};
  std::vector<std::vector<reports::Figure>> figures{};  ///< for each case
};

/// "2/4". Throws InputError.
Shard parse_shard(const std::string& text);

/// Runs the chosen cases in parallel, longest first. Throws InputError if none is chosen.
SuiteOutcome run_suite(const SuiteOptions& options);

}  // namespace fdverify
