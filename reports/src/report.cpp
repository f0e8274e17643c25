#include "report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace fdverify::reports {

std::string to_string(Status status) {
  return std::array{"error", "fail", "inconclusive", "pass"}.at(static_cast<std::size_t>(status));
}

std::string headline(Status status) {
  return std::array{"ERROR", "FAIL", "INCONCLUSIVE", "PASS"}.at(static_cast<std::size_t>(status));
}

std::size_t count(const Report& report, Status status) {
  return static_cast<std::size_t>(std::ranges::count(report.sections, status, &Section::status));
}

std::string tally(const Report& report) {
  const std::size_t cases = report.sections.size();
  std::string text =
      fmt::format("{} of {} case{}{} passed", count(report, Status::pass), cases,
                  cases == 1 ? "" : "s", report.scope.empty() ? "" : " in " + report.scope);
  for (const auto& [status, outcome] : {std::pair(Status::fail, "failed"),
                                        {Status::inconclusive, "inconclusive"},
                                        {Status::error, "could not be run"}}) {
    if (count(report, status) > 0) text += fmt::format(", {} {}", count(report, status), outcome);
  }
  return text;
}

std::vector<std::size_t> worst_first(const Report& report) {
  std::vector<std::size_t> order(report.sections.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](std::size_t i) { return std::pair(report.sections[i].status, i); });
  return order;
}

Table overview_worst_first(const Report& report) {
  Table table{.title = report.overview.title, .columns = report.overview.columns};
  for (const std::size_t i : worst_first(report)) table.rows.push_back(report.overview.rows.at(i));
  return table;
}

std::string heading(const Remark& remark) {
  return remark.status ? fmt::format("{} ({})", remark.label, to_string(*remark.status))
                       : remark.label;
}

std::string explanation(const Section& section) {
  std::string text = section.message;
  for (const Remark& finding : section.findings) {
    if (finding.status != Status::pass) text += '\n' + heading(finding) + ": " + finding.text;
  }
  return text;
}

}  // namespace fdverify::reports
