#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace fdverify::cli {

struct Option {
  /// "--out" for an option; a bare word such as "CASE" for a positional argument.
  std::string name;
  std::string value_name;  ///< "DIR"; empty for a flag or a positional argument
  std::string help;
  std::variant<bool*, std::string*, std::vector<std::string>*, std::optional<double>*,
               std::optional<std::size_t>*>
      target;
  bool required = false;
  std::vector<std::string> choices{};
};

/// A subcommand as plain data, from which parsing, help and shell completion are all made.
struct Command {
  std::string name{};
  std::string summary{};
  std::vector<std::string> examples{};  ///< whole command lines
  std::vector<Option> options{};
  /// Returns the exit code, and owns what the options point to. An exception becomes exit 2, with
  /// a JSON error document under --json.
  std::function<int()> run{};
};

Command run_command();
Command solve_command();
Command analyze_command();
Command order_command();
Command gci_command();
Command source_command();
Command stencil_command();
Command classify_command();
Command list_command();
Command init_command();
Command report_command();
/// Describes the given commands, and itself, to a shell.
Command completion_command(std::vector<Command> commands);

}  // namespace fdverify::cli
