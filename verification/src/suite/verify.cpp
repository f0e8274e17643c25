#include "fdverify/verify.hpp"

#include <algorithm>
#include <cmath>

#include "fdverify/internal/parallel.hpp"
#include "files.hpp"
#include "order/table_order.hpp"
#include "suite/run_case.hpp"

namespace fdverify {
namespace {

CaseResult verify_variants(const std::vector<CaseSource>& sources,
                           const std::shared_ptr<const Solver>& solver,
                           const VerifyOptions& options) {
  Limits limits;
  limits.nodes = options.max_nodes.value_or(limits.nodes);
  limits.updates = options.max_updates.value_or(limits.updates);
  limits.seconds = options.timeout.value_or(limits.seconds);
  if (!(limits.nodes > 0 && limits.updates > 0 && limits.seconds > 0))
    return {.message = "max_nodes, max_updates and timeout must be positive"};

  std::vector<CaseResult> results;
  with_jobs(solver && !options.thread_safe ? 1 : 0, [&] {
    for (const CaseSource& source : sources) {
      CommandOptions commands{.launcher = options.launcher, .limits = limits};
      if (!options.logs.empty())
        commands.log_folder = options.logs / reports::file_stem(source.name);
      results.push_back(run_case(prepare_case(source, commands, solver), {limits}).result);
    }
  });
  if (results.empty()) return {.message = "there is no case to run"};
  CaseResult worst = *std::ranges::min_element(results, {}, &CaseResult::verdict);
  worst.variants = std::move(results);
  return worst;
}

const char* fault_in_table(const std::vector<double>& spacings, const std::vector<double>& values,
                           const OrderOptions& options) {
  const auto positive = [](double value) { return value > 0 && std::isfinite(value); };
  if (spacings.size() != values.size()) return "there must be as many values as spacings";
  if (!std::ranges::all_of(spacings, positive)) return "the spacings must be positive and finite";
  if (!positive(options.order.value_or(1)) || !positive(options.tolerance.value_or(1)))
    return "the order and the tolerance must be positive";
  if (options.floor != 0 && !positive(options.floor)) return "the floor must not be negative";
  if (options.at_least && !options.order) return "at_least needs an order";
  return std::isfinite(options.exact.value_or(0)) ? nullptr : "the exact value must be finite";
}

}  // namespace

CaseResult verify(const std::string& case_text, const Subject& subject,
                  const VerifyOptions& options) {
  return verify_variants(parse_case_text(case_text, "case", {}, options.settings), subject.solver(),
                         options);
}

CaseResult verify_file(const std::filesystem::path& file, const Subject& subject,
                       const VerifyOptions& options) {
  return verify_variants(find_cases({file.string()}, options.settings), subject.solver(), options);
}

CaseResult verify(const std::string& case_text, const VerifyOptions& options) {
  return verify_variants(parse_case_text(case_text, "case", {}, options.settings), nullptr,
                         options);
}

CaseResult verify_file(const std::filesystem::path& file, const VerifyOptions& options) {
  return verify_variants(find_cases({file.string()}, options.settings), nullptr, options);
}

CaseResult verify_order(const std::vector<double>& spacings, const std::vector<double>& values,
                        const OrderOptions& options) {
  if (const char* fault = fault_in_table(spacings, values, options))
    return {.name = "table", .message = fault};
  TableSeries series{.name = "table"};
  for (std::size_t i = 0; i < values.size(); ++i)
    series.points.push_back({.spacing = spacings[i], .value = values[i]});
  std::ranges::sort(series.points, std::greater(), &SeriesPoint::spacing);
  const OrderClaim claim{.order = options.order,
                         .at_least = options.at_least,
                         .stated_tolerance = options.tolerance,
                         .floor = options.floor};
  return judge_series(series, claim, options.exact);
}

}  // namespace fdverify
