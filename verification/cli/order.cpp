#include "order/table_order.hpp"

#include <iostream>
#include <memory>

#include "present/sections.hpp"
#include "present/trace.hpp"
#include "readers/settings.hpp"
#include "results/json.hpp"
#include "table_options.hpp"
#include "terminal.hpp"

namespace fdverify::cli {
namespace {

struct OrderArguments : TableArguments {
  std::optional<double> tolerance{};
  std::optional<double> floor{};
  std::string exact{};
  bool at_least = false;
  bool explain = false;
};

OrderClaim claim_of(const OrderArguments& arguments) {
  OrderClaim claim{.order = arguments.expect, .at_least = arguments.at_least};
  claim.stated_tolerance = arguments.tolerance;
  claim.floor = arguments.floor.value_or(claim.floor);
  if (arguments.tolerance && !(*arguments.tolerance > 0 && std::isfinite(*arguments.tolerance)))
    throw InputError("--tolerance must be positive");
  if (!(claim.floor >= 0 && std::isfinite(claim.floor)))
    throw InputError("--floor must not be negative");
  if (claim.at_least && !claim.order) throw InputError("--at-least needs an order, from --expect");
  return claim;
}

/// As a study is printed, but with the errors under the user's own heading.
void print_series(const CaseResult& result, const TableSeries& series, bool of_values) {
  reports::Section section = to_section(result);
  for (std::string& heading : section.table.columns) {
    if (heading == error_heading(result.norm))
      heading = series.column.empty() ? "error" : series.column + (of_values ? " error" : "");
  }
  section.findings.insert(section.findings.begin(), {"read", series.reading});
  std::cout << reports::to_text(section, reports::standard_output());
}

int run_order(const OrderArguments& arguments) {
  OrderClaim claim = claim_of(arguments);
  std::optional<double> exact;
  if (!arguments.exact.empty()) exact = setting_value("--exact", arguments.exact);
  Results results;
  const auto all = arguments.read(exact ? Sought::quantity : Sought::errors);
  for (const TableSeries& series : all) {
    claim.scatters = claim.order && !exact && scatter_about(all, series.column, *claim.order);
    CaseResult& result = results.cases.emplace_back(judge_series(series, claim, exact));
    if (arguments.file != "-") result.file = arguments.file;
    if (arguments.json) continue;
    if (results.cases.size() > 1) std::cout << '\n';
    print_series(result, series, exact.has_value());
    if (arguments.explain) std::cout << trace_text(result);
  }
  if (arguments.json) std::cout << to_json(results);
  return exit_code(overall_verdict(results));
}

}  // namespace

Command order_command() {
  const auto arguments = std::make_shared<OrderArguments>();
  std::vector<Option> options =
      arguments->options("the order to pass; without it, any settled order above 0 does",
                         "a column of errors, by name or number; may be repeated (default: all)");
  options.insert(
      options.end() - 1,
      {{"--by", "COL", "the column that tells stacked series apart", &arguments->table.by},
       {"--at-least", "", "let an order above P pass too", &arguments->at_least},
       {"--tolerance", "T", "how far the order may be from P (default 0.15, and 0.15*P below 1)",
        &arguments->tolerance},
       {"--exact", "VALUE", "the column holds a quantity with this limit, and not errors",
        &arguments->exact},
       {"--explain", "", "print the rules that led to each verdict, with their evidence",
        &arguments->explain},
       {"--floor", "E", "put errors up to E down to a known floor", &arguments->floor}});
  return {.name = "order",
          .summary = "Orders of convergence and a verdict from a table of errors",
          .examples = {"fdverify order errors.csv --expect 2",
                       "fdverify order errors.txt --x dofs --dim 2 --y L2 --expect 3",
                       "./my_study | fdverify order --ratio 2"},
          .options = std::move(options),
          .run = [arguments] { return run_order(*arguments); }};
}

}  // namespace fdverify::cli
