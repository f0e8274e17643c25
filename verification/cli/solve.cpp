#include <fmt/core.h>

#include <memory>

#include "case/load.hpp"
#include "model/plan.hpp"
#include "model/study_plan.hpp"
#include "present/solution.hpp"
#include "progress.hpp"
#include "publish_options.hpp"
#include "solver_options.hpp"

namespace fdverify::cli {
namespace {

struct SolveArguments {
  std::string target;
  std::optional<std::size_t> n;
  std::vector<std::string> settings;
  bool animate = false;
  SolverArguments solver;
  OutputArguments output;
};

int solve_once(const CaseSource& source, const SolveArguments& arguments,
               const CommandOptions& commands) {
  const Case spec = read_case(source, commands);
  if (!spec.plan->has_field) {
    throw InputError("this case has only quantities, and so no solution to write",
                     {.key = "quantities", .hint = "`fdverify run` shows their values"});
  }
  const Resolution resolution =
      arguments.n ? resolution_for(spec, *arguments.n) : planned_levels(spec).back();
  check_limits(spec, {resolution}, commands.limits);
  if (arguments.animate && spec.problem.dimension() == 0)
    throw InputError("--animate needs a space coordinate, and this is an ODE");
  if (arguments.animate && !(spec.problem.time && spec.solver->streams())) {
    throw InputError(spec.problem.time
                         ? "--animate needs a built-in scheme or a formula: a command gives only "
                           "the final solution"
                         : "--animate needs a problem in time, and this one is steady");
  }

  // Opening the folder withdraws an earlier solution.
  const PublishOptions options = arguments.output.publish_options();
  reports::OutputFolder folder(options.folder, "solve");
  const Recording run = [&] {
    reports::Progress progress("solving", static_cast<double>(resolution.steps));
    const bool history = arguments.animate || (options.plots && spec.problem.dimension() <= 1);
    return record_solution(spec, resolution, history, [&](double steps) { progress.add(steps); });
  }();
  const SolutionFiles written = write_solution(spec, run, arguments.animate, folder, options);

  fmt::print("{}", (options.json ? solution_json : solution_text)(spec, run, written));
  for (const std::string& note : written.notes) {
    fmt::print(options.json ? stderr : stdout, "{}\n", note);
  }
  return is_solved(run) ? 0 : 1;
}

int solve_case(const SolveArguments& arguments) {
  if (arguments.n && *arguments.n < 2) {
    throw InputError(fmt::format("--n is {}, but a grid needs at least 2 intervals", *arguments.n));
  }
  const CommandOptions commands = arguments.solver.command_options();
  const CaseSource source = find_one_case(arguments.target, arguments.settings);
  try {
    return solve_once(source, arguments, commands);
  } catch (const InputError& error) {
    throw source.locate(error);
  }
}

}  // namespace

Command solve_command() {
  const auto a = std::make_shared<SolveArguments>();
  Command command{
      .name = "solve",
      .summary = "Run a case at one resolution, and write the solution as CSV and as plots",
      .examples = {"fdverify solve heat-crank-nicolson --n 40",
                   "fdverify solve rod.toml --n 200 --set a=0.1 --animate --out rod"},
      .options = {{"CASE", "", "A case file, FILE:VARIANT or a bundled name", &a->target, true},
                  {"--n", "N", "Intervals in each direction (default: the case's finest level)",
                   &a->n},
                  {"--set", "KEY=VALUE",
                   "Change a parameter or a key, such as a=2 or refine.dt=h/2", &a->settings},
                  {"--animate", "", "Also write the run as a GIF", &a->animate}},
      .run = [a] { return solve_case(*a); }};
  a->output.add_to(command.options);
  a->solver.add_to(command.options);
  return command;
}

}  // namespace fdverify::cli
