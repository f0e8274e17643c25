#include <iostream>

#include "present/publish.hpp"
#include "present/sections.hpp"
#include "present/trace.hpp"
#include "terminal.hpp"

namespace fdverify {

std::string to_string(const CaseResult& result) { return reports::to_text(to_section(result)); }

std::ostream& operator<<(std::ostream& out, const CaseResult& result) {
  return out << to_string(result);
}

void print_results(const Results& results, bool explain) {
  const reports::Terminal terminal = reports::standard_output();
  const reports::Report report = to_report(results);
  for (std::size_t i = 0; i < results.cases.size(); ++i) {
    std::cout << reports::to_text(report.sections[i], terminal)
              << (explain ? trace_text(results.cases[i]) : "") << '\n';
  }
  std::cout << reports::summary_text(report, terminal) << std::flush;
}

}  // namespace fdverify
