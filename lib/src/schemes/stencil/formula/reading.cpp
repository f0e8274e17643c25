#include <algorithm>

#include "fdverify/internal/posing.hpp"
#include "schemes/stencil/formula/formula.hpp"

namespace fdverify::typed {
namespace {

Formula with_new_level_at_one(Formula formula) {
  int newest = formula.terms.front().time;
  for (const FormulaTerm& term : formula.terms) newest = std::max(newest, term.time);
  const int shift = 1 - newest;
  const Substitutions time{{"t", variable("t") + shift * variable("dt")}};
  for (auto* terms : {&formula.terms, &formula.source_terms}) {
    for (FormulaTerm& term : *terms) {
      term.time += shift;
      term.coefficient = substitute(term.coefficient, time);
    }
  }
  return formula;
}

}  // namespace

Formula read_formula(const std::string& text, const Problem& problem) {
  return at_key("method.formula",
                [&] { return with_new_level_at_one(parse_typed_formula(text, problem)); });
}

int oldest_level(const Formula& formula) {
  return std::ranges::min(formula.terms, {}, &FormulaTerm::time).time;
}

std::optional<Objection> mismatch(const Formula& formula, const LinearEquation& equation,
                                  const Problem& problem) {
  if (formula.dimension != problem.dimension()) {
    return formula.dimension > problem.dimension()
               ? "it has two indices in space, and the problem has only x"
               : "it has one index in space, and the problem has x and y: write u[i,j,n]";
  }
  if (equation.nonlinear) return "it is linear, and the term " + *equation.nonlinear + " is not";
  if (formula.steady != (equation.time_order == 0)) {
    return formula.steady ? "it has no time level n, and the equation has a derivative in t"
                          : "it has time levels, and the equation is steady";
  }
  if (equation.time_order > 2) return "it cannot be started for more than two derivatives in t";
  if (equation.time_order == 2 && oldest_level(formula) != -1) {
    return "an equation with two derivatives in t needs a formula on three levels";
  }
  if (!formula.steady && !equation.coefficients.contains(equation.highest_in_time())) {
    return "the highest derivative in t must also occur without derivatives in space";
  }
  if (equation.mixed && formula.source_terms.empty() && constant_value(equation.source) != 0.0) {
    return "with a mixed derivative in space and time it must show the source, as f[j,n]";
  }
  return std::nullopt;
}

Scheme formula_scheme(const Method& method, const Problem& problem,
                      std::optional<Objection> (*objection)(const Formula&, const Problem&),
                      const decltype(Scheme::start)& start) {
  const Formula formula = read_formula(method.formula, problem);
  Scheme scheme{.name = "formula",
                .family = "typed",
                .summary = "A typed difference formula",
                .model = problem.equations.at(0).text,
                .formula = method.formula,
                .objection = std::bind_front(objection, formula),
                .start = formula.steady ? nullptr : start};
  if (!formula.steady) return scheme;
  scheme.steady = [start](const Problem& p, const Resolution& resolution, const Method& chosen) {
    const auto stepper = start(p, resolution, chosen);
    stepper->advance(0, 1);
    return std::vector(stepper->values().begin(), stepper->values().end());
  };
  return scheme;
}

}  // namespace fdverify::typed
