#include "analysis/model_equation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"

namespace fdverify::analysis {
namespace {

Expr coefficient_of(const std::vector<LinearTerm>& terms, const Partials& partials) {
  const auto found = std::find_if(terms.begin(), terms.end(),
                                  [&](const LinearTerm& t) { return t.partials == partials; });
  return found == terms.end() ? Expr() : found->coefficient;
}

std::vector<LinearTerm> model_terms(const std::string& model, const Scope& scope) {
  const Sides sides = parse_sides(model, scope);
  return linearised({.lhs = sides.lhs, .rhs = sides.rhs.value_or(0.0)});
}

/// The value of a parameter that stands, perhaps squared, in some of the model's terms. Where they
/// disagree, the largest.
Expr fitted_parameter(const std::string& name, const std::vector<LinearTerm>& model,
                      const std::vector<LinearTerm>& terms, const Expr& scale) {
  Expr best;
  for (const LinearTerm& term : model) {
    if (!depends_on(term.coefficient, name)) continue;
    const double at_one = evaluate(term.coefficient);
    const bool squared = evaluate(substitute(term.coefficient, {{name, 2.0}})) == 4 * at_one;
    Expr value = simplify(coefficient_of(terms, term.partials) / (scale * at_one));
    if (squared) value = make_call("sqrt", {value});
    if (std::abs(evaluate(value)) > std::abs(evaluate(best))) best = value;
  }
  return best;
}

}  // namespace

ModelEquation fitted_model(const ChosenScheme& chosen, const std::vector<LinearTerm>& terms,
                           const Problem& problem) {
  const Scheme& scheme = chosen.scheme;
  if (scheme.formula.empty()) {
    throw InputError(
        fmt::format("the scheme {} is no single linear formula, so it cannot be analysed; "
                    "expect.stability_limit measures its limit on real runs",
                    scheme.name));
  }
  Scope generic{.unknowns = {"u"}};
  for (const std::string& name : scan_names(scheme.model).plain) generic.parameters[name] = 1;
  const std::vector<LinearTerm> model = model_terms(scheme.model, generic);
  const LinearTerm& lead =
      *std::max_element(model.begin(), model.end(), [](const LinearTerm& a, const LinearTerm& b) {
        return std::pair(a.time_order(), a.partials[0]) < std::pair(b.time_order(), b.partials[0]);
      });
  const Expr own_lead = coefficient_of(terms, lead.partials);
  if (is_number(own_lead, 0)) {
    throw InputError(fmt::format("the scheme {} is analysed on {}, and the equation has no {}",
                                 scheme.name, scheme.model, partial_name("u", lead.partials)));
  }
  const bool lead_is_free = std::any_of(
      generic.parameters.begin(), generic.parameters.end(),
      [&](const auto& parameter) { return depends_on(lead.coefficient, parameter.first); });
  const Expr scale = lead_is_free ? Expr(1) : own_lead / lead.coefficient;

  Scope fitted{.unknowns = {"u"}};
  for (const auto& [name, one] : generic.parameters) {
    fitted.definitions[name] = fitted_parameter(name, model, terms, scale);
  }
  ModelEquation result{.terms = model_terms(scheme.model, fitted)};
  fitted.definitions.erase("f");
  for (const SchemeOption& option : scheme.options) {
    if (!option.choices.empty()) continue;
    fitted.definitions[option.key] = parse_option(chosen.method.options.at(option.key), problem);
  }
  result.formula = parse_formula(scheme.formula, fitted);
  return result;
}

}  // namespace fdverify::analysis
