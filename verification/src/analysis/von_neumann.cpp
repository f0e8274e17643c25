#include "analysis/von_neumann.hpp"

#include <algorithm>
#include <cmath>

namespace fdverify::analysis {
namespace {

/// Numbers from 1/reach to reach are examined.
constexpr double number_reach = 1e9;
constexpr double rounded_reach = 100;
/// A limit has nine digits, and an error e in it splits a double root by sqrt(e).
constexpr double same_root = 3e-4;

bool solutions_grow(const Polynomial& equation) {
  for (const double k : {0.0, 1e-3, 1.0, 1e3}) {
    for (const Complex& rate : exact_rates(equation, {k, k})) {
      if (rate.real() > 1e-7 * std::abs(rate)) return true;
    }
  }
  return false;
}

bool roots_repeat_on_circle(const SchemeOnGrid& scheme, const RootCondition& condition,
                            double number) {
  const FourierSymbol symbol = scheme.at(number);
  const double allowed = highest_power(scheme.equation, slot::d_t);
  if (static_cast<double>(symbol.levels()) <= allowed) return false;
  for (const Angles& theta :
       condition.critical_modes(scheme.h, scheme.number.dt(number, scheme.h))) {
    const std::vector<Complex> roots = symbol.roots(theta);
    for (const Complex& root : roots) {
      const auto repeats = std::count_if(roots.begin(), roots.end(), [&](const Complex& other) {
        return std::abs(other - root) < same_root;
      });
      if (std::abs(root) > 1 - same_root && static_cast<double>(repeats) > allowed) return true;
    }
  }
  return false;
}

/// A condition in h and dt as one in the two numbers, which take the slots of h and dt.
Polynomial in_two_numbers(const Polynomial& p, const Number& speed, const Number& diffusion) {
  // h = diffusion*courant/(speed*r) and dt = courant*h/speed
  const Polynomial h = symbol(slot::d_x) * symbol(slot::d_y, -1) * (diffusion / speed);
  Polynomial q =
      substituted(substituted(p, slot::h, h), slot::dt, symbol(slot::d_x) * h * (1 / speed));
  q = substituted(substituted(q, slot::d_x, symbol(slot::h)), slot::d_y, symbol(slot::dt));
  if (q.is_zero()) return q;
  return q * symbol(slot::h, -lowest_power(q, slot::h)) *
         symbol(slot::dt, -lowest_power(q, slot::dt)) * (1 / content(q));
}

Polynomial signed_terms(const Polynomial& p, int sign) {
  return terms_where(p, [&](const Powers& powers) { return p.terms().at(powers).sign() == sign; }) *
         sign;
}

/// The conditions on the longest and the shortest waves, less those that always hold.
std::vector<Polynomial> end_inequalities(const Polynomial& update, const RootCondition& condition,
                                         const Number& speed, const Number& diffusion) {
  // At theta = pi the factor G is real, and 1 - G^2 has the factor 1 - G, often of one sign.
  const Polynomial factor = in_two_numbers(
      substituted(substituted(update, slot::shift_x, -1), slot::shift_t, 1), speed, diffusion);
  const bool one_sign = signed_terms(factor, 1).is_zero() != signed_terms(factor, -1).is_zero();
  std::vector<Polynomial> inequalities;
  for (const Polynomial& end : condition.end_conditions()) {
    Polynomial p = in_two_numbers(end, speed, diffusion);
    if (one_sign) p = quotient(p, signed_terms(factor, 1) + signed_terms(factor, -1)).value_or(p);
    const bool known = std::find(inequalities.begin(), inequalities.end(), p) != inequalities.end();
    if (!known && !signed_terms(p, -1).is_zero()) inequalities.push_back(p);
  }
  return inequalities;
}

bool all_hold(const std::vector<Polynomial>& inequalities, double courant, double r) {
  return std::all_of(inequalities.begin(), inequalities.end(), [&](const Polynomial& p) {
    double sum = 0;
    for (const auto& [powers, c] : p.terms()) {
      sum += c.value() * std::pow(courant, powers[slot::h]) * std::pow(r, powers[slot::dt]);
    }
    return sum >= 0;
  });
}

}  // namespace

SchemeOnGrid on_grid(const LinearScheme& scheme, std::optional<double> h) {
  SchemeOnGrid result{.update = with_values(scheme.update, scheme.symbols),
                      .equation = with_values(scheme.on_squares(scheme.equation), scheme.symbols),
                      .number = scheme.number,
                      .dimension = scheme.dimension,
                      .h = h.value_or(1)};
  if (h && !solutions_grow(result.equation)) return result;
  const Polynomial principal = scheme.leading(result.update);
  result.principal_only = principal != result.update;
  result.update = principal;
  result.equation = terms_where(result.equation, [&](const Powers& p) {
    return p[slot::d_x] + p[slot::d_y] + scheme.number.power * p[slot::d_t] ==
           scheme.number.power * scheme.pivot_order;
  });
  return result;
}

Ranges stable_ranges(const SchemeOnGrid& scheme, const RootCondition& condition) {
  Ranges ranges = ranges_where(
      [&](double number) { return condition.holds(scheme.h, scheme.number.dt(number, scheme.h)); },
      condition.is_exact() ? number_reach : rounded_reach, scheme.dimension == 1 ? 48 : 12);
  const auto repeats = [&](double number) {
    return roots_repeat_on_circle(scheme, condition, number);
  };
  std::erase_if(ranges, [&](const StepRange& range) {
    const double top = std::min(range.highest, range.lowest + 1);
    return repeats(range.lowest + 0.618 * (top - range.lowest));
  });
  for (StepRange& range : ranges) {
    range.lowest_included = range.lowest == 0 || !repeats(range.lowest);
    range.highest_included = range.highest == unbounded || !repeats(range.highest);
  }
  return ranges;
}

std::optional<double> convection_speed(const LinearScheme& scheme) {
  if (scheme.steady() || scheme.pivot_order != 1 || scheme.number.power != 2) return {};
  double speed = 0;
  const Polynomial equation = with_values(scheme.on_squares(scheme.equation), scheme.symbols);
  for (const auto& [powers, c] : equation.terms()) {
    if (powers == Powers{}) return {};
    if (powers[slot::d_x] + powers[slot::d_y] == 1) speed = std::max(speed, std::abs(c.value()));
  }
  return speed > 0 ? std::optional(speed) : std::nullopt;
}

std::optional<Region> stable_region(const LinearScheme& scheme,
                                    const std::vector<double>& courant) {
  constexpr double r_reach = 1e5;
  constexpr std::size_t longest_inequality = 6;  // terms; a longer one tells less than the table
  const double speed = *convection_speed(scheme);
  const double diffusion = scheme.number.coefficient;
  const Polynomial update = with_values(scheme.update, scheme.symbols);
  const RootCondition condition(update);
  if (!condition.is_exact()) return {};
  const std::vector<Polynomial> inequalities =
      end_inequalities(update, condition, Number::decimal(speed), Number::decimal(diffusion));
  bool described = scheme.dimension == 1;
  Region region{.courant = courant};
  for (const double nu : courant) {
    const auto stable = [&](double r) {
      const double h = diffusion * nu / (speed * r);
      return condition.holds(h, nu * h / speed);
    };
    region.r.push_back(ranges_where(stable, r_reach, scheme.dimension == 1 ? 72 : 12));
    for (int k = -60; k <= 20; ++k) {
      const double r = 1.0137 * std::pow(10.0, k / 20.0);
      described = described && all_hold(inequalities, nu, r) == within(region.r.back(), r);
    }
  }
  const SymbolNames names{"r", "courant"};
  for (const Polynomial& p : inequalities) {
    described = described && p.terms().size() <= longest_inequality;
    region.inequalities.push_back(expanded_text(signed_terms(p, -1), names) +
                                  " <= " + expanded_text(signed_terms(p, 1), names));
  }
  if (!described) region.inequalities.clear();
  return region;
}

}  // namespace fdverify::analysis
