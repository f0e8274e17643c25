#include "problem/series.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "expr/build.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify::series {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
/// A value below this share of its error bound is zero: some hundred roundings.
constexpr double cancelled = 1e-13;
/// Powers that lie close together, as in 1/(1 + s^0.01), must not make a series long.
constexpr std::size_t most_terms = 12;

Series unknown() { return {.remainder = -endless}; }

Coefficient operator*(const Coefficient& a, const Coefficient& b) {
  return {a.formula * b.formula, a.values * b.values,
          abs(a.values) * b.error + abs(b.values) * a.error};
}

void add_term(Series& sum, double power, const Coefficient& term) {
  const auto [found, added] = sum.terms.emplace(power, term);
  if (added) return;
  found->second.formula = found->second.formula + term.formula;
  found->second.values += term.values;
  found->second.error += term.error;
}

/// What varies, and is zero at every point with no round-off, may be a narrow bump between them.
bool is_zero(const Coefficient& c) {
  if (c.formula->has_variable && c.error.max() == 0) return false;
  return (abs(c.values) - cancelled * c.error).max() <= 0;
}

Series shifted(const Series& a, double power) {
  Series moved{.remainder = a.remainder + power};
  for (const auto& [old, term] : a.terms) moved.terms.emplace(old + power, term);
  return moved;
}

class Arithmetic {
 public:
  Arithmetic(std::size_t points, int depth) : points_(points), depth_(depth) {}

  [[nodiscard]] Series constant(const Expr& formula, const Samples& values) const {
    return trimmed({.terms = {{0, {formula, values, abs(values)}}}});
  }
  [[nodiscard]] Series number(double value) const {
    return constant(value, Samples(value, points_));
  }

  [[nodiscard]] Series sum(Series a, const Series& b) const {
    a.remainder = std::min(a.remainder, b.remainder);
    for (const auto& [power, term] : b.terms) add_term(a, power, term);
    return trimmed(std::move(a));
  }

  [[nodiscard]] Series operation(const Expr& e, const std::vector<Series>& a) const {
    switch (e->op) {
      case Op::add:
        return sum(a[0], a[1]);
      case Op::subtract:
        return difference(a[0], a[1]);
      case Op::negate:
        return difference({}, a[0]);
      case Op::multiply:
        return product(a[0], a[1]);
      case Op::divide:
        return product(a[0], power(a[1], -1.0));
      case Op::power:
        return e->args[1]->has_variable ? function("exp", product(a[1], function("log", a[0])))
                                        : power(a[0], e->args[1]);
      default:
        break;
    }
    const std::string& name = e->function->name;
    if (name == "if") return choice(a[0], a[1], a[2]);
    if (name == "min") return choice(compared("<=", a[0], a[1]), a[0], a[1]);
    if (name == "max") return choice(compared(">=", a[0], a[1]), a[0], a[1]);
    if (e->function->is_comparison()) return compared(name, a[0], a[1]);
    if (name == "atan2" && a[0].lead() >= 0 && a[1].lead() >= 0) return {.remainder = 0};
    return a.size() == 1 ? function(name, a[0]) : unknown();
  }

 private:
  [[nodiscard]] Series trimmed(Series a) const {
    for (const auto& [power, term] : a.terms) {
      if (!all_finite(term.values + term.error)) return unknown();
    }
    std::erase_if(a.terms,
                  [&](const auto& t) { return t.first >= a.remainder || is_zero(t.second); });
    while (a.terms.size() > most_terms ||
           (!a.terms.empty() && a.terms.rbegin()->first >= a.lead() + depth_ * unit)) {
      a.remainder = a.terms.rbegin()->first;
      a.terms.erase(a.remainder);
    }
    return a;
  }

  [[nodiscard]] Series difference(const Series& a, const Series& b) const {
    return sum(a, product(number(-1), b));
  }

  [[nodiscard]] Series product(const Series& a, const Series& b) const {
    if (a.remainder == -endless || b.remainder == -endless) return unknown();
    Series result{.remainder = std::min(a.remainder + b.lead(), b.remainder + a.lead())};
    for (const auto& [p, left] : a.terms) {
      for (const auto& [q, right] : b.terms) {
        if (p + q < result.remainder) add_term(result, p + q, left * right);
      }
    }
    return trimmed(std::move(result));
  }

  /// The variable of a function that is applied to a series.
  static Expr argument() { return variable("s_"); }

  [[nodiscard]] Samples values_of(const Expr& f, const Samples& at) const {
    Samples values(points_);
    Program(f, {argument()}).evaluate({std::span(&at[0], points_)}, {&values[0], points_});
    return values;
  }

  /// f(a0 + rest) = the sum of f^(k)(a0)*rest^k/k!
  [[nodiscard]] Series taylor(Expr f, Series rest) const {
    if (rest.lead() < 0 || rest.remainder <= 0) return unknown();
    Coefficient a0{0.0, Samples(points_), Samples(points_)};
    if (const auto held = rest.terms.extract(0)) a0 = held.mapped();
    Series result;
    Series factor = number(1);
    Samples values = values_of(f, a0.values);
    for (int k = 1; k <= depth_ + 1; ++k) {
      const Expr slope = differentiate(f, argument()->name) / static_cast<double>(k);
      const Samples slopes = values_of(slope, a0.values);
      const Coefficient term{substitute(f, {{argument()->name, a0.formula}}), values,
                             abs(values) + abs(slopes) * a0.error};
      if (!all_finite(term.error)) return unknown();
      result = sum(result, product(trimmed({.terms = {{0, term}}}), factor));
      factor = product(factor, rest);
      f = slope;
      values = slopes;
    }
    return sum(result, {.remainder = factor.lead()});
  }

  /// (s^m*b)^p = s^(m*p)*b^p
  [[nodiscard]] Series power(const Series& a, const Expr& exponent) const {
    const double p = evaluate(exponent);
    if (!std::isfinite(p)) return unknown();
    const double lead = std::round(a.lead() * p);
    if (a.terms.empty()) return p > 0 ? Series{.remainder = lead} : unknown();
    return shifted(taylor(pow(argument(), exponent), shifted(a, -a.lead())), lead);
  }

  /// A function of the sign alone, which for small s is that of the first term.
  [[nodiscard]] Series by_sign(const Expr& f, const Series& a) const {
    if (a.terms.empty()) {
      if (a.remainder == endless) return number(values_of(f, Samples(points_))[0]);
      return a.remainder == -endless ? unknown() : Series{.remainder = 0};
    }
    const Coefficient& first = a.terms.begin()->second;
    const Samples values = values_of(f, first.values);
    if (!first.formula->has_variable) return number(values[0]);
    return constant(substitute(f, {{argument()->name, first.formula}}), values);
  }

  [[nodiscard]] Series compared(const std::string& sign, const Series& a, const Series& b) const {
    return by_sign(make_call(sign, {argument(), 0.0}), difference(a, b));
  }

  [[nodiscard]] Series choice(const Series& condition, const Series& a, const Series& b) const {
    const Series truth = compared("!=", condition, {});
    if (truth.remainder != endless) return unknown();
    if (truth.terms.empty()) return b;
    const Coefficient& chosen = truth.terms.begin()->second;
    if (!chosen.formula->has_variable) return a;
    const Coefficient zero{0.0, Samples(points_), Samples(points_)};
    const Samples other = 1.0 - chosen.values;
    Series result{.remainder = std::min(a.remainder, b.remainder)};
    for (const Series* branch : {&a, &b}) {
      for (const auto& [power, term] : branch->terms) {
        const Coefficient& p = a.terms.contains(power) ? a.terms.at(power) : zero;
        const Coefficient& q = b.terms.contains(power) ? b.terms.at(power) : zero;
        result.terms[power] = {make_call("if", {chosen.formula, p.formula, q.formula}),
                               chosen.values * p.values + other * q.values,
                               chosen.values * p.error + other * q.error};
      }
    }
    return trimmed(std::move(result));
  }

  [[nodiscard]] Series function(const std::string& name, const Series& a) const {
    const auto sign = [&] { return by_sign(call("sign", argument()), a); };
    if (name == "sign") return sign();
    if (name == "abs") return product(sign(), a);
    if (name == "sqrt") return power(a, 0.5);
    if (name == "cbrt") return product(sign(), power(function("abs", a), Expr(1) / 3.0));
    if (name == "tan") return product(function("sin", a), power(function("cos", a), -1.0));
    if (name == "floor" || name == "ceil") return {.remainder = std::min(a.lead(), 0.0)};
    if (name.starts_with("log") && !a.terms.empty() && a.lead() != 0) {
      return {.remainder = -1};  // a logarithm grows more slowly than any power
    }
    if (a.lead() < 0 && !a.terms.empty()) return at_infinity(name, a);
    return taylor(make_call(*find_function(name), {argument()}), a);
  }

  [[nodiscard]] Series at_infinity(const std::string& name, const Series& a) const {
    if (name == "sin" || name == "cos") return {.remainder = 0};
    // exp(-x^2/t) tends to 0 with t for almost every x, but not for all.
    const Coefficient& first = a.terms.begin()->second;
    if (first.formula->has_variable) return unknown();
    const double sign = first.values[0] < 0 ? -1 : 1;
    if (name == "atan") {
      return difference(number(sign * std::numbers::pi / 2), function("atan", power(a, -1.0)));
    }
    Series flat{.remainder = 1000 * unit};  // smaller than any power
    if (name == "sech" || (name == "exp" && sign < 0)) return flat;
    if (name == "tanh" || name == "erf") return sum(number(sign), flat);
    return name == "erfc" ? sum(number(1 - sign), flat) : unknown();
  }

  std::size_t points_;
  int depth_;
};

}  // namespace

Series expand(const Expr& e, const std::string& name, double at, double direction, int depth,
              const ExprMap<Samples>& samples) {
  const Arithmetic arithmetic(samples.at(e).size(), depth);
  ExprMap<Series> varying{
      {variable(name),
       arithmetic.sum(arithmetic.number(at), shifted(arithmetic.number(direction), unit))}};
  const auto series_of = [&](const Expr& node) {
    if (varying.contains(node)) return varying.at(node);
    const Samples& values = samples.at(node);
    return all_finite(values) ? arithmetic.constant(node, values) : unknown();
  };
  for (const Expr& node : post_order({e})) {
    if (std::ranges::none_of(node->args, [&](const Expr& arg) { return varying.contains(arg); })) {
      continue;
    }
    std::vector<Series> args;
    args.reserve(node->args.size());
    for (const Expr& arg : node->args) args.push_back(series_of(arg));
    varying.emplace(node, arithmetic.operation(node, args));
  }
  return series_of(e);
}

}  // namespace fdverify::series
