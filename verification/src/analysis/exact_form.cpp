#include "analysis/exact_form.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "fdverify/internal/expression.hpp"

namespace fdverify::analysis {
namespace {

/// No difference formula needs more, and exact powers grow fast.
constexpr double largest_exponent = 64;

Fraction in_lowest_terms(Polynomial above, Polynomial below) {
  if (below.is_zero()) throw InputError("a coefficient divides by zero");
  if (below.is_monomial()) return {above * power(below, -1)};
  if (auto whole = quotient(above, below)) return {std::move(*whole)};
  return {std::move(above), std::move(below)};
}

Fraction inverse(const Fraction& f) { return in_lowest_terms(f.below, f.above); }
Fraction negated(const Fraction& f) { return {-f.above, f.below}; }

[[noreturn]] void refuse_form(const Expr& e) {
  const std::string message = fmt::format(
      "'{}' is not a ratio of polynomials in h and dt, which exact analysis needs", to_string(e));
  if (e->has_variable) throw InputError(message);
  throw NeedsValues(message);
}

/// The sign that f has for all positive h and dt.
int sign_of(const Fraction& f, const Symbols& symbols, const Expr& whole) {
  const Polynomial p = with_values(f.above * f.below, symbols);
  const int sign = p.is_zero() ? 0 : p.terms().begin()->second.sign();
  for (const auto& term : p.terms()) {
    if (term.second.sign() != sign) refuse_form(whole);
  }
  return sign;
}

Fraction exact_parameter(const Expr& e, Symbols& symbols) {
  const Number value = Number::decimal(e->value);
  if (symbols.numeric || value.is_zero()) return {value};
  const auto index = static_cast<std::size_t>(
      std::find(symbols.names.begin(), symbols.names.end(), e->name) - symbols.names.begin());
  if (slot::first_parameter + index == slot::count) throw NeedsValues("too many parameters");
  if (index == symbols.names.size()) {
    symbols.names.push_back(e->name);
    symbols.values.push_back(value);
  }
  return {symbol(slot::first_parameter + index)};
}

Fraction exact_power(const Fraction& base, double exponent, const Symbols& symbols, const Expr& e) {
  double degree = 1;
  for (const Polynomial* part : {&base.above, &base.below}) {
    for (std::size_t k = 0; k < slot::count; ++k) {
      degree = std::max({degree, highest_power(*part, k), -lowest_power(*part, k)});
    }
  }
  if (degree * std::abs(exponent) > largest_exponent) {
    throw InputError(fmt::format("the exponent in '{}' is past the limit of {} for exact analysis",
                                 to_string(e), largest_exponent));
  }
  if (exponent < 0) return inverse(exact_power(base, -exponent, symbols, e));
  if (exponent == std::floor(exponent)) {
    return {power(base.above, exponent), power(base.below, exponent)};
  }
  if (base.below != 1) refuse_form(e);
  if (as_number(base.above)) return {power(base.above, exponent)};
  if (!base.above.is_monomial() || 2 * exponent != std::floor(2 * exponent)) refuse_form(e);
  for (std::size_t k = 0; k < symbols.values.size(); ++k) {
    if (symbols.values[k].sign() < 0 && highest_power(base.above, slot::first_parameter + k) != 0) {
      throw NeedsValues("a root of a negative parameter");
    }
  }
  return {power(base.above, exponent)};
}

Fraction exact_call(const Expr& e, const std::vector<Fraction>& args, const Symbols& symbols) {
  const std::string& name = e->function->name;
  const auto sign = [&](const Fraction& f) { return sign_of(f, symbols, e); };
  if (name == "sqrt") return exact_power(args[0], 0.5, symbols, e);
  if (name == "abs") return args[0] * Fraction{sign(args[0])};
  if (name == "sign") return {sign(args[0])};
  if (name == "if") return args[sign(args[0]) != 0 ? 1 : 2];
  if (name == "min" || name == "max") {
    return args[(sign(args[0] + negated(args[1])) > 0) == (name == "max") ? 0 : 1];
  }
  if (name.find_first_of("<>=") == 0 || name == "!=") {
    const std::array<double, 2> compared{1.0 * sign(args[0] + negated(args[1])), 0};
    return {Number::decimal(e->function->value(compared))};
  }
  for (const Fraction& arg : args) {
    if (arg.below != 1 || !as_number(arg.above)) refuse_form(e);
  }
  return {Number::decimal(evaluate(e))};
}

Fraction exact_node(const Expr& e, const std::vector<Fraction>& args, Symbols& symbols) {
  switch (e->op) {
    case Op::number:
      return {Number::decimal(e->value)};
    case Op::parameter:
      return exact_parameter(e, symbols);
    case Op::variable:
      if (e->name != "h" && e->name != "dt") refuse_form(e);
      return {symbol(e->name == "h" ? slot::h : slot::dt)};
    case Op::add:
      return args[0] + args[1];
    case Op::subtract:
      return args[0] + negated(args[1]);
    case Op::negate:
      return negated(args[0]);
    case Op::multiply:
      return args[0] * args[1];
    case Op::divide:
      return args[0] * inverse(args[1]);
    case Op::power:
      if (!as_number(args[1].above) || args[1].below != 1) refuse_form(e->args[1]);
      return exact_power(args[0], as_number(args[1].above)->value(), symbols, e);
    case Op::call:
      return exact_call(e, args, symbols);
    default:
      refuse_form(e);
  }
}

}  // namespace

Fraction operator+(const Fraction& a, const Fraction& b) {
  if (const auto times = quotient(a.below, b.below)) return {a.above + b.above * *times, a.below};
  if (const auto times = quotient(b.below, a.below)) return {b.above + a.above * *times, b.below};
  return {a.above * b.below + b.above * a.below, a.below * b.below};
}

Fraction operator*(const Fraction& a, const Fraction& b) {
  return in_lowest_terms(a.above * b.above, a.below * b.below);
}

Fraction exact_form(const Expr& e, Symbols& symbols) {
  std::unordered_map<Expr, Fraction, ExprHash> forms;
  for (const Expr& node : post_order({e})) {
    std::vector<Fraction> args;
    args.reserve(node->args.size());
    for (const Expr& arg : node->args) args.push_back(forms.at(arg));
    forms[node] = exact_node(node, args, symbols);
  }
  return forms.at(e);
}

Polynomial exact_polynomial(const Expr& e, Symbols& symbols) {
  const Fraction form = exact_form(e, symbols);
  const std::optional<Polynomial> whole = quotient(form.above, form.below);
  if (!whole) throw NeedsValues(fmt::format("'{}' has a sum in its denominator", to_string(e)));
  return *whole;
}

Number exact_number(const Expr& e) {
  Symbols none{.numeric = true};
  const std::optional<Number> value = as_number(exact_polynomial(e, none));
  if (!value) throw InputError(fmt::format("'{}' is not a constant", to_string(e)));
  return *value;
}

Polynomial with_values(Polynomial p, const Symbols& symbols) {
  for (std::size_t k = 0; k < symbols.values.size(); ++k) {
    p = substituted(p, slot::first_parameter + k, symbols.values[k]);
  }
  return p;
}

SymbolNames names_of(const Symbols& symbols) {
  SymbolNames names{"dt", "h"};
  std::copy(symbols.names.begin(), symbols.names.end(), names.begin() + slot::first_parameter);
  return names;
}

std::vector<DerivativeText> by_derivative(const Polynomial& p, const SymbolNames& names,
                                          const std::string& unknown) {
  // Time derivatives first, then by rising order, x before y.
  std::map<std::array<int, 3>, Polynomial> parts;
  for (const auto& [powers, c] : p.terms()) {
    Powers others = powers;
    const auto take = [&](std::size_t which) {
      return static_cast<int>(std::exchange(others[which], 0.0F));
    };
    const int x = take(slot::d_x);
    const int y = take(slot::d_y);
    const int t = take(slot::d_t);
    parts[{-t, x + y, y}].add(others, c);
  }
  std::vector<DerivativeText> terms;
  terms.reserve(parts.size());
  for (const auto& [key, part] : parts) {
    terms.push_back(
        {partial_name(unknown, {key[1] - key[2], key[2], 0, -key[0]}), factored_text(part, names)});
  }
  return terms;
}

std::string operator_text(const std::vector<DerivativeText>& terms) {
  std::vector<std::string> parts;
  for (const auto& [derivative, c] : terms) {
    const std::string factor = c == "1" ? "" : c == "-1" ? "-" : c + "*";
    parts.push_back(factor + derivative);
  }
  return sum_text(parts);
}

}  // namespace fdverify::analysis
