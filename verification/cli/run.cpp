#include <memory>

#include "output.hpp"
#include "results/stored.hpp"
#include "suite/suite.hpp"
#include "support/parallel.hpp"

namespace fdverify::cli {
namespace {

struct RunArguments {
  SuiteOptions suite;
  OutputArguments output;
  std::optional<std::size_t> jobs;
  std::string baseline;
  std::string shard;
  bool no_commands = false;
  std::optional<double> max_nodes;
  std::optional<double> max_updates;
  std::optional<double> max_output;
  std::optional<double> timeout;
};

void set_limit(double& limit, const std::optional<double>& given, const std::string& option) {
  if (given && !(*given > 0)) throw InputError(option + " must be positive");
  limit = given.value_or(limit);
}

int run_cases(RunArguments& arguments) {
  SuiteOptions& suite = arguments.suite;
  Limits& limits = suite.commands.limits;
  set_limit(limits.nodes, arguments.max_nodes, "--max-nodes");
  set_limit(limits.updates, arguments.max_updates, "--max-updates");
  set_limit(limits.output_bytes, arguments.max_output, "--max-output");
  set_limit(limits.seconds, arguments.timeout, "--timeout");
  if (arguments.jobs == 0U) throw InputError("--jobs must be at least 1");
  if (!arguments.shard.empty()) suite.shard = parse_shard(arguments.shard);
  if (!arguments.baseline.empty()) suite.baseline = read_results(arguments.baseline);
  suite.figures = !arguments.output.no_plots;
  suite.commands.allowed = !arguments.no_commands;
  suite.commands.log_folder = std::filesystem::path(arguments.output.folder) / "logs";

  prepare_output(arguments.output.publish_options());
  int code = exit_code(Verdict::error);
  with_jobs(arguments.jobs.value_or(0), [&] {
    const SuiteOutcome outcome = run_suite(suite);
    code = deliver(outcome.results, outcome.figures, arguments.output);
  });
  return code;
}

}  // namespace

Command run_command() {
  const auto a = std::make_shared<RunArguments>();
  Command command{
      .name = "run",
      .summary = "Run cases, judge them and write the reports",
      .examples = {"fdverify run", "fdverify run heat-crank-nicolson --set a=2",
                   "fdverify run cases --tag fast --baseline baseline.json"},
      .options = {{"CASES", "", "Case files, folders or bundled names (default: the bundled suite)",
                   &a->suite.targets},
                  {"--filter", "GLOB", "Only cases whose name matches; may be repeated",
                   &a->suite.selection.filters},
                  {"--tag", "TAG", "Only cases with this tag; may be repeated",
                   &a->suite.selection.tags},
                  {"--set", "KEY=VALUE",
                   "Change a parameter or a key, such as a=2 or expect.order=1",
                   &a->suite.settings},
                  {"--jobs", "N", "Threads, and commands run at once (default: one for each core)",
                   &a->jobs},
                  {"--baseline", "FILE", "Fail if anything is worse than in these stored results",
                   &a->baseline},
                  {"--shard", "I/N", "Run only part I of N; `report` merges the parts", &a->shard},
                  {"--launcher", "COMMAND", "Put this before each command, such as \"mpirun -n 2\"",
                   &a->suite.commands.launcher},
                  {"--no-commands", "", "Refuse cases that run a program", &a->no_commands},
                  {"--timeout", "SECONDS", "The limit for one run of a command (default 600)",
                   &a->timeout},
                  {"--max-nodes", "N", "The limit on a level's nodes (default 1e8)", &a->max_nodes},
                  {"--max-updates", "N", "The limit on a case's node updates (default 1e12)",
                   &a->max_updates},
                  {"--max-output", "BYTES", "The limit on a command's output (default 2e9)",
                   &a->max_output}},
      .run = [a] { return run_cases(*a); }};
  a->output.add_to(command.options);
  return command;
}

}  // namespace fdverify::cli
