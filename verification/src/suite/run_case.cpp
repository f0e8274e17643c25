#include "suite/run_case.hpp"

#include <map>
#include <mutex>
#include <new>

#include "fdverify/internal/expression.hpp"
#include "present/solution_plots.hpp"

namespace fdverify {
namespace {

/// Why the work failed, or nothing.
template <class Work>
std::optional<LocatedError> failure_of(const CaseSource& source, Work work) {
  try {
    work();
    return std::nullopt;
  } catch (const InputError& error) {
    return source.locate(error);
  } catch (const std::bad_alloc&) {
    return LocatedError("out of memory; use smaller grids or fewer --jobs");
  } catch (const std::exception& error) {
    return LocatedError(error.what());
  }
}

CaseResult with_description(CaseResult result, const CaseSource& source,
                            const std::optional<Case>& spec) {
  result.name = source.name;
  result.group = source.group;
  result.file = source.file.string();
  result.tags = source.tags;
  if (!spec) return result;
  result.title = spec->title;
  result.method = spec->method;
  for (const Equation& equation : spec->problem.equations) {
    result.equations.push_back(equation.text);
    result.sources.push_back(to_string(equation.source, spec->problem.coordinates));
  }
  for (const Expr& u : spec->exact) result.exact.push_back(to_string(u, spec->problem.coordinates));
  return result;
}

CaseOutcome run_and_draw(const Case& spec, RunOptions options) {
  std::mutex mutex;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<Still>> histories;  // by n and steps
  if (spec.problem.dimension() <= 1) {
    options.on_frame = [&](const Resolution& level, const Frame& frame) {
      Still still = still_of(spec.problem, frame);
      const std::scoped_lock lock(mutex);
      histories[{level.n, level.steps}].push_back(std::move(still));
    };
  }
  auto [result, shown] = run_study(spec, options);
  if (!shown.run) return {std::move(result)};
  const Resolution& level = shown.run->resolution;
  return {std::move(result), study_figures(spec, shown, histories[{level.n, level.steps}])};
}

}  // namespace

PreparedCase prepare_case(const CaseSource& source, const CommandOptions& commands,
                          std::shared_ptr<const Solver> solver) {
  PreparedCase prepared{.source = source, .error = source.error};
  if (prepared.error) return prepared;
  prepared.error = failure_of(source, [&] {
    prepared.spec = read_case(source, commands, std::move(solver));
    prepared.updates = estimated_updates(*prepared.spec);
  });
  return prepared;
}

CaseOutcome run_case(const PreparedCase& prepared, const RunOptions& options, bool figures) {
  CaseOutcome outcome;
  const auto run = [&] {
    const Case& spec = *prepared.spec;
    outcome = figures ? run_and_draw(spec, options) : CaseOutcome{run_study(spec, options).result};
  };
  if (const auto failure = prepared.error ? prepared.error : failure_of(prepared.source, run)) {
    outcome.result = {.message = failure->what(), .location = failure->location};
  }
  outcome.result = with_description(std::move(outcome.result), prepared.source, prepared.spec);
  return outcome;
}

}  // namespace fdverify
