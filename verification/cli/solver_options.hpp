#pragma once

#include "command.hpp"
#include "external/command.hpp"

namespace fdverify::cli {

/// The options of the commands that run solvers: how to start a program, and the limits on work.
struct SolverArguments {
  std::string launcher;
  bool no_commands = false;
  std::optional<double> timeout;
  std::optional<double> max_nodes;
  std::optional<double> max_updates;
  std::optional<double> max_output;
  std::optional<double> max_memory;

  void add_to(std::vector<Option>& options);
  /// Without a log folder. Throws InputError if a limit is not positive.
  [[nodiscard]] CommandOptions command_options() const;
};

}  // namespace fdverify::cli
