#include "analysis/amplification.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/von_neumann.hpp"

namespace fdverify::analysis {
namespace {

/// exp(i*theta) = 1 - 2*s + w, where w = i*sin(theta) and so w^2 = 4*s*(s - 1). Here s takes the
/// derivative's slot and w the shift's.
Polynomial in_sines(const Polynomial& p, std::size_t shift, std::size_t s_slot) {
  const Polynomial s = symbol(s_slot);
  const Polynomial cosine = 1 - 2 * s;
  Polynomial result;
  for (const auto& [offset, part] : by_power(p, shift)) {
    Polynomial even = 1;
    Polynomial odd;
    for (int k = 0; k < std::abs(offset); ++k) {
      const Polynomial next = even * cosine + odd * 4 * s * (s - 1);
      odd = even + odd * cosine;
      even = next;
    }
    result += part * (even + odd * symbol(shift) * (offset < 0 ? -1 : 1));
  }
  return result;
}

/// Scaled so that the newest level starts with 1, and centred on that level's points.
Polynomial tidy_update(Polynomial p) {
  p = p * symbol(slot::shift_t, -lowest_power(p, slot::shift_t));
  const auto newest = [&] { return by_power(p, slot::shift_t).rbegin()->second; };
  for (const std::size_t shift : {slot::shift_x, slot::shift_y}) {
    p = p *
        symbol(shift,
               -std::trunc((lowest_power(newest(), shift) + highest_power(newest(), shift)) / 2));
  }
  p = in_sines(in_sines(p, slot::shift_x, slot::d_x), slot::shift_y, slot::d_y);
  const Polynomial constant = terms_where(newest(), [](const Powers& q) {
    return q[slot::d_x] + q[slot::d_y] + q[slot::shift_x] + q[slot::shift_y] == 0;
  });
  if (constant.is_zero()) return p;
  return p *
         power(Polynomial(constant.terms().begin()->first, constant.terms().begin()->second), -1);
}

/// The real part first.
std::string complex_text(const Polynomial& p, const SymbolNames& names) {
  const Polynomial real =
      terms_where(p, [](const Powers& q) { return q[slot::shift_x] + q[slot::shift_y] == 0; });
  if (real.is_zero() || real == p) return expanded_text(p, names);
  return sum_text({expanded_text(real, names), expanded_text(p - real, names)});
}

std::string bracketed(const Polynomial& p, const SymbolNames& names) {
  const std::string text = complex_text(p, names);
  return as_number(p) && as_number(p)->denominator() == 1 ? text : "(" + text + ")";
}

/// With convection beside diffusion, h = mu*courant/(|a|*r), and the Courant number takes its slot.
Polynomial with_courant(const Polynomial& p, const LinearScheme& scheme, SymbolNames& names) {
  const Polynomial a = coefficient(scheme.equation, slot::d_x, 1);
  if (scheme.dimension > 1 || !convection_speed(scheme) || !a.is_monomial()) return p;
  names[slot::h] = "courant";
  const Polynomial speed = a * as_number(with_values(a, scheme.symbols))->sign();
  return substituted(
      p, slot::h,
      scheme.number_coefficient * symbol(slot::h) * power(speed * symbol(slot::dt), -1));
}

}  // namespace

std::optional<Polynomial> in_number(const Polynomial& p, const LinearScheme& scheme) {
  if (scheme.number_coefficient.is_zero()) return {};
  return substituted(p, slot::dt,
                     symbol(slot::dt) * symbol(slot::h, scheme.number.power) *
                         power(scheme.number_coefficient, -1));
}

SymbolNames number_names(const LinearScheme& scheme) {
  SymbolNames names = names_of(scheme.symbols);
  names[slot::dt] = scheme.number.name();
  return names;
}

std::string amplification_text(const LinearScheme& scheme) {
  const std::optional<Polynomial> numbered = in_number(scheme.update, scheme);
  SymbolNames names = numbered ? number_names(scheme) : names_of(scheme.symbols);
  const bool plane = scheme.dimension == 2;
  names[slot::d_x] = plane ? "s_x" : "s";
  names[slot::d_y] = "s_y";
  names[slot::shift_x] = plane ? "i*sin(theta_x)" : "i*sin(theta)";
  names[slot::shift_y] = "i*sin(theta_y)";

  const Polynomial update = numbered ? with_courant(*numbered, scheme, names) : scheme.update;
  std::map<double, Polynomial> levels = by_power(tidy_update(update), slot::shift_t);
  if (levels.rbegin()->first == 1) {
    if (levels[1] == 1) return "G = " + complex_text(-levels[0], names);
    return fmt::format("G = {}/{}", bracketed(-levels[0], names), bracketed(levels[1], names));
  }
  std::vector<DerivativeText> terms;
  for (auto level = levels.rbegin(); level->first > 0; ++level) {
    terms.push_back({level->first == 1 ? "G" : fmt::format("G^{}", level->first),
                     factored_text(level->second, names)});
  }
  return sum_text({operator_text(terms), expanded_text(levels[0], names)}) + " = 0";
}

}  // namespace fdverify::analysis
