// Each node becomes a sum of monomials, number * base^power * ..., in which like terms and like
// factors merge. Sums are multiplied out only by constants, so nothing grows. On the way back, the
// factors common to all terms are taken out again.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "expr/build.hpp"

namespace fdverify {
namespace {

/// Past this a sum or product is closed and becomes one factor, which keeps the cost linear.
constexpr std::size_t most_parts = 48;

bool is_whole(double x) { return std::abs(x) < 1e15 && x == std::floor(x); }

/// Undoes the binary rounding in sums and products of short decimals, so that 3*0.1 is 0.3.
double as_decimal(double x) {
  if (is_whole(x) || !std::isfinite(x)) return x;
  const std::string text = fmt::format("{:.13g}", x);
  double rounded = x;
  std::from_chars(text.data(), text.data() + text.size(), rounded);
  return std::abs(rounded - x) <= 1e-15 * std::abs(x) ? rounded : x;
}

struct Ratio {
  double top = 1;
  double bottom = 1;
};

Ratio reduced(double top, double bottom) {
  if (bottom < 0) return reduced(-top, -bottom);
  if (is_whole(top) && is_whole(bottom) && bottom != 0) {
    const auto common = static_cast<double>(
        std::gcd(static_cast<std::int64_t>(top), static_cast<std::int64_t>(bottom)));
    return {top / common, bottom / common};
  }
  const double quotient = as_decimal(top / bottom);
  constexpr std::size_t short_decimal = 10;
  if (bottom > 1e15 || bottom < 1e-15 || fmt::format("{}", quotient).size() <= short_decimal) {
    return {quotient, 1};
  }
  return {as_decimal(top), as_decimal(bottom)};
}

struct Factor {
  Expr base;
  double power;
  bool operator==(const Factor&) const = default;
};

/// Where the first variable of e stands in "xyzt", looking only a few levels down.
std::size_t first_axis(const Expr& e, int levels = 8) {
  if (e->op == Op::variable) return std::string_view("xyzt").find(e->name);
  for (const Expr& arg : e->args) {
    if (arg->has_variable && levels > 0) return first_axis(arg, levels - 1);
  }
  return 0;
}

/// As people write them: parameters, then variables, then functions of x, y, z and t in turn.
bool factor_before(const Factor& a, const Factor& b) {
  const auto rank = [](const Expr& e) {
    return std::tuple(e->has_unknown, e->has_variable, !e->args.empty(), first_axis(e),
                      std::string_view(e->name), e->partials, e->hash);
  };
  return rank(a.base) < rank(b.base);
}

struct Monomial {
  Ratio number{};
  std::vector<Factor> factors{};  // sorted
};
using MonomialSum = std::vector<Monomial>;

MonomialSum single(const Expr& base) {
  if (is_number(base, 0)) return {};
  if (base->op == Op::number) return {{.number = {base->value, 1}}};
  return {{.factors = {{base, 1}}}};
}

Monomial times(Monomial a, const Monomial& b) {
  a.number = reduced(a.number.top * b.number.top, a.number.bottom * b.number.bottom);
  for (const Factor& factor : b.factors) {
    const auto same = std::ranges::find(a.factors, factor.base, &Factor::base);
    if (same == a.factors.end()) {
      a.factors.insert(std::upper_bound(a.factors.begin(), a.factors.end(), factor, factor_before),
                       factor);
    } else {
      same->power += factor.power;
      if (same->power == 0) a.factors.erase(same);
    }
  }
  return a;
}

/// To a whole power, for which (x^p)^k = x^(p*k) holds.
Monomial raised(Monomial m, double power) {
  if (power < 0) std::swap(m.number.top, m.number.bottom);
  m.number =
      reduced(std::pow(m.number.top, std::abs(power)), std::pow(m.number.bottom, std::abs(power)));
  for (Factor& factor : m.factors) factor.power *= power;
  return m;
}

Expr monomial_to_expr(const Monomial& m) {
  Expr top = std::abs(m.number.top);
  Expr bottom = m.number.bottom;
  for (const Factor& factor : m.factors) {
    Expr& side = factor.power > 0 ? top : bottom;
    side = side * pow(factor.base, std::abs(factor.power));
  }
  return m.number.top < 0 ? -(top / bottom) : top / bottom;
}

/// The whole powers that every term holds, and their number if they share it up to its sign.
Monomial common_part(const MonomialSum& sum) {
  Monomial common = sum.front();
  for (const Monomial& term : sum) {
    if (std::abs(term.number.top) != std::abs(common.number.top)) common.number.top = 1;
    if (term.number.bottom != common.number.bottom) common.number.bottom = 1;
    for (Factor& factor : common.factors) {
      const auto same = std::ranges::find(term.factors, factor.base, &Factor::base);
      if (same == term.factors.end() || same->power * factor.power <= 0 || !is_whole(same->power)) {
        factor.power = 0;
      } else if (std::abs(same->power) < std::abs(factor.power)) {
        factor.power = same->power;
      }
    }
  }
  std::erase_if(common.factors, [](const Factor& f) { return f.power == 0; });
  const bool negative =
      std::ranges::all_of(sum, [](const Monomial& m) { return m.number.top < 0; });
  common.number.top = std::abs(common.number.top) * (negative ? -1 : 1);
  return common;
}

/// The sum as one product: its common part times what is left.
Monomial as_monomial(const MonomialSum& sum) {
  if (sum.empty()) return {.number = {0, 1}};
  if (sum.size() == 1) return sum.front();
  const Monomial common = common_part(sum);
  const Monomial inverse = raised(common, -1);
  MonomialSum rest;
  for (const Monomial& term : sum) rest.push_back(times(term, inverse));
  const auto positive =
      std::ranges::find_if(rest, [](const Monomial& m) { return m.number.top > 0; });
  if (positive != rest.end()) std::rotate(rest.begin(), positive, positive + 1);
  Expr bracket;
  for (const Monomial& term : rest) bracket = bracket + monomial_to_expr(term);
  return times(common, {.factors = {{bracket, 1}}});
}

Expr polynomial_to_expr(const MonomialSum& sum) { return monomial_to_expr(as_monomial(sum)); }

MonomialSum plus(MonomialSum a, const MonomialSum& b, double sign) {
  for (Monomial term : b) {
    term.number.top *= sign;
    const auto like = std::ranges::find(a, term.factors, &Monomial::factors);
    if (like == a.end()) {
      a.push_back(std::move(term));
      continue;
    }
    const Ratio p = like->number;
    const Ratio q = term.number;
    like->number = reduced(p.top * q.bottom + q.top * p.bottom, p.bottom * q.bottom);
    if (like->number.top == 0) a.erase(like);
  }
  return a;
}

bool is_constant_monomial(const MonomialSum& p) {
  return p.size() == 1 && std::ranges::none_of(p[0].factors, [](const Factor& f) {
           return f.base->has_variable || f.base->has_unknown;
         });
}

MonomialSum product_of(const MonomialSum& a, const MonomialSum& b) {
  if (a.empty() || b.empty()) return {};
  if (!is_constant_monomial(a) && !is_constant_monomial(b)) {
    return {times(as_monomial(a), as_monomial(b))};
  }
  MonomialSum product;
  for (const Monomial& p : a) {
    for (const Monomial& q : b) product.push_back(times(p, q));
  }
  return product;
}

/// exp(0), sin(2*pi) and the like, which boundary data are full of.
std::optional<double> known_value(const std::string& function, const MonomialSum& argument) {
  if (argument.empty() && function == "exp") return 1;
  if (function != "sin" && function != "cos") return std::nullopt;
  double turns = 0;  // half turns
  if (!argument.empty()) {
    const Monomial& m = argument[0];
    const bool of_pi = argument.size() == 1 && m.factors.size() == 1 &&
                       m.factors[0].base->name == "pi" && m.factors[0].power == 1;
    turns = m.number.top / m.number.bottom;
    if (!of_pi || !is_whole(turns)) return std::nullopt;
  }
  return function == "sin" ? 0 : std::fmod(turns, 2) == 0 ? 1 : -1;
}

MonomialSum collect(const Expr& e, const ExprMap<MonomialSum>& done) {
  const auto arg = [&](std::size_t k) -> const MonomialSum& { return done.at(e->args[k]); };
  switch (e->op) {
    case Op::add:
      return plus(arg(0), arg(1), 1);
    case Op::subtract:
      return plus(arg(0), arg(1), -1);
    case Op::negate:
      return plus({}, arg(0), -1);
    case Op::multiply:
      return product_of(arg(0), arg(1));
    case Op::divide:
      return arg(1).empty() ? single(e) : product_of(arg(0), {raised(as_monomial(arg(1)), -1)});
    case Op::power:
      if (const Expr power = polynomial_to_expr(arg(1));
          power->op == Op::number && is_whole(power->value) && power->value != 0 &&
          std::abs(power->value) <= 16 && !arg(0).empty()) {
        return {raised(as_monomial(arg(0)), power->value)};
      }
      break;
    case Op::call:
      // Regrouping inside a comparison could move a jump by one rounding, and so by a whole node.
      if (e->function->is_comparison()) return single(e);
      if (const auto value = known_value(e->function->name, arg(0))) return single(*value);
      break;
    default:
      break;
  }
  std::vector<Expr> args = e->args;
  for (Expr& argument : args) argument = polynomial_to_expr(done.at(argument));
  return single(with_args(e, std::move(args)));
}

bool in_range(const Monomial& m) {
  return std::isnormal(m.number.top) && std::isnormal(m.number.bottom);
}

}  // namespace

Expr simplify(const Expr& e) {
  constexpr std::size_t most_nodes = 20'000;  // nobody will read a larger one
  const std::vector<Expr> nodes = post_order({e});
  if (nodes.size() > most_nodes) return e;
  ExprMap<MonomialSum> done;
  for (const Expr& node : nodes) {
    MonomialSum p = collect(node, done);
    if (!std::ranges::all_of(p, in_range)) {
      p = single(node);
    } else if (p.size() > most_parts || (p.size() == 1 && p[0].factors.size() > most_parts)) {
      p = single(polynomial_to_expr(p));
    }
    done.emplace(node, std::move(p));
  }
  return polynomial_to_expr(done.at(e));
}

}  // namespace fdverify
