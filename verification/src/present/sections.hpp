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

/// The quantity as a case named CASE:QUANTITY, with its errors as the max norm's.
CaseResult as_case(const CaseResult& result, const QuantityResult& quantity);

/// What a quantity's errors are called.
std::string quantity_heading(const QuantityResult& quantity);

/// Whether it is the study of an ODE, whose norms have no integral to differ by.
bool is_of_ode(const CaseResult& result);

}  // namespace fdverify
