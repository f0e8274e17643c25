#include "suite/run_case.hpp"

#include <new>

#include "present/solution_figures.hpp"

namespace fdverify {
namespace {

/// Why the work failed, or nothing.
template <class Work>
std::optional<std::string> failure_of(const CaseSource& source, Work work) {
  try {
    work();
    return std::nullopt;
  } catch (const InputError& error) {
    return source.describe(error);
  } catch (const std::bad_alloc&) {
    return "out of memory; use smaller grids or fewer --jobs";
  } catch (const std::exception& error) {
    return error.what();
  }
}

CaseResult with_description(CaseResult result, const CaseSource& source,
                            const std::optional<Case>& study) {
  result.name = source.name;
  result.group = source.group;
  result.file = source.file.string();
  result.tags = source.tags;
  if (!study) return result;
  result.title = study->title;
  result.method = study->method;
  for (const Equation& equation : study->problem.equations) {
    result.equations.push_back(equation.text);
    result.sources.push_back(to_string(equation.source));
  }
  for (const Expr& u : study->exact) result.exact.push_back(to_string(u));
  return result;
}

}  // namespace

PreparedCase prepare_case(const CaseSource& source, const CommandOptions& commands,
                          std::shared_ptr<const Solver> solver) {
  PreparedCase prepared{.source = source};
  if (!source.root) {
    prepared.error = source.error;
    return prepared;
  }
  prepared.error = failure_of(source, [&] {
                     prepared.study = read_case(source, commands, std::move(solver));
                     prepared.updates = estimated_updates(*prepared.study);
                   }).value_or("");
  return prepared;
}

CaseOutcome run_case(const PreparedCase& prepared, const RunOptions& options) {
  CaseOutcome outcome{.result = {.message = prepared.error}};
  if (prepared.error.empty()) {
    const auto failure = failure_of(prepared.source, [&] {
      auto [result, shown] = run_study(*prepared.study, options);
      if (options.figures) outcome.figures = solution_figures(*prepared.study, shown);
      outcome.result = std::move(result);
    });
    if (failure) outcome.result.message = *failure;
  }
  outcome.result = with_description(std::move(outcome.result), prepared.source, prepared.study);
  return outcome;
}

}  // namespace fdverify
