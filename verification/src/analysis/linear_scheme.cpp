#include "analysis/linear_scheme.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/model_equation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

/// The highest derivative in time, or failing that in x.
const LinearTerm& pivot_term(const std::vector<LinearTerm>& terms) {
  for (const LinearTerm& term : terms) {
    if (term.partials[2] > 0) throw InputError("the analysis covers one and two dimensions, not z");
    if (term.time_order() > 0 && term.space_order() > 0) {
      throw InputError(fmt::format("the analysis does not cover {}, which mixes space and time",
                                   partial_name(term.unknown, term.partials)));
    }
  }
  const auto rank = [](const LinearTerm& term) {
    return std::pair(term.time_order(), term.partials[1] == 0 ? term.partials[0] : 0);
  };
  const auto pivot = std::max_element(
      terms.begin(), terms.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  const bool has_space = std::any_of(terms.begin(), terms.end(),
                                     [](const LinearTerm& term) { return term.space_order() > 0; });
  if (!has_space || rank(*pivot) == std::pair(0, 0)) {
    throw InputError("the equation has no derivative in x, or its coefficient is zero");
  }
  return *pivot;
}

/// The number comes from the highest derivative in space; in 2D, from the faster direction.
void set_number(LinearScheme& scheme) {
  const double m = std::max(highest_power(scheme.equation, slot::d_x),
                            highest_power(scheme.equation, slot::d_y));
  scheme.number = {.coefficient = 0, .power = m / scheme.pivot_order};
  for (const std::size_t axis : {slot::d_x, slot::d_y}) {
    const Polynomial c = coefficient(scheme.on_squares(scheme.equation), axis, m);
    const Number value = as_number(with_values(c, scheme.symbols)).value_or(0);
    const double size = std::pow(std::abs(value.value()), 1.0 / scheme.pivot_order);
    if (size <= scheme.number.coefficient) continue;
    scheme.number.coefficient = size;
    const bool positive = std::all_of(scheme.symbols.values.begin(), scheme.symbols.values.end(),
                                      [](const Number& v) { return v.sign() > 0; });
    const bool has_form =
        c.is_monomial() && (scheme.pivot_order == 1 || (scheme.pivot_order == 2 && positive));
    scheme.number_coefficient = has_form ? power(c * value.sign(), 1.0 / scheme.pivot_order) : 0;
  }
  if (scheme.number.coefficient == 0) {
    throw InputError("the analysis needs a highest derivative along x or y alone");
  }
}

Polynomial leading_coefficient(const std::vector<LinearTerm>& terms, Symbols& symbols) {
  Polynomial scale = exact_polynomial(pivot_term(terms).coefficient, symbols);
  if (!scale.is_monomial()) throw NeedsValues("the leading coefficient is a sum");
  return scale;
}

/// In d_x, d_y and d_t, over the leading coefficient.
Polynomial equation_of(const std::vector<LinearTerm>& terms, Symbols& symbols) {
  const Polynomial scale = power(leading_coefficient(terms, symbols), -1);
  Polynomial equation;
  for (const LinearTerm& term : terms) {
    equation += exact_polynomial(term.coefficient, symbols) * scale *
                symbol(slot::d_x, term.partials[0]) * symbol(slot::d_y, term.partials[1]) *
                symbol(slot::d_t, term.partials[3]);
  }
  return equation;
}

void set_equation(LinearScheme& scheme, const std::vector<LinearTerm>& terms) {
  const LinearTerm& pivot = pivot_term(terms);
  scheme.pivot = pivot.time_order() > 0 ? slot::d_t : slot::d_x;
  scheme.pivot_order = pivot.time_order() + pivot.space_order();
  scheme.equation = equation_of(terms, scheme.symbols);
  if (highest_power(scheme.equation, slot::d_y) > 0) scheme.dimension = 2;
  if (!scheme.steady()) set_number(scheme);
}

void check_shape(const Formula& formula, const LinearScheme& scheme) {
  if (formula.steady && !scheme.steady()) {
    throw InputError(fmt::format(
        "the formula lacks a newest time level: the equation depends on time, so write {0}[j,n+1] "
        "and {0}[j,n]",
        scheme.unknown));
  }
  if (!formula.steady && scheme.steady()) {
    throw InputError("the formula has time levels, but the equation has no derivative in time");
  }
  if (formula.dimension < scheme.dimension) {
    throw InputError(fmt::format(
        "the equation has derivatives in y, so the formula needs two indices in space: {}[i,j{}]",
        scheme.unknown, scheme.steady() ? "" : ",n"));
  }
}

void set_formula(LinearScheme& scheme, const Formula& formula, const Polynomial& source_scale,
                 const Values& point) {
  check_shape(formula, scheme);
  scheme.dimension = formula.dimension;
  // Both sides go over one denominator, with d_t marking the source's.
  Fraction sum;
  const auto add = [&](const std::vector<FormulaTerm>& terms, const Polynomial& mark) {
    for (const FormulaTerm& term : terms) {
      const Polynomial shift = symbol(slot::shift_x, term.space[0]) *
                               symbol(slot::shift_y, term.space[1]) *
                               symbol(slot::shift_t, term.time);
      sum = sum +
            exact_form(frozen_at(term.coefficient, point), scheme.symbols) * Fraction{shift * mark};
    }
  };
  add(formula.terms, 1);
  add(formula.source_terms, symbol(slot::d_t));
  scheme.update = coefficient(sum.above, slot::d_t, 0);
  scheme.source = coefficient(sum.above, slot::d_t, 1) * source_scale;
  const Polynomial update = with_values(scheme.update, scheme.symbols);
  if (!scheme.steady() &&
      lowest_power(update, slot::shift_t) == highest_power(update, slot::shift_t)) {
    throw InputError("the formula lacks a newest time level: all its terms but one level's cancel");
  }
}

/// Each derivative as a product of the narrowest central differences.
Polynomial central_differences(Polynomial p) {
  for (const auto& [derivative, shift, step] : {std::array{slot::d_x, slot::shift_x, slot::h},
                                                {slot::d_y, slot::shift_y, slot::h},
                                                {slot::d_t, slot::shift_t, slot::dt}}) {
    const Polynomial first =
        (symbol(shift) - symbol(shift, -1)) * symbol(step, -1) * (Number(1) / 2);
    const Polynomial second = (symbol(shift) - 2 + symbol(shift, -1)) * symbol(step, -2);
    Polynomial sum;
    for (const auto& [order, part] : by_power(p, derivative)) {
      sum += part * power(second, std::floor(order / 2)) * power(first, std::fmod(order, 2));
    }
    p = sum;
  }
  return p;
}

/// A built-in scheme's formula, and whatever its model lacks of the equation as a part of f.
void set_named_scheme(LinearScheme& scheme, const SchemeRequest& request,
                      std::vector<LinearTerm> terms, double aspect) {
  for (LinearTerm& term : terms) {
    for (int k = 0; k < term.partials[1]; ++k) term.coefficient = term.coefficient / aspect;
  }
  const ModelEquation model =
      fitted_model(choose_scheme(request.method, request.problem), terms, frozen_problem(request));
  set_formula(scheme, model.formula, leading_coefficient(model.terms, scheme.symbols),
              request.point);
  const Polynomial rest =
      scheme.on_squares(scheme.equation) - equation_of(model.terms, scheme.symbols);
  if (rest.is_zero()) return;
  std::vector<std::string> names;
  for (const DerivativeText& term : by_derivative(rest, names_of(scheme.symbols), scheme.unknown)) {
    names.push_back(term.derivative);
  }
  if (scheme.source.is_zero()) {
    throw InputError(
        fmt::format("the analysis cannot follow the term in {} through this scheme", join(names)));
  }
  scheme.update += scheme.source * central_differences(rest);
  scheme.notes.push_back(
      fmt::format("What the formula above lacks of {} is differenced centrally and weighted like "
                  "f, in the scheme and in this analysis.",
                  join(names)));
}

/// "u = 1, x = 0.5", for the names on which the coefficients depend.
std::string frozen_names(const SchemeRequest& request, const std::string& unknown) {
  const std::vector<LinearTerm> terms = linearised(request.problem.equations[0]);
  std::vector<std::string> names;
  for (const std::string& name : std::vector<std::string>{unknown, "x", "y", "t"}) {
    if (std::none_of(terms.begin(), terms.end(),
                     [&](const LinearTerm& term) { return depends_on(term.coefficient, name); })) {
      continue;
    }
    const auto given = request.point.find(name);
    names.push_back(
        fmt::format("{} = {:g}", name, given == request.point.end() ? 1 : given->second));
  }
  return join(names);
}

}  // namespace

std::string StepNumber::name() const {
  if (power == 1) return "courant";
  return power == 2 ? "r" : "number";
}

double StepNumber::dt(double number, double h) const {
  return number * std::pow(h, power) / coefficient;
}

Polynomial LinearScheme::leading(const Polynomial& p) const {
  double least = HUGE_VAL;
  for (const auto& term : p.terms()) least = std::min(least, weight(term.first));
  return terms_where(p, [&](const Powers& powers) { return weight(powers) == least; });
}

Problem frozen_problem(const SchemeRequest& request) {
  Problem problem = request.problem;
  Expr sum;
  for (const LinearTerm& term :
       frozen_terms(problem.equations[0], problem.unknowns[0], request.point)) {
    sum = sum + term.coefficient * make_unknown(term.unknown, term.partials);
  }
  problem.equations = {{.lhs = sum}};
  return problem;
}

LinearScheme linear_scheme(const SchemeRequest& request) {
  const Problem& problem = request.problem;
  const Method& method = request.method;
  if (problem.unknowns.size() != 1 || problem.equations.size() != 1) {
    throw InputError("the analysis covers one equation in one unknown, not a system");
  }
  LinearScheme scheme{.unknown = problem.unknowns[0], .symbols = {.numeric = request.numeric}};
  scheme.frozen = frozen_names(request, scheme.unknown);
  const std::vector<LinearTerm> terms =
      frozen_terms(problem.equations[0], scheme.unknown, request.point);
  const double aspect = request.aspect.value_or(
      problem.dimension() == 2 ? problem.space[1].length() / problem.space[0].length() : 1);
  scheme.aspect = Number::decimal(aspect);
  set_equation(scheme, terms);

  if (!method.formula.empty()) {
    set_formula(scheme, parse_typed_formula(method.formula, frozen_problem(request)),
                leading_coefficient(terms, scheme.symbols), request.point);
  } else if (!method.scheme.empty()) {
    set_named_scheme(scheme, request, terms, aspect);
  } else {
    scheme.update = lines_update(method, scheme);
    if (const Space& space = find_space(method.space); !space.linear()) {
      scheme.notes.push_back(fmt::format(
          "{} is nonlinear. It is analysed with its weights frozen at their values for smooth "
          "monotone data.",
          space.name));
    }
    const auto limiter = method.options.find("limiter");
    if (limiter != method.options.end() && contains({"minmod", "superbee"}, limiter->second)) {
      scheme.notes.push_back(fmt::format(
          "There {} takes one of the two one-sided slopes, and the analysis their mean. The orders "
          "hold, but the error's size and the limit may not; --measure finds the limit.",
          limiter->second));
    }
  }
  return scheme;
}

}  // namespace fdverify::analysis
