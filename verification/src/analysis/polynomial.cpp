#include "analysis/polynomial.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace fdverify::analysis {
namespace {

/// About two seconds of exact arithmetic.
constexpr std::size_t most_products = 2'000'000;

Powers combined(Powers a, const Powers& b, float times = 1) {
  for (std::size_t k = 0; k < slot::count; ++k) a[k] += times * b[k];
  return a;
}

}  // namespace

void Polynomial::add(const Powers& powers, const Number& coefficient) {
  const auto [term, is_new] = terms_.try_emplace(powers, coefficient);
  if (!is_new) term->second = term->second + coefficient;
  if (term->second.is_zero()) terms_.erase(term);
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  for (const auto& [powers, c] : other.terms_) add(powers, c);
  return *this;
}

Polynomial symbol(std::size_t which, double exponent) {
  Powers powers{};
  powers[which] = static_cast<float>(exponent);
  return {powers, 1};
}

Polynomial operator+(Polynomial a, const Polynomial& b) {
  a += b;
  return a;
}
Polynomial operator-(const Polynomial& a) { return a * -1; }
Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }
bool operator==(const Polynomial& a, const Polynomial& b) { return (a - b).is_zero(); }

void check_products(std::size_t count) {
  if (count <= most_products) return;
  throw TooManyTerms(
      "this is too large for exact arithmetic, whose limit is 2 million products of terms; "
      "expect.stability_limit measures any scheme on real runs");
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  check_products(a.terms().size() * b.terms().size());
  Polynomial product;
  for (const auto& [p, c] : a.terms()) {
    for (const auto& [q, d] : b.terms()) product.add(combined(p, q), c * d);
  }
  return product;
}

Polynomial power(const Polynomial& base, double exponent) {
  if (base.is_zero()) return power(Number(0), exponent);
  if (base.is_monomial()) {
    const auto& [powers, c] = *base.terms().begin();
    return {combined({}, powers, static_cast<float>(exponent)), power(c, exponent)};
  }
  assert(exponent >= 0 && exponent == std::floor(exponent));
  Polynomial result = 1;
  for (int k = 0; k < exponent; ++k) result = result * base;
  return result;
}

std::optional<Polynomial> quotient(const Polynomial& a, const Polynomial& b) {
  if (b.is_zero()) return {};
  // Long division. With negative exponents it would never end, but for these bounds on a quotient.
  std::array<double, slot::count> least{};
  std::array<double, slot::count> most{};
  for (std::size_t k = 0; k < slot::count; ++k) {
    least[k] = lowest_power(a, k) - lowest_power(b, k);
    most[k] = highest_power(a, k) - highest_power(b, k);
  }
  const auto& [lead, lead_coefficient] = *b.terms().rbegin();
  Polynomial result;
  for (Polynomial rest = a; !rest.is_zero();) {
    const Powers powers = combined(rest.terms().rbegin()->first, lead, -1);
    for (std::size_t k = 0; k < slot::count; ++k) {
      if (powers[k] < least[k] || powers[k] > most[k]) return {};
    }
    const Number c = rest.terms().rbegin()->second / lead_coefficient;
    result.add(powers, c);
    rest += Polynomial(powers, -c) * b;
  }
  return result;
}

double lowest_power(const Polynomial& p, std::size_t which) {
  float least = p.is_zero() ? 0 : p.terms().begin()->first[which];
  for (const auto& term : p.terms()) least = std::min(least, term.first[which]);
  return least;
}

double highest_power(const Polynomial& p, std::size_t which) {
  float most = p.is_zero() ? 0 : p.terms().begin()->first[which];
  for (const auto& term : p.terms()) most = std::max(most, term.first[which]);
  return most;
}

std::map<double, Polynomial> by_power(const Polynomial& p, std::size_t which) {
  std::map<double, Polynomial> parts;
  for (const auto& [powers, c] : p.terms()) {
    Powers others = powers;
    others[which] = 0;
    parts[powers[which]].add(others, c);
  }
  return parts;
}

Polynomial coefficient(const Polynomial& p, std::size_t which, double exponent) {
  return by_power(p, which)[exponent];
}

Polynomial terms_where(const Polynomial& p, const std::function<bool(const Powers&)>& keep) {
  Polynomial kept;
  for (const auto& [powers, c] : p.terms()) {
    if (keep(powers)) kept.add(powers, c);
  }
  return kept;
}

Polynomial substituted(const Polynomial& p, std::size_t which, const Polynomial& replacement) {
  Polynomial result;
  for (const auto& [exponent, part] : by_power(p, which)) {
    result += part * power(replacement, exponent);
  }
  return result;
}

Number content(const Polynomial& p) {
  Number factor = 0;
  for (const auto& term : p.terms()) factor = common_factor(factor, term.second);
  return factor;
}

std::optional<Number> as_number(const Polynomial& p) {
  if (p.is_zero()) return Number(0);
  if (!p.is_monomial() || p.terms().begin()->first != Powers{}) return {};
  return p.terms().begin()->second;
}

}  // namespace fdverify::analysis
