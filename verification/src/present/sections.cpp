#include "present/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "order/fit.hpp"
#include "run/run.hpp"

namespace fdverify {
namespace {

using reports::Cell;
using reports::Remark;

reports::Status to_status(Verdict verdict) {
  switch (verdict) {
    case Verdict::pass:
      return reports::Status::pass;
    case Verdict::inconclusive:
      return reports::Status::inconclusive;
    case Verdict::fail:
      return reports::Status::fail;
    case Verdict::error:
      break;
  }
  return reports::Status::error;
}

/// Empty for what was not measured.
Cell number_cell(double value, fmt::format_string<double&> format) {
  return std::isnan(value) ? Cell{} : Cell{fmt::format(format, value), true, value};
}

Cell count_cell(std::size_t count) {
  return count == 0 ? Cell{} : number_cell(static_cast<double>(count), "{:.0f}");
}

/// The order follows the error that it is taken from. A system shows each unknown in place of the
/// other norms. Columns with nothing in them are left out.
reports::Table convergence_table(const CaseResult& result) {
  reports::Table table;
  table.rows.resize(result.levels.size());
  const auto add_column = [&](const std::string& heading,
                              const std::function<Cell(const Level&)>& cell) {
    if (std::all_of(result.levels.begin(), result.levels.end(),
                    [&](const Level& level) { return cell(level).text.empty(); })) {
      return;
    }
    table.columns.push_back(heading);
    for (std::size_t i = 0; i < result.levels.size(); ++i) {
      table.rows[i].push_back(cell(result.levels[i]));
    }
  };
  add_column("n", [](const Level& level) { return count_cell(level.n); });
  add_column("h", [](const Level& level) { return number_cell(level.h, "{:.4g}"); });
  add_column("dt", [](const Level& level) {
    return level.dt > 0 ? number_cell(level.dt, "{:.4g}") : Cell{};
  });
  add_column("steps", [](const Level& level) { return count_cell(level.steps); });
  const bool system = result.unknowns.size() > 1;
  for (const std::string norm : {"max", "l1", "l2", "h1"}) {
    if ((system || is_of_ode(result)) && norm != result.norm) continue;
    add_column(error_heading(norm), [&](const Level& level) {
      return number_cell(in_norm(level.errors, norm), "{:.4e}");
    });
    if (error_heading(norm) != error_heading(result.norm)) continue;
    add_column("order",
               [](const Level& level) { return number_cell(as_shown(level.order), "{:.2f}"); });
  }
  for (const UnknownResult& unknown :
       std::span(result.unknowns).first(system ? result.unknowns.size() : 0)) {
    const auto index = [&](const Level& level) {
      return static_cast<std::size_t>(&level - result.levels.data());
    };
    add_column(unknown.name + " error", [&](const Level& level) {
      return index(level) < unknown.errors.size()
                 ? number_cell(in_norm(unknown.errors[index(level)], result.norm), "{:.4e}")
                 : Cell{};
    });
    add_column(unknown.name + " order", [&](const Level& level) {
      return index(level) < unknown.orders.size()
                 ? number_cell(as_shown(unknown.orders[index(level)]), "{:.2f}")
                 : Cell{};
    });
  }
  for (const QuantityResult& quantity : result.quantities) {
    const auto at = [&](const std::vector<double>& values, const Level& level) {
      const auto i = static_cast<std::size_t>(&level - result.levels.data());
      return i < values.size() ? values[i] : not_measured;
    };
    // A code's own error norm is its own error.
    if (quantity.exact != 0.0) {
      add_column(quantity.name, [&](const Level& level) {
        return number_cell(at(quantity.values, level), "{:.10g}");
      });
    }
    add_column(quantity_heading(quantity), [&](const Level& level) {
      return number_cell(at(quantity.errors, level), "{:.4e}");
    });
    add_column(quantity.name + " order", [&](const Level& level) {
      return number_cell(as_shown(at(quantity.orders, level)), "{:.2f}");
    });
  }
  add_column("note", [](const Level& level) {
    if (level.used) return Cell{level.note};
    return Cell{level.note.empty() ? "left out" : "left out: " + level.note};
  });
  if (table.columns.empty()) table.rows.clear();
  return table;
}

std::vector<Remark> facts_of(const CaseResult& result) {
  std::vector<Remark> facts;
  facts.reserve(result.equations.size() + result.exact.size() + result.sources.size() + 1);
  for (const std::string& equation : result.equations) facts.push_back({"equation", equation});
  for (const std::string& exact : result.exact) facts.push_back({"exact solution", exact});
  for (const std::string& source : result.sources) facts.push_back({"derived source", source});
  if (!result.method.empty()) facts.push_back({"method", result.method});
  return facts;
}

std::vector<Remark> findings_of(const CaseResult& result) {
  std::vector<Remark> findings;
  if (std::isfinite(result.fitted_order)) {
    std::string fit = fmt::format("{:.2f}", as_shown(result.fitted_order));
    if (std::isfinite(result.fitted_order_low) && std::isfinite(result.fitted_order_high)) {
      fit += fmt::format(" (95% interval {:.2f} to {:.2f})", result.fitted_order_low,
                         result.fitted_order_high);
    }
    findings.push_back({"fitted order", fit});
  }
  for (const QuantityResult& quantity : result.quantities) {
    if (!std::isfinite(quantity.uncertainty)) continue;
    findings.push_back(
        {quantity.name,
         fmt::format(
             "extrapolated {:.8g}; uncertainty {:.2g}{}", quantity.extrapolated,
             quantity.uncertainty,
             std::isfinite(quantity.gci) ? fmt::format(", GCI {:.3g}%", 100 * quantity.gci) : "")});
  }
  for (const Check& check : result.checks) {
    if (check.message == result.message) continue;  // the verdict line says it already
    if (result.passed() && check.verdict != Verdict::pass) {
      findings.push_back({check.name, "not met, as expected: " + check.message});
    } else {
      findings.push_back({check.name, check.message, to_status(check.verdict)});
    }
  }
  for (const Cause& cause : result.causes) {
    findings.push_back({"cause", cause.cause + ". " + cause.message});
  }
  for (const std::string& warning : result.warnings) findings.push_back({"warning", warning});
  return findings;
}

std::vector<Cell> overview_row(const CaseResult& result) {
  double finest = not_measured;
  for (const Level& level : result.levels) {
    if (const double error = in_norm(level.errors, result.norm); !std::isnan(error)) finest = error;
  }
  return {{result.name},
          {reports::to_string(to_status(result.verdict))},
          {std::isnan(finest) ? "" : result.norm},
          number_cell(finest, "{:.2e}"),
          number_cell(as_shown(result.order), "{:.2f}"),
          number_cell(result.expected_order.value_or(not_measured), "{:.3g}"),
          {result.causes.empty() ? "" : result.causes.front().cause}};
}

/// Each case, and after it its quantities.
std::vector<CaseResult> with_quantities_as_cases(const std::vector<CaseResult>& cases) {
  std::vector<CaseResult> all;
  for (const CaseResult& result : cases) {
    all.push_back(result);
    for (const QuantityResult& quantity : result.quantities)
      all.push_back(as_case(result, quantity));
  }
  return all;
}

}  // namespace

CaseResult as_case(const CaseResult& result, const QuantityResult& quantity) {
  CaseResult own{.name = result.name + ':' + quantity.name,
                 .verdict = quantity.verdict,
                 .refined = result.refined,
                 .order = quantity.order,
                 .expected_order = quantity.expected_order};
  const std::size_t count =
      std::min({result.levels.size(), quantity.errors.size(), quantity.orders.size()});
  for (std::size_t i = 0; i < count; ++i) {
    const Level& level = result.levels[i];
    own.levels.push_back(
        {level.n, level.h, level.dt, level.steps, {quantity.errors[i]}, quantity.orders[i]});
  }
  return own;
}

std::string quantity_heading(const QuantityResult& quantity) {
  if (quantity.exact == 0.0) return quantity.name;
  return quantity.name + (quantity.exact ? " error" : " change");
}

bool is_of_ode(const CaseResult& result) {
  return !result.unknowns.empty() && !result.levels.empty() && std::isnan(result.levels[0].h);
}

std::string error_heading(const std::string& norm) {
  if (norm == "h1") return "H1 error";
  return norm == "l1" ? "L1 error" : norm == "l2" ? "L2 error" : "max error";
}

reports::Section to_section(const CaseResult& result) {
  double seconds = 0;
  for (const Level& level : result.levels) {
    if (std::isfinite(level.seconds)) seconds += level.seconds;
  }
  return {.name = result.name,
          .title = result.title == result.name ? "" : result.title,
          .group = result.group,
          .file = result.file,
          .line = result.location ? result.location->line : 1,
          .tags = result.tags,
          .status = to_status(result.verdict),
          .message = result.message,
          .facts = facts_of(result),
          .table = convergence_table(result),
          .findings = findings_of(result),
          .reproduce = result.reproduce,
          .seconds = seconds};
}

reports::Report to_report(const Results& results) {
  reports::Report report{.status = to_status(overall_verdict(results))};
  if (results.shard) {
    report.scope = fmt::format("shard {} of {}", results.shard->index, results.shard->count);
  }
  report.overview.columns = {"case", "verdict", "norm", "last error", "order", "expected", "cause"};
  for (const CaseResult& result : results.cases) {
    report.sections.push_back(to_section(result));
    report.overview.rows.push_back(overview_row(result));
  }
  return report;
}

reports::Table levels_table(const Results& results) {
  reports::Table table{.columns = {"case", "verdict", "norm", "n", "h", "dt", "steps", "max", "l1",
                                   "l2", "order", "used"}};
  const auto exactly = [](double value) { return number_cell(value, "{}"); };
  for (const CaseResult& result : with_quantities_as_cases(results.cases)) {
    // A case without levels still gets a row, for its verdict.
    for (const Level& level :
         result.levels.empty() ? std::vector<Level>{{.used = false}} : result.levels) {
      table.rows.push_back({{result.name},
                            {reports::to_string(to_status(result.verdict))},
                            {result.norm},
                            count_cell(level.n),
                            exactly(level.h),
                            exactly(level.dt),
                            count_cell(level.steps),
                            exactly(level.errors.max),
                            exactly(level.errors.l1),
                            exactly(level.errors.l2),
                            exactly(level.order),
                            {level.used ? "true" : "false"}});
    }
  }
  return table;
}

}  // namespace fdverify
