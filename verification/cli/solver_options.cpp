#include "solver_options.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {

void SolverArguments::add_to(std::vector<Option>& options) {
  options.insert(
      options.end(),
      {{"--launcher", "COMMAND",
        "Put this at {launcher}, or before each command, such as \"mpirun -n 2\"", &launcher},
       {"--no-commands", "", "Refuse cases that run a program", &no_commands},
       {"--timeout", "SECONDS", "The limit for one run of a command (default 600)", &timeout},
       {"--max-nodes", "N", "The limit on a level's nodes (default 1e8)", &max_nodes},
       {"--max-updates", "N", "The limit on a case's node updates (default 1e12)", &max_updates},
       {"--max-memory", "BYTES", "The limit on a built-in scheme's memory (default 2e9 for LU)",
        &max_memory},
       {"--max-output", "BYTES", "The limit on a command's output (default 2e9)", &max_output}});
}

CommandOptions SolverArguments::command_options() const {
  const auto set = [](double& limit, const std::optional<double>& given, const std::string& name) {
    if (given && !(*given > 0)) throw InputError(name + " must be positive");
    limit = given.value_or(limit);
  };
  CommandOptions options{.allowed = !no_commands, .launcher = launcher};
  set(options.limits.nodes, max_nodes, "--max-nodes");
  set(options.limits.updates, max_updates, "--max-updates");
  set(options.limits.output_bytes, max_output, "--max-output");
  set(options.limits.seconds, timeout, "--timeout");
  if (max_memory) set(options.limits.memory.emplace(), max_memory, "--max-memory");
  return options;
}

}  // namespace fdverify::cli
