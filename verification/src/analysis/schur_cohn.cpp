// With p*(G) = G^d*conj(p)(1/G), the polynomial q = (p*(0)*p - p(0)*p*)/G has one degree less. The
// roots of p lie in the disc if q's leading coefficient is positive and q's roots do; or, where q
// vanishes altogether, if those of p' do (Miller's form of the test).

#include "analysis/schur_cohn.hpp"

#include <algorithm>
#include <cmath>

namespace fdverify::analysis {
namespace {

/// The coefficients of 1, G, G^2, ...
using InG = std::vector<Polynomial>;

Polynomial conjugate(const Polynomial& p) {
  Polynomial result;
  for (const auto& [powers, c] : p.terms()) {
    Powers mirrored = powers;
    for (const std::size_t shift : {slot::shift_x, slot::shift_y})
      mirrored[shift] = 0 - powers[shift];
    result.add(mirrored, c);
  }
  return result;
}

InG schur_transform(const InG& p) {
  const std::size_t degree = p.size() - 1;
  const Polynomial lead = conjugate(p[degree]);
  InG q;
  for (std::size_t k = 1; k <= degree; ++k)
    q.push_back(lead * p[k] - p[0] * conjugate(p[degree - k]));
  return q;
}

/// Each transform is a multiple of the condition found two before it. Left in, those factors would
/// double the degree at every step.
void remove_factor(InG& p, const Polynomial& factor) {
  InG smaller;
  for (const Polynomial& c : p) {
    const std::optional<Polynomial> part = quotient(c, factor);
    if (!part) return;
    smaller.push_back(*part);
  }
  p = std::move(smaller);
}

/// Puts in exp(i*theta) = (1 + w)/(1 - w), times the positive (1 - w^2)^reach, where w = i*tan.
Polynomial in_tangent(const Polynomial& p, std::size_t shift) {
  const double reach = highest_power(p, shift);
  const Polynomial plus = 1 + symbol(shift);
  const Polynomial minus = 1 - symbol(shift);
  Polynomial basis = power(minus, 2 * reach);
  double offset = -reach;
  Polynomial result;
  for (const auto& [exponent, part] : by_power(p, shift)) {
    for (; offset < exponent; ++offset) basis = *quotient(basis * plus, minus);
    result += part * basis;
  }
  return result;
}

/// A real function of the shifts, in the tangents. Whole coefficients make the arithmetic faster.
Polynomial in_tangents(const Polynomial& real) {
  const Polynomial in_w =
      in_tangent(in_tangent(real * (1 / content(real)), slot::shift_x), slot::shift_y);
  Polynomial result;
  for (const auto& [powers, c] : in_w.terms()) {
    const int degree = static_cast<int>(powers[slot::shift_x] + powers[slot::shift_y]);
    if (degree % 2 == 0) result.add(powers, degree % 4 == 0 ? c : -c);
  }
  // Powers of tan(theta_x/2) that all terms share would only underflow. Its sign is taken positive.
  return result * symbol(slot::shift_x, -lowest_power(result, slot::shift_x));
}

}  // namespace

std::optional<std::vector<Polynomial>> schur_cohn_conditions(const Polynomial& update) {
  const double oldest = lowest_power(update, slot::shift_t);
  InG p;
  for (const auto& [level, c] : by_power(update, slot::shift_t)) {
    p.resize(static_cast<std::size_t>(level - oldest));
    p.push_back(c);
  }
  std::vector<Polynomial> conditions;
  std::vector<Polynomial> chain;
  std::size_t products = 0;
  while (p.size() > 1) {
    for (const Polynomial& c : p) products += c.terms().size() * p.back().terms().size();
    check_products(products);
    InG q = schur_transform(p);
    if (std::all_of(q.begin(), q.end(), [](const Polynomial& c) { return c.is_zero(); })) {
      for (std::size_t k = 0; k < q.size(); ++k) q[k] = p[k + 1] * static_cast<int>(k + 1);
      chain.clear();
    } else if (q.back().is_zero()) {
      return {};  // the moduli multiply to 1, and are not all 1
    } else {
      if (chain.size() >= 2) remove_factor(q, chain[chain.size() - 2]);
      chain.push_back(q.back());
      conditions.push_back(in_tangents(q.back()));
    }
    p = std::move(q);
  }
  return conditions;
}

}  // namespace fdverify::analysis
