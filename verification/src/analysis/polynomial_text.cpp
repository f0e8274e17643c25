#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/polynomial.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

/// The monomial times a sum that is already text, or times nothing. Parameters come first.
std::string monomial_text(const Powers& powers, const Number& c, const SymbolNames& names,
                          const std::string& sum = {}) {
  std::vector<std::string> above;
  std::vector<std::string> below;
  const Number size = c * c.sign();
  if (size.numerator() != 1) above.push_back(size.numerator().text());
  if (size.denominator() != 1) below.push_back(size.denominator().text());
  for (std::size_t k = 0; k < slot::count; ++k) {
    const std::size_t which = (k + slot::first_parameter) % slot::count;
    const float exponent = std::abs(powers[which]);
    if (exponent == 0) continue;
    (powers[which] > 0 ? above : below)
        .push_back(exponent == 1 ? names[which] : fmt::format("{}^{:g}", names[which], exponent));
  }
  if (!sum.empty()) above.push_back("(" + sum + ")");
  std::string text = (c.sign() < 0 ? "-" : "") + (above.empty() ? "1" : join(above, "*"));
  if (below.size() == 1) text += "/" + below[0];
  if (below.size() > 1) text += "/(" + join(below, "*") + ")";
  return text;
}

}  // namespace

std::string sum_text(const std::vector<std::string>& terms) {
  std::string text;
  for (const std::string& term : terms) {
    if (text.empty()) {
      text = term;
    } else {
      text += term.starts_with('-') ? " - " + term.substr(1) : " + " + term;
    }
  }
  return text.empty() ? "0" : text;
}

std::string expanded_text(const Polynomial& p, const SymbolNames& names) {
  std::vector<std::string> terms;
  for (const auto& [powers, c] : p.terms()) terms.push_back(monomial_text(powers, c, names));
  return sum_text(terms);
}

std::string factored_text(const Polynomial& p, const SymbolNames& names) {
  if (p.terms().size() < 2) return expanded_text(p, names);
  Powers shared{};
  for (std::size_t k = 0; k < slot::count; ++k) shared[k] = static_cast<float>(lowest_power(p, k));
  const bool exact =
      std::ranges::all_of(p.terms(), [](const auto& t) { return t.second.is_exact(); });
  const Number factor = (exact ? content(p) : 1) * p.terms().begin()->second.sign();
  const Polynomial rest = p * power(Polynomial(shared, factor), -1);
  return monomial_text(shared, factor, names, expanded_text(rest, names));
}

}  // namespace fdverify::analysis
