#include <memory>

#include "fdverify/internal/parallel.hpp"
#include "publish_options.hpp"
#include "results/stored.hpp"
#include "solver_options.hpp"
#include "suite/suite.hpp"

namespace fdverify::cli {
namespace {

struct RunArguments {
  SuiteOptions suite;
  OutputArguments output;
  std::optional<std::size_t> jobs;
  std::string baseline;
  std::string shard;
  bool no_extend = false;
  SolverArguments solver;
};

/// A run that overwrote its own baseline would fail once and pass ever after.
Results read_baseline(const RunArguments& arguments) {
  const std::filesystem::path folder = arguments.output.folder;
  std::error_code absent;
  if (equivalent(folder / "results.json", arguments.baseline, absent) ||
      equivalent(folder, arguments.baseline, absent)) {
    throw InputError("--baseline " + arguments.baseline + " would be overwritten by this run",
                     {.hint = "copy it elsewhere, or give another --out"});
  }
  return read_results(arguments.baseline);
}

int run_cases(RunArguments& arguments) {
  SuiteOptions& suite = arguments.suite;
  suite.commands = arguments.solver.command_options();
  if (arguments.no_extend) suite.settings.emplace_back("refine.extend=false");
  if (arguments.jobs == 0U) throw InputError("--jobs must be at least 1");
  if (!arguments.shard.empty()) suite.shard = parse_shard(arguments.shard);
  if (!arguments.baseline.empty()) suite.baseline = read_baseline(arguments);
  suite.figures = !arguments.output.no_plots;

  reports::OutputFolder folder = open_output(arguments.output.publish_options(), false);
  suite.commands.log_folder = folder.root() / "logs";
  suite.commands.output = &folder;
  int code = exit_code(Verdict::error);
  with_jobs(arguments.jobs.value_or(0), [&] {
    const SuiteOutcome outcome = run_suite(suite);
    code = deliver(outcome.results, outcome.figures, arguments.output, folder);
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
      .options =
          {{"CASES", "", "Case files, folders or bundled names (default: the bundled suite)",
            &a->suite.targets},
           {"--filter", "GLOB", "Only cases whose name matches; may be repeated",
            &a->suite.selection.filters},
           {"--tag", "TAG", "Only cases with this tag; may be repeated", &a->suite.selection.tags},
           {"--set", "KEY=VALUE", "Change a parameter or a key, such as a=2 or expect.order=1",
            &a->suite.settings},
           {"--jobs", "N", "Threads, and commands run at once (default: one for each core)",
            &a->jobs},
           {"--baseline", "FILE", "Fail if anything is worse than in these stored results",
            &a->baseline},
           {"--no-extend", "", "Add no finer level to a study that is inconclusive", &a->no_extend},
           {"--explain", "", "Print the rules that led to each verdict, with their evidence",
            &a->output.explain},
           {"--shard", "I/N", "Run only part I of N; `report` merges the parts", &a->shard}},
      .run = [a] { return run_cases(*a); }};
  a->solver.add_to(command.options);
  a->output.add_to(command.options);
  return command;
}

}  // namespace fdverify::cli
