#include "order/gci.hpp"

#include <fmt/core.h>

#include <iostream>
#include <memory>
#include <nlohmann/json.hpp>

#include "table.hpp"
#include "table_options.hpp"
#include "unicode.hpp"

namespace fdverify::cli {
namespace {

struct GciArguments : TableArguments {
  std::optional<double> max_gci{};
  std::optional<double> tolerance{};
};

/// One line for each gate that is asked for and not met. What is unknown meets none.
std::vector<std::string> failed_gates(const GciArguments& arguments,
                                      const GridConvergence& result) {
  std::vector<std::string> failed;
  if (arguments.max_gci && !(result.index <= *arguments.max_gci)) {
    failed.push_back(std::isnan(result.index)
                         ? "there is no index to hold to --max-gci"
                         : fmt::format("the index {:.3g} is above --max-gci {:g}", result.index,
                                       *arguments.max_gci));
  }
  if (arguments.tolerance &&
      !(std::abs(result.order - *arguments.expect) <= *arguments.tolerance)) {
    failed.push_back(std::isnan(result.order)
                         ? "there is no order to hold to --tolerance"
                         : fmt::format("the order {:.2f} is not within {:g} of {:g}", result.order,
                                       *arguments.tolerance, *arguments.expect));
  }
  return failed;
}

const char* meaning_of(Convergence convergence) {
  switch (convergence) {
    case Convergence::monotone:
      return "";
    case Convergence::oscillatory:
      return ": the values swing from grid to grid, so any estimate is rough; add a finer grid";
    case Convergence::unchanged:
      return ": the finest two values are equal; print more digits, and check that the grid "
             "changed";
    case Convergence::divergent:
      break;
  }
  return ": the changes do not shrink as the grid is refined, so nothing can be extrapolated";
}

void print_gci(const TableSeries& series, const GridConvergence& result,
               const std::vector<std::string>& failed) {
  reports::Table table{.columns = {series.in_time ? "dt" : "h", series.name, "change"}};
  for (std::size_t i = 0; i < series.points.size(); ++i) {
    const SeriesPoint& point = series.points[i];
    const double change = i == 0 ? 0 : point.value - series.points[i - 1].value;
    table.rows.push_back({{fmt::format("{:.4g}", point.spacing), true},
                          {fmt::format("{:.10g}", point.value), true},
                          {i == 0 ? "" : fmt::format("{:+.3e}", change), i > 0}});
  }
  std::cout << reports::to_text(table) << '\n';
  const auto line = [](const char* name, const std::string& text) {
    std::cout << fmt::format("  {:<14}{}\n", name, reports::one_line(text));
  };
  line("read", series.reading);
  line("method", result.least_squares ? "least squares (Eça and Hoekstra)" : "three grids (Celik)");
  line("convergence", to_string(result.convergence) + meaning_of(result.convergence));
  if (std::isfinite(result.order)) line("order", fmt::format("{:.4f}", result.order));
  if (std::isfinite(result.uncertainty)) {
    line("extrapolated", fmt::format("{:.7g}", result.extrapolated));
    line("finest grid",
         fmt::format("{:.7g} ± {:.3g}, with a safety factor of {:.3g}", series.points.back().value,
                     result.uncertainty, result.safety_factor));
  }
  if (std::isfinite(result.index)) line("index (GCI)", fmt::format("{:.3g}%", 100 * result.index));
  for (const std::string& warning : result.warnings) line("warning", warning);
  for (const std::string& gate : failed) line("FAIL", gate);
}

void print_gci_json(const TableSeries& series, const GridConvergence& result,
                    const std::vector<std::string>& failed) {
  nlohmann::ordered_json levels = nlohmann::ordered_json::array();
  for (const SeriesPoint& point : series.points)
    levels.push_back({{"h", point.spacing}, {"value", point.value}});
  const nlohmann::ordered_json document{
      {"order", result.order},
      {"extrapolated", result.extrapolated},
      {"gci", result.index},
      {"convergence", to_string(result.convergence)},
      {"uncertainty", result.uncertainty},
      {"safety_factor", result.safety_factor},
      {"method", result.least_squares ? "least-squares" : "three-grids"},
      {"read", reports::printable(series.reading)},
      {"levels", levels},
      {"warnings", result.warnings},
      {"failed_gates", failed}};
  std::cout << document.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace)
            << '\n';
}

int run_gci(const GciArguments& arguments) {
  for (const auto& [name, value] :
       {std::pair("--max-gci", arguments.max_gci), {"--tolerance", arguments.tolerance}}) {
    if (value && !(*value > 0 && std::isfinite(*value)))
      throw InputError(fmt::format("{} must be positive", name));
  }
  if (arguments.tolerance && !arguments.expect)
    throw InputError("--tolerance needs an order, from --expect");
  const std::vector<TableSeries> found = arguments.read(Sought::quantity);
  if (found.size() > 1) {
    throw InputError(
        fmt::format("the table holds {} series, such as '{}' and '{}'; gci takes one at a time",
                    found.size(), found[0].name, found[1].name));
  }
  const TableSeries& series = found.front();
  GridConvergence result = grid_convergence(series.points, arguments.expect);
  result.warnings.insert(result.warnings.end(), series.warnings.begin(), series.warnings.end());
  const std::vector<std::string> failed = failed_gates(arguments, result);
  (arguments.json ? print_gci_json : print_gci)(series, result, failed);
  if (!failed.empty()) return 1;
  return result.convergence == Convergence::monotone && std::isfinite(result.uncertainty) ? 0 : 1;
}

}  // namespace

Command gci_command() {
  const auto arguments = std::make_shared<GciArguments>();
  std::vector<Option> options =
      arguments->options("the method's formal order, to compare the observed one with",
                         "the quantity's column, by name or number");
  options.insert(options.end() - 1,
                 {{"--max-gci", "X", "fail if the index is above this fraction, such as 0.01",
                   &arguments->max_gci},
                  {"--tolerance", "T", "fail if the order is further than this from P",
                   &arguments->tolerance}});
  return {.name = "gci",
          .summary = "Richardson extrapolation and the grid convergence index of a quantity",
          .examples = {"fdverify gci drag.csv --dim 3 --expect 2",
                       "fdverify gci forces.txt --x h --y lift"},
          .options = std::move(options),
          .run = [arguments] { return run_gci(*arguments); }};
}

}  // namespace fdverify::cli
