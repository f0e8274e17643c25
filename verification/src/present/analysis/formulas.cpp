#include "present/analysis/formulas.hpp"

#include <fmt/core.h>

#include "analysis/amplification.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {

std::vector<DerivativeText> terms_of(const Polynomial& p, const SchemeAnalysis& found) {
  return by_derivative(p, names_of(found.scheme.symbols), found.scheme.unknown);
}

std::string inconsistency_text(const SchemeAnalysis& found) {
  const LinearScheme& scheme = found.scheme;
  if (found.accuracy.limit.is_zero()) {
    return fmt::format("the formula is inconsistent: nothing in it tends to {}",
                       operator_text(terms_of(symbol(scheme.pivot, scheme.pivot_order), found)));
  }
  return fmt::format("the formula is inconsistent: as h -> 0{} it approximates {} = 0, not {} = 0",
                     scheme.steady() ? "" : " at fixed " + scheme.number.name(),
                     operator_text(terms_of(found.accuracy.limit, found)),
                     operator_text(terms_of(scheme.equation, found)));
}

std::string condition_text(const SchemeAnalysis& found) {
  std::vector<std::string> parts;
  parts.reserve(found.accuracy.conditions.size());
  for (const Polynomial& ratio : found.accuracy.conditions) {
    parts.push_back(expanded_text(ratio, names_of({})) + " -> 0");
  }
  return join(parts, " and ");
}

std::string big_o_text(const SchemeAnalysis& found) {
  std::vector<std::string> parts;
  const auto& terms = found.accuracy.truncation.terms();
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    const std::string part = expanded_text(
        symbol(slot::dt, term->first[slot::dt]) * symbol(slot::h, term->first[slot::h]),
        names_of({}));
    if (!contains(parts, part)) parts.push_back(part);
  }
  return "O(" + sum_text(parts) + ")";
}

std::string modified_text(const SchemeAnalysis& found, bool in_the_number) {
  const LinearScheme& scheme = found.scheme;
  const std::optional<Polynomial> added =
      in_the_number ? in_number(found.accuracy.modified, scheme) : found.accuracy.modified;
  if (!added) return {};
  // Transport stands on the left and diffusion on the right, as people write them.
  const Polynomial left = terms_where(scheme.equation, [](const Powers& p) {
    return p[slot::d_t] > 0 || static_cast<int>(p[slot::d_x] + p[slot::d_y]) % 2 == 1;
  });
  std::vector<DerivativeText> right = terms_of(left - scheme.equation, found);
  for (DerivativeText& term :
       by_derivative(*added, in_the_number ? number_names(scheme) : names_of(scheme.symbols),
                     scheme.unknown)) {
    right.push_back(std::move(term));
  }
  return operator_text(terms_of(left, found)) + " = " + operator_text(right) + " + ...";
}

std::string number_definition(const SchemeAnalysis& found) {
  const LinearScheme& scheme = found.scheme;
  const Polynomial ratio = symbol(slot::dt) * symbol(slot::h, -scheme.number.power);
  if (scheme.number_coefficient.is_zero()) {
    return fmt::format("{:.7g}*{}", scheme.number.coefficient, expanded_text(ratio, names_of({})));
  }
  return expanded_text(scheme.number_coefficient * ratio, names_of(scheme.symbols));
}

}  // namespace fdverify::analysis
