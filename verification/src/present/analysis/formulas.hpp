#pragma once

#include <string>
#include <vector>

#include "stability/scheme_analysis.hpp"

// The formulas of an analysis as text, which the terminal and JSON share.

namespace fdverify::analysis {

/// What the formula tends to, or why it tends to nothing.
std::string inconsistency_text(const SchemeAnalysis& found);
/// "dt/h -> 0"; empty if consistency is unconditional.
std::string condition_text(const SchemeAnalysis& found);
/// "O(dt + h^2)"
std::string big_o_text(const SchemeAnalysis& found);
/// A polynomial in the derivative operators, term by term.
std::vector<DerivativeText> terms_of(const Polynomial& p, const SchemeAnalysis& found);
/// "u_t + a*u_x = a*(h - a*dt)/2*u_xx + ..."; in h and the number if asked, and then empty if
/// that has no symbolic form.
std::string modified_text(const SchemeAnalysis& found, bool in_the_number = false);
/// "a*dt/h^2"
std::string number_definition(const SchemeAnalysis& found);

}  // namespace fdverify::analysis
