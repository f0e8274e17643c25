#include "report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace fdverify::reports {
namespace {

struct StatusWords {
  const char* word;
  const char* capitals;
  const char* outcome;
};

const StatusWords& words_for(Status status) {
  static constexpr std::array<StatusWords, 4> words{
      {{"error", "ERROR", "could not be run"},
       {"fail", "FAIL", "failed"},
       {"inconclusive", "INCONCLUSIVE", "inconclusive"},
       {"pass", "PASS", "passed"}}};
  return words.at(static_cast<std::size_t>(status));
}

}  // namespace

std::string to_string(Status status) { return words_for(status).word; }

std::string headline(Status status) { return words_for(status).capitals; }

std::size_t count(const Report& report, Status status) {
  return static_cast<std::size_t>(
      std::count_if(report.sections.begin(), report.sections.end(),
                    [&](const Section& section) { return section.status == status; }));
}

std::string tally(const Report& report) {
  const std::size_t cases = report.sections.size();
  std::string text =
      fmt::format("{} of {} case{}{} passed", count(report, Status::pass), cases,
                  cases == 1 ? "" : "s", report.scope.empty() ? "" : " in " + report.scope);
  for (const Status status : {Status::fail, Status::inconclusive, Status::error}) {
    if (const std::size_t number = count(report, status); number > 0) {
      text += fmt::format(", {} {}", number, words_for(status).outcome);
    }
  }
  return text;
}

std::vector<std::size_t> worst_first(const Report& report) {
  std::vector<std::size_t> order(report.sections.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(report.sections[a].status, a) < std::pair(report.sections[b].status, b);
  });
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
