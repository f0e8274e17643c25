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

void print_gci(const TableSeries& series, const GridConvergence& result) {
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
}

void print_gci_json(const TableSeries& series, const GridConvergence& result) {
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
      {"warnings", result.warnings}};
  std::cout << document.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace)
            << '\n';
}

int run_gci(const TableArguments& arguments) {
  const std::vector<TableSeries> found = arguments.read(Sought::quantity);
  if (found.size() > 1) {
    throw InputError(
        fmt::format("the table holds {} series, such as '{}' and '{}'; gci takes one at a time",
                    found.size(), found[0].name, found[1].name));
  }
  const TableSeries& series = found.front();
  GridConvergence result = grid_convergence(series.points, arguments.expect);
  result.warnings.insert(result.warnings.end(), series.warnings.begin(), series.warnings.end());
  (arguments.json ? print_gci_json : print_gci)(series, result);
  return result.convergence == Convergence::monotone && std::isfinite(result.uncertainty) ? 0 : 1;
}

}  // namespace

Command gci_command() {
  const auto arguments = std::make_shared<TableArguments>();
  return {
      .name = "gci",
      .summary = "Richardson extrapolation and the grid convergence index of a quantity",
      .examples = {"fdverify gci drag.csv --dim 3 --expect 2",
                   "fdverify gci forces.txt --x h --y lift"},
      .options = arguments->options("the method's formal order, to compare the observed one with",
                                    "the quantity's column, by name or number"),
      .run = [arguments] { return run_gci(*arguments); }};
}

}  // namespace fdverify::cli
