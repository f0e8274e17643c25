#pragma once

#include "report.hpp"
#include "results/json.hpp"

namespace fdverify {

reports::Section to_section(const CaseResult& result);
reports::Report to_report(const Results& results);

/// A row for each level of each case, with every digit: the content of results.csv.
reports::Table levels_table(const Results& results);

/// "max error", "L1 error" or "L2 error".
std::string error_heading(const std::string& norm);

}  // namespace fdverify
