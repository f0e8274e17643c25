#include "analysis/command/wording.hpp"

#include <fmt/core.h>

#include "analysis/amplification.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {

std::vector<DerivativeText> terms_of(const Polynomial& p, const Findings& findings) {
  return by_derivative(p, names_of(findings.scheme.symbols), findings.scheme.unknown);
}

std::string inconsistency_text(const Findings& findings) {
  const LinearScheme& scheme = findings.scheme;
  if (findings.accuracy.limit.is_zero()) {
    return fmt::format("the formula is inconsistent: nothing in it tends to {}",
                       operator_text(terms_of(symbol(scheme.pivot, scheme.pivot_order), findings)));
  }
  return fmt::format("the formula is inconsistent: as h -> 0{} it approximates {} = 0, not {} = 0",
                     scheme.steady() ? "" : " at fixed " + scheme.number.name(),
                     operator_text(terms_of(findings.accuracy.limit, findings)),
                     operator_text(terms_of(scheme.equation, findings)));
}

std::string condition_text(const Findings& findings) {
  std::vector<std::string> parts;
  parts.reserve(findings.accuracy.conditions.size());
  for (const Polynomial& ratio : findings.accuracy.conditions) {
    parts.push_back(expanded_text(ratio, names_of({})) + " -> 0");
  }
  return join(parts, " and ");
}

std::string big_o_text(const Findings& findings) {
  std::vector<std::string> parts;
  const auto& terms = findings.accuracy.truncation.terms();
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    const std::string part = expanded_text(
        symbol(slot::dt, term->first[slot::dt]) * symbol(slot::h, term->first[slot::h]),
        names_of({}));
    if (!contains(parts, part)) parts.push_back(part);
  }
  return "O(" + sum_text(parts) + ")";
}

std::string modified_text(const Findings& findings, bool in_the_number) {
  const LinearScheme& scheme = findings.scheme;
  const std::optional<Polynomial> added =
      in_the_number ? in_number(findings.accuracy.modified, scheme) : findings.accuracy.modified;
  if (!added) return {};
  // Transport stands on the left and diffusion on the right, as people write them.
  const Polynomial left = terms_where(scheme.equation, [](const Powers& p) {
    return p[slot::d_t] > 0 || static_cast<int>(p[slot::d_x] + p[slot::d_y]) % 2 == 1;
  });
  std::vector<DerivativeText> right = terms_of(left - scheme.equation, findings);
  for (DerivativeText& term :
       by_derivative(*added, in_the_number ? number_names(scheme) : names_of(scheme.symbols),
                     scheme.unknown)) {
    right.push_back(std::move(term));
  }
  return operator_text(terms_of(left, findings)) + " = " + operator_text(right) + " + ...";
}

std::string number_definition(const Findings& findings) {
  const LinearScheme& scheme = findings.scheme;
  const Polynomial ratio = symbol(slot::dt) * symbol(slot::h, -scheme.number.power);
  if (scheme.number_coefficient.is_zero()) {
    return fmt::format("{:.7g}*{}", scheme.number.coefficient, expanded_text(ratio, names_of({})));
  }
  return expanded_text(scheme.number_coefficient * ratio, names_of(scheme.symbols));
}

}  // namespace fdverify::analysis
