#include "schemes/classical/typed/placement.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "fdverify/error.hpp"
#include "fdverify/stencil.hpp"

namespace fdverify::classical {
namespace {

/// A sum that is this small beside its terms has cancelled, but for rounding.
constexpr double cancelled = 1e-11;

double taylor_term(double step, int power) {
  return std::pow(step, power) / std::tgamma(power + 1);
}

/// The value at a point and time where a coefficient is unlikely to vanish by accident.
double probe(const Expr& e, const Mesh& mesh, double dt) {
  constexpr double fraction = 0.3819660112501051;  // the golden section
  const Interval& x = mesh.problem->space[0];
  const Interval& t = mesh.clock.time;
  return evaluate(e, {{"x", std::lerp(x.lo, x.hi, fraction)},
                      {"t", std::lerp(t.lo, t.hi, fraction)},
                      {"h", mesh.h},
                      {"dt", dt}});
}

/// The coefficient of (d/dt)^in_t (d/dx)^in_x in the formula's Taylor series about node j and
/// `centre` steps after level n.
Expr moment(const Formula& formula, const Mesh& mesh, int in_t, int in_x, double centre = 0) {
  Expr sum;
  for (const FormulaTerm& term : formula.terms) {
    sum = sum + on_mesh(term.coefficient, mesh) *
                    (taylor_term((term.time - centre) * mesh.clock.dt(), in_t) *
                     taylor_term(term.space[0] * mesh.h, in_x));
  }
  return sum;
}

/// The same at the probe, for any dt and perhaps for one level alone; 0 if it has cancelled.
double probed_moment(const Formula& formula, const Mesh& mesh, double dt, int in_t, int in_x,
                     double centre = 0, std::optional<int> level = {}) {
  double sum = 0;
  double size = 0;
  for (const FormulaTerm& term : formula.terms) {
    if (level && term.time != *level) continue;
    const double part = probe(term.coefficient, mesh, dt) *
                        taylor_term((term.time - centre) * dt, in_t) *
                        taylor_term(term.space[0] * mesh.h, in_x);
    sum += part;
    size += std::abs(part);
  }
  return std::abs(sum) <= cancelled * size ? 0 : sum;
}

/// A multistep method applied to an operator in space keeps its orders if the source is shared
/// among the levels as that operator is. The mark of one is that the weights of the neighbours,
/// beside that of the derivative in time, do not depend on dt. Empty for any other formula.
std::vector<SourceTerm> multistep_source(const Formula& formula, const LinearEquation& equation,
                                         const Mesh& mesh) {
  const double dt = mesh.clock.dt();
  const int in_t = equation.time_order;
  const double whole = probed_moment(formula, mesh, dt, 0, equation.space_order);
  if (whole == 0) return {};
  std::map<int, double> shares;
  for (const FormulaTerm& term : formula.terms) {
    shares[term.time] =
        probed_moment(formula, mesh, dt, 0, equation.space_order, 0, term.time) / whole;
  }
  double centre = 0;
  for (const auto& [level, share] : shares) centre += level * share;

  constexpr double alike = 1e-6;  // well above rounding, and below any real dependence on dt
  const double mass = probed_moment(formula, mesh, dt, in_t, 0, centre);
  const double other_mass = probed_moment(formula, mesh, dt / 2, in_t, 0, centre);
  for (const FormulaTerm& term : formula.terms) {
    if (term.space[0] == 0) continue;
    const double weight = probe(term.coefficient, mesh, dt) / mass;
    const double other = probe(term.coefficient, mesh, dt / 2) / other_mass;
    if (!(std::abs(weight - other) <= alike * std::abs(weight))) return {};
  }
  const Expr scale = moment(formula, mesh, in_t, 0, centre) / equation.coefficient(in_t, 0);
  std::vector<SourceTerm> source;
  for (const auto& [level, share] : shares) {
    if (share != 0) source.push_back({0, static_cast<double>(level), share * scale});
  }
  return source;
}

using Series = std::map<LinearEquation::Orders, Expr>;  // in d/dt and d/dx

/// Long division, in d/dt, of the formula's series P by the equation's L gives P = R L + T, where T
/// has no highest derivative in time and is the truncation error of the equation without a source.
/// So P u = R f leaves no other error (Strikwerda, Finite Difference Schemes, section 3.1).
Series source_operator(const Formula& formula, const LinearEquation& equation, const Mesh& mesh,
                       int order) {
  const int m = equation.time_order;
  Series rest;
  for (int a = m; a < m + order; ++a) {
    for (int b = 0; b < order; ++b) rest[{a, b}] = moment(formula, mesh, a, b);
  }
  Series quotient;
  for (int a = order - 1; a >= 0; --a) {
    for (int b = 0; a + b < order; ++b) {
      const Expr r = quotient[{a, b}] = rest[{a + m, b}] / equation.coefficient(m, 0);
      for (const auto& [orders, c] : equation.coefficients) {
        Expr& left = rest[{a + orders.first, b + orders.second}];
        left = left - r * on_mesh(c, mesh);
      }
    }
  }
  return quotient;
}

/// R f by differences: central ones in x, and in t on points within the step.
std::vector<SourceTerm> taylor_source(const Formula& formula, const LinearEquation& equation,
                                      const Mesh& mesh) {
  const int order = order_bound(formula, mesh);
  const bool parabolic = equation.space_order > equation.time_order;  // dt counts as h^2
  const int parts = std::max(1, parabolic ? (order - 1) / 2 : order - 1);
  std::vector<double> times;
  for (int i = 0; i <= parts; ++i) times.push_back(static_cast<double>(i) / parts);

  std::map<std::pair<int, double>, Expr> sums;
  for (const auto& [orders, r] : source_operator(formula, equation, mesh, order)) {
    const auto [a, b] = orders;
    if (a > parts) continue;
    const int reach = b == 0 ? 0 : (b + 1) / 2 + (order - b + 1) / 2 - 1;
    std::vector<double> offsets(2 * static_cast<std::size_t>(reach) + 1);
    std::iota(offsets.begin(), offsets.end(), -reach);
    const std::vector<double> in_x = stencil_weights(b, offsets);
    const std::vector<double> in_t = stencil_weights(a, times);
    const double unit = std::pow(mesh.clock.dt(), a) * std::pow(mesh.h, b);
    for (std::size_t k = 0; k < offsets.size(); ++k) {
      for (std::size_t l = 0; l < times.size(); ++l) {
        Expr& sum = sums[{static_cast<int>(offsets[k]), times[l]}];
        sum = sum + r * (in_x[k] * in_t[l] / unit);
      }
    }
  }
  std::vector<SourceTerm> source;
  source.reserve(sums.size());
  for (const auto& [place, sum] : sums) source.push_back({place.first, place.second, sum});
  return source;
}

}  // namespace

Expr on_mesh(const Expr& coefficient, const Mesh& mesh) {
  const Expr e = substitute(coefficient, {{"h", mesh.h}, {"dt", mesh.clock.dt()}});
  const auto value = constant_value(e);
  return value ? Expr(*value) : e;
}

int order_bound(const Formula& formula, const Mesh& mesh) {
  // A compact formula averages its derivative in time, or its source, over several nodes, and
  // gains two orders. Only then does the new level keep several nodes as dt goes to zero.
  constexpr double shrink = 1e-12;
  constexpr double survives = 1e-4;
  int first = formula.terms.front().space[0];
  int last = first;
  std::vector<double> newest;
  for (const FormulaTerm& term : formula.terms) {
    first = std::min(first, term.space[0]);
    last = std::max(last, term.space[0]);
    if (term.time != 1) continue;
    newest.push_back(std::abs(probe(term.coefficient, mesh, shrink * mesh.clock.dt())));
  }
  std::sort(newest.rbegin(), newest.rend());
  const auto beside = [](const FormulaTerm& term) { return term.space[0] != 0; };
  const bool compact =
      formula.steady ? std::any_of(formula.source_terms.begin(), formula.source_terms.end(), beside)
                     : newest.size() > 1 && newest[1] > survives * newest[0];
  constexpr int highest = 8;  // one-sided polynomials of higher degree do more harm than good
  return std::clamp(last - first + (compact ? 2 : 0), 1, highest);
}

std::vector<SourceTerm> place_source(const Formula& formula, const LinearEquation& equation,
                                     const Mesh& mesh) {
  const int in_t = equation.time_order;
  const int in_x = formula.steady ? equation.space_order : 0;
  if (probed_moment(formula, mesh, mesh.clock.dt(), in_t, in_x) == 0) {
    const std::string letters = std::string(static_cast<std::size_t>(in_t), 't') +
                                std::string(static_cast<std::size_t>(in_x), 'x');
    throw InputError("the formula is inconsistent with the equation: its Taylor series has no " +
                         mesh.problem->unknowns[0] + "_" + letters,
                     {.key = "method.formula"});
  }
  if (formula.steady) {
    return {{0, 1, moment(formula, mesh, 0, in_x) / equation.coefficient(0, in_x)}};
  }
  std::vector<SourceTerm> source = multistep_source(formula, equation, mesh);
  return source.empty() ? taylor_source(formula, equation, mesh) : source;
}

}  // namespace fdverify::classical
