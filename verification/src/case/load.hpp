#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "case/entry.hpp"
#include "external/command.hpp"
#include "fdverify/result.hpp"
#include "model/case.hpp"

namespace fdverify {

/// An error whose message is ready for the user, with the place in the case file that it names.
struct LocatedError : InputError {
  explicit LocatedError(const std::string& message, std::optional<Location> where = {})
      : InputError(message), location(where) {}
  std::optional<Location> location;
};

/// A parsed case file, or one variant of it, whose meaning is not yet checked.
struct CaseSource {
  struct Text;

  std::string name{};
  std::string group{};
  std::vector<std::string> tags{};
  std::filesystem::path file{};  ///< empty for a bundled case
  std::shared_ptr<const Text> text{};
  std::optional<Entry> root{};
  std::optional<LocatedError> error{};  ///< why there is no root

  /// "rod.toml:7:22: unknown name 'aa'", with the line and a caret.
  [[nodiscard]] LocatedError locate(const InputError& problem) const;
};

/// One source for each variant, or one that holds the error. Settings are KEY=VALUE, from --set.
std::vector<CaseSource> parse_case_text(const std::string& content, const std::string& name,
                                        const std::filesystem::path& file = {},
                                        const std::vector<std::string>& settings = {});

/// The cases in files, in folders or with bundled names; the bundled suite if there are no targets.
/// A target that matches nothing gives a source that holds the error.
std::vector<CaseSource> find_cases(const std::vector<std::string>& targets,
                                   const std::vector<std::string>& settings = {});

/// The same, for commands that take one case; "FILE.toml:NAME" picks a variant. Throws InputError
/// unless there is exactly one.
CaseSource find_one_case(const std::string& target, const std::vector<std::string>& settings = {});

/// Only the [problem] table. Throws InputError.
ProblemText read_problem_text(const CaseSource& source);
PosedProblem read_problem(const CaseSource& source);

/// Throws InputError. A given solver takes the place of [method].
Case read_case(const CaseSource& source, const CommandOptions& commands = {},
               std::shared_ptr<const Solver> solver = nullptr);

}  // namespace fdverify
