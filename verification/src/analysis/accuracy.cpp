// A shift is an exponential: u[j+1] = exp(h*d_x)*u. So a formula is a power series in the
// derivative operators, and its truncation error is what remains of it modulo the equation.

#include "analysis/accuracy.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace fdverify::analysis {
namespace {

/// The series stops at this weight, whatever the formula's size.
constexpr double deepest_series = 48;

struct ShiftAxis {
  std::size_t shift;
  std::size_t step;
  std::size_t derivative;
};
constexpr ShiftAxis along_x{slot::shift_x, slot::h, slot::d_x};
constexpr ShiftAxis along_y{slot::shift_y, slot::h, slot::d_y};
constexpr ShiftAxis along_t{slot::shift_t, slot::dt, slot::d_t};

Polynomial up_to(const Polynomial& p, double weight, const LinearScheme& scheme) {
  return terms_where(p, [&](const Powers& powers) { return scheme.weight(powers) <= weight; });
}

Polynomial taylor_series(Polynomial p, double weight, const LinearScheme& scheme) {
  for (const ShiftAxis& axis : {along_x, along_y, along_t}) {
    Polynomial series;
    for (const auto& term : p.terms()) {
      Powers powers = term.first;
      Number c = term.second;
      Number offset = Number::decimal(std::exchange(powers[axis.shift], 0.0F));
      if (axis.shift == slot::shift_y) offset = offset * scheme.aspect;
      for (int k = 1; scheme.weight(powers) <= weight && !c.is_zero(); ++k) {
        series.add(powers, c);
        c = c * offset / k;
        ++powers[axis.step];
        ++powers[axis.derivative];
      }
    }
    p = std::move(series);
  }
  return p;
}

/// The coefficient of d_x^x*d_y^y*d_t^t in the series.
Polynomial series_coefficient(const Polynomial& p, int x, int y, int t) {
  Polynomial sum;
  for (const auto& term : p.terms()) {
    Powers powers = term.first;
    Number c = term.second;
    for (const auto& [axis, order] : {std::pair(along_x, x), {along_y, y}, {along_t, t}}) {
      const Number offset = Number::decimal(std::exchange(powers[axis.shift], 0.0F));
      for (int k = 1; k <= order; ++k) c = c * offset / k;
      powers[axis.step] += static_cast<float>(order);
    }
    sum.add(powers, c);
  }
  return sum;
}

/// Scales the formula so that it tends to the equation, and centres it on the point about which
/// its leading derivative is most accurate. False if it does not hold that derivative.
bool normalise(LinearScheme& scheme) {
  const int x = scheme.steady() ? scheme.pivot_order : 0;
  const int t = scheme.pivot_order - x;
  const auto pivot = [&] { return series_coefficient(scheme.update, x, 0, t); };
  const auto update = quotient(scheme.update, pivot());
  const auto source = quotient(scheme.source, pivot());
  if (update && source) {
    scheme.update = *update;
    scheme.source = *source;
  }
  if (with_values(pivot(), scheme.symbols).is_zero()) return false;
  const Polynomial leading = scheme.leading(pivot());
  const double least = lowest_power(leading, slot::dt);
  Polynomial scale = terms_where(leading, [&](const Powers& p) { return p[slot::dt] == least; });
  if (!scale.is_monomial()) throw NeedsValues("the leading coefficient is a sum");
  scale = power(scale, -1);

  const Polynomial scaled = scheme.update * scale;
  const auto centre = [&](const ShiftAxis& axis, int dx, int dy, int dt) {
    const Polynomial moment = series_coefficient(scaled, x + dx, dy, t + dt);
    const auto term = moment.terms().find(symbol(axis.step).terms().begin()->first);
    const double offset = term == moment.terms().end() ? 0 : term->second.value();
    return symbol(axis.shift, 2 * offset == std::floor(2 * offset) ? -offset : 0);
  };
  scale = scale * centre(along_x, 1, 0, 0) * centre(along_y, 0, 1, 0) * centre(along_t, 0, 0, 1);
  scheme.update = scheme.update * scale;
  scheme.source = scheme.source * scale;
  return true;
}

/// Replaces the leading derivative, wherever it occurs, by the right-hand side.
Polynomial reduced(Polynomial p, const Polynomial& right, double weight,
                   const LinearScheme& scheme) {
  const Polynomial change = right * symbol(scheme.pivot, -scheme.pivot_order) - 1;
  for (double top = 0; (top = highest_power(p, scheme.pivot)) >= scheme.pivot_order;) {
    const Polynomial highest =
        terms_where(p, [&](const Powers& q) { return q[scheme.pivot] == top; });
    p += up_to(highest * change, weight, scheme);
  }
  return p;
}

Polynomial right_side(const Polynomial& equation, const LinearScheme& scheme) {
  return symbol(scheme.pivot, scheme.pivot_order) - equation;
}

/// The exponents of h and dt in a term.
using StepPowers = std::pair<double, double>;
StepPowers step_powers(const Powers& powers) { return {powers[slot::h], powers[slot::dt]}; }

/// The orders of the terms in h alone and in dt alone.
Orders pure_orders(const Polynomial& error) {
  Orders orders;
  for (const auto& term : error.terms()) {
    const auto [h, dt] = step_powers(term.first);
    if (dt == 0) orders.space = std::min(orders.space.value_or(h), h);
    if (h == 0 || (h < 0 && dt > 0)) orders.time = std::min(orders.time.value_or(dt), dt);
  }
  return orders;
}

/// By Young's inequality h^a*dt^b is O(h^p + dt^q) if a/p + b/q >= 1. This is that sum.
double share_of_orders(const Powers& powers, const Orders& pure) {
  const auto [h, dt] = step_powers(powers);
  if (h <= 0 || dt <= 0) return h < 0 || dt < 0 ? 0 : 1;
  return h / pure.space.value_or(HUGE_VAL) + dt / pure.time.value_or(HUGE_VAL);
}

/// A mixed term that the pure ones do not bound counts against space, at a fixed number.
Orders orders_of(const Polynomial& error, const LinearScheme& scheme) {
  const Orders pure = pure_orders(error);
  Orders orders = pure;
  for (const auto& term : error.terms()) {
    if (share_of_orders(term.first, pure) >= 1) continue;
    orders.space = std::min(orders.space.value_or(HUGE_VAL), scheme.weight(term.first));
  }
  return orders;
}

/// The terms that no other outweighs however h and dt shrink.
Polynomial dominant_terms(const Polynomial& error) {
  std::set<StepPowers> present;
  for (const auto& term : error.terms()) present.insert(step_powers(term.first));
  const Orders pure = pure_orders(error);
  return terms_where(error, [&](const Powers& powers) {
    const StepPowers own = step_powers(powers);
    return share_of_orders(powers, pure) <= 1 &&
           std::none_of(present.begin(), present.end(), [&](const StepPowers& other) {
             return other != own && other.first <= own.first && other.second <= own.second;
           });
  });
}

/// Deepens the series until it shows an error in h and one in dt, or a formula of this size cannot
/// have one any further down.
Polynomial deep_enough(const LinearScheme& scheme, const std::function<Polynomial(double)>& error) {
  double size = 2;
  for (const std::size_t which : {slot::shift_x, slot::shift_y, slot::shift_t, slot::dt}) {
    size += highest_power(scheme.update, which) - lowest_power(scheme.update, which);
  }
  const double stride = 2 * std::max(1.0, scheme.number.power);
  const double deepest = std::min(deepest_series, stride * size);
  for (double weight = stride;; weight += stride) {
    Polynomial found = error(weight);
    const Orders orders = pure_orders(found);
    if (weight >= deepest || (orders.space && (orders.time || scheme.steady()))) return found;
  }
}

Polynomial error_without_source(const LinearScheme& scheme) {
  return deep_enough(scheme, [&](double weight) {
    return reduced(taylor_series(scheme.update, weight, scheme),
                   right_side(scheme.equation, scheme), weight, scheme);
  });
}

/// With a source any function is a solution, so the equation removes nothing.
Polynomial error_with_source(const LinearScheme& scheme) {
  const Polynomial source = scheme.source.is_zero() ? 1 : scheme.source;
  return deep_enough(scheme, [&](double weight) {
    return taylor_series(scheme.update - source * scheme.equation, weight, scheme);
  });
}

/// Warming and Hyett's procedure: the formula's own series eliminates the derivatives in time. It
/// gives the terms of the two lowest weights.
Polynomial modified_terms(const Polynomial& truncation, const LinearScheme& scheme) {
  if (scheme.leading(scheme.update) != scheme.update) return -truncation;
  const double weight = scheme.weight(scheme.leading(truncation).terms().begin()->first) + 2;
  const Polynomial series = right_side(taylor_series(scheme.update, weight, scheme), scheme);
  const Polynomial exact = right_side(scheme.equation, scheme);
  Polynomial right = exact;
  for (int pass = 0; pass < 2 * weight + 2; ++pass) {
    const Polynomial next = reduced(series, right, weight, scheme);
    if (next == right) {
      const Polynomial first = scheme.leading(right - exact);
      return first + scheme.leading(right - exact - first);
    }
    right = next;
  }
  return -truncation;
}

/// dt^2/h^2 as dt/h.
std::vector<Polynomial> vanishing_ratios(const Polynomial& truncation) {
  std::vector<Polynomial> ratios;
  for (const auto& term : truncation.terms()) {
    const auto [h, dt] = step_powers(term.first);
    if (h * dt >= 0) continue;
    const double least = std::min(std::abs(h), std::abs(dt));
    const double root = std::fmod(h, least) == 0 && std::fmod(dt, least) == 0 ? least : 1;
    const Polynomial ratio = symbol(slot::h, h / root) * symbol(slot::dt, dt / root);
    if (std::find(ratios.begin(), ratios.end(), ratio) == ratios.end()) ratios.push_back(ratio);
  }
  return ratios;
}

}  // namespace

Accuracy accuracy_of(const LinearScheme& given) {
  LinearScheme scheme = given;
  Accuracy result;
  if (!normalise(scheme)) return result;
  const Polynomial limit = taylor_series(scheme.update, 0, scheme);
  const Polynomial multiple =
      terms_where(coefficient(limit, scheme.pivot, scheme.pivot_order),
                  [](const Powers& p) { return p[slot::d_x] == 0 && p[slot::d_y] == 0; });
  if (limit != multiple * scheme.equation) {
    result.limit = limit;
    return result;
  }
  result.consistent = true;

  const Polynomial error =
      scheme.steady() ? error_with_source(scheme) : error_without_source(scheme);
  result.orders = orders_of(error, scheme);
  result.truncation = dominant_terms(error);
  result.conditions = vanishing_ratios(result.truncation);
  if (scheme.steady() ? scheme.dimension > 1 : !scheme.source.is_zero()) {
    const Orders other = orders_of(
        scheme.steady() ? error_without_source(scheme) : error_with_source(scheme), scheme);
    if (other != result.orders) result.other_orders = other;
  }
  if (scheme.steady() || error.is_zero()) return result;

  result.modified = modified_terms(result.truncation, scheme);
  const double least = scheme.weight(scheme.leading(error).terms().begin()->first);
  result.cancelled = scheme.leading(
      terms_where(taylor_series(scheme.update, least, scheme) - limit,
                  [&](const Powers& powers) { return scheme.weight(powers) < least; }));
  return result;
}

}  // namespace fdverify::analysis
