#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fdverify/result.hpp"

namespace fdverify {

/// Part `index` of `count`, from 1, of a suite whose case names have this fingerprint.
struct Shard {
  static constexpr std::size_t most = 10'000;

  std::size_t index = 1;
  std::size_t count = 1;
  std::string suite{};
};

/// The content of results.json.
struct Results {
  std::vector<CaseResult> cases{};
  std::optional<Shard> shard{};
};

/// The worst of the cases' verdicts; `error` if there are none, unless this is an empty shard.
Verdict overall_verdict(const Results& results);

/// 0 for pass, 1 for fail or inconclusive, 2 for error.
int exit_code(Verdict verdict);

std::string to_json(const Results& results);

/// What --json prints when a command cannot run at all.
std::string error_json(const std::string& message);

/// Throws InputError, starting with the name, unless the text is a whole results file.
Results results_from_json(const std::string& text, const std::string& name);

}  // namespace fdverify
