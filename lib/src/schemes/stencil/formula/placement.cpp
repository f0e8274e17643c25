#include <algorithm>
#include <cmath>
#include <map>

#include "fdverify/error.hpp"
#include "fdverify/stencil.hpp"
#include "schemes/stencil/formula/formula.hpp"

namespace fdverify::typed {
namespace {

/// A sum that is this small beside its terms has cancelled, but for rounding.
constexpr double cancelled = 1e-11;

double taylor_term(double step, int power) {
  return std::pow(step, power) / std::tgamma(power + 1);
}

bool is_beside(const FormulaTerm& term) { return term.space != std::array{0, 0}; }

/// The value at a point and time where a coefficient is unlikely to vanish by accident.
double probe(const Expr& e, const Mesh& mesh, double dt) {
  constexpr std::array fractions{0.3819660112501051, 0.7071067811865476};  // both irrational
  const Interval t = mesh.problem->time.value_or(Interval{});
  Values at{{"t", std::lerp(t.lo, t.hi, fractions[0])}, {"h", mesh.x().h}, {"dt", dt}};
  for (std::size_t d = 0; d < mesh.problem->dimension(); ++d) {
    const Interval& span = mesh.problem->space[d];
    at[axis_names.at(d)] = std::lerp(span.lo, span.hi, fractions.at(d));
  }
  return evaluate(e, at);
}

/// What the term's grid value brings to a derivative's coefficient in a Taylor series about the
/// node and `centre` steps after level n.
double taylor_weight(const FormulaTerm& term, const Mesh& mesh, double dt, const Partials& partials,
                     double centre) {
  return taylor_term((term.time - centre) * dt, partials[3]) *
         taylor_term(term.space[0] * mesh.x().h, partials[0]) *
         taylor_term(term.space[1] * mesh.axes[1].h, partials[1]);
}

/// The coefficient of that derivative in the formula's series.
Expr moment(const Formula& formula, const Mesh& mesh, const Partials& partials, double centre = 0) {
  Expr sum;
  for (const FormulaTerm& term : formula.terms) {
    sum = sum + on_mesh(term.coefficient, mesh) *
                    taylor_weight(term, mesh, mesh.clock.dt(), partials, centre);
  }
  return sum;
}

/// The same at the probe, for any dt and perhaps for one level alone; 0 if it has cancelled.
double probed_moment(const Formula& formula, const Mesh& mesh, double dt, const Partials& partials,
                     double centre = 0, std::optional<int> level = {}) {
  double sum = 0;
  double size = 0;
  for (const FormulaTerm& term : formula.terms) {
    if (level && term.time != *level) continue;
    const double part =
        probe(term.coefficient, mesh, dt) * taylor_weight(term, mesh, dt, partials, centre);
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
  const Partials in_t = equation.highest_in_time();
  const double whole = probed_moment(formula, mesh, dt, equation.leading);
  if (whole == 0) return {};
  std::map<int, double> shares;
  for (const FormulaTerm& term : formula.terms) {
    shares[term.time] = probed_moment(formula, mesh, dt, equation.leading, 0, term.time) / whole;
  }
  double centre = 0;
  for (const auto& [level, share] : shares) centre += level * share;

  constexpr double alike = 1e-6;  // well above rounding, and below any real dependence on dt
  const double mass = probed_moment(formula, mesh, dt, in_t, centre);
  const double other_mass = probed_moment(formula, mesh, dt / 2, in_t, centre);
  for (const FormulaTerm& term : formula.terms) {
    if (!is_beside(term)) continue;
    const double weight = probe(term.coefficient, mesh, dt) / mass;
    const double other = probe(term.coefficient, mesh, dt / 2) / other_mass;
    if (!(std::abs(weight - other) <= alike * std::abs(weight))) return {};
  }
  const Expr scale = moment(formula, mesh, in_t, centre) / equation.coefficient(in_t);
  std::vector<SourceTerm> source;
  for (const auto& [level, share] : shares) {
    if (share != 0) source.push_back({{}, static_cast<double>(level), share * scale});
  }
  return source;
}

/// Whether it is an explicit three-point step for u_t = c*D u, with D one derivative in x, whose
/// error in D^2 u does not cancel. Such a step is of first order wherever its source is taken.
bool is_first_order_step(const Formula& formula, const LinearEquation& equation, const Mesh& mesh) {
  const auto in_step = [](const FormulaTerm& term) {
    return term.time == 1 ? !is_beside(term) : term.time == 0 && std::abs(term.space[0]) <= 1;
  };
  const auto rate = constant_value(-equation.coefficient(equation.leading) /
                                   equation.coefficient(equation.highest_in_time()));
  if (formula.dimension != 1 || equation.coefficients.size() != 2 || equation.mixed || !rate ||
      !std::ranges::all_of(formula.terms, in_step)) {
    return false;
  }
  const double in_time =
      probed_moment(formula, mesh, mesh.clock.dt(), {0, 0, 0, 2}) * *rate * *rate;
  const double in_space =
      probed_moment(formula, mesh, mesh.clock.dt(), {2 * equation.space_order, 0, 0, 0});
  constexpr double clearly = 1e-6;  // in doubt, the fuller source does no harm
  return std::abs(in_time + in_space) > clearly * std::abs(in_time);
}

using PowerSeries = std::map<Partials, Expr>;

/// The derivatives in space of order below `order`, lowest first.
std::vector<Partials> space_derivatives(std::size_t dimension, int order) {
  std::vector<Partials> all;
  for (int total = 0; total < order; ++total) {
    for (int in_y = 0; in_y <= (dimension > 1 ? total : 0); ++in_y)
      all.push_back({total - in_y, in_y, 0, 0});
  }
  return all;
}

Partials plus(Partials a, const Partials& b) {
  for (std::size_t d = 0; d < a.size(); ++d) a[d] += b[d];
  return a;
}

/// Long division, in d/dt, of the formula's series P by the equation's L gives P = R L + T, where T
/// has no highest derivative in time and is the truncation error of the equation without a source.
/// So P u = R f leaves no other error (Strikwerda, Finite Difference Schemes, section 3.1).
PowerSeries source_operator(const Formula& formula, const LinearEquation& equation,
                            const Mesh& mesh, int order) {
  const Partials highest = equation.highest_in_time();
  PowerSeries removed;  // the quotient so far, times L
  PowerSeries quotient;
  for (int a = order - 1; a >= 0; --a) {
    for (const Partials& in_space : space_derivatives(formula.dimension, order - a)) {
      const Partials own = plus(in_space, {0, 0, 0, a});
      const Partials top = plus(own, highest);
      const Expr r = quotient[own] =
          (moment(formula, mesh, top) - removed[top]) / equation.coefficient(highest);
      for (const auto& [partials, c] : equation.coefficients) {
        Expr& sum = removed[plus(own, partials)];
        sum = sum + r * on_mesh(c, mesh);
      }
    }
  }
  return quotient;
}

/// By offset, the central difference whose error is O(h^order) once it is multiplied by
/// h^derivative.
std::map<int, double> source_difference(int derivative, int order, double h) {
  const int reach = derivative == 0 ? 0 : (derivative + 1) / 2 + (order - derivative + 1) / 2 - 1;
  return central_difference(derivative, reach, h);
}

/// R f by differences: central ones in space, and in t on points within the step.
std::vector<SourceTerm> taylor_source(const Formula& formula, const LinearEquation& equation,
                                      const Mesh& mesh) {
  const int order = order_bound(formula, mesh);
  const bool parabolic = equation.space_order > equation.time_order;  // dt counts as h^2
  const int parts = std::max(1, parabolic ? (order - 1) / 2 : order - 1);
  std::vector<double> times;
  for (int i = 0; i <= parts; ++i) times.push_back(static_cast<double>(i) / parts);

  std::map<std::pair<std::array<int, 2>, double>, Expr> sums;
  for (const auto& [partials, r] : source_operator(formula, equation, mesh, order)) {
    const int a = partials[3];
    const int in_space = partials[0] + partials[1];
    if (a > parts || (parabolic && a > 0 && in_space > 0 && 2 * a + in_space >= order)) continue;
    const std::vector<double> in_t = stencil_weights(a, times);
    for (const auto& [di, in_x] : source_difference(partials[0], order, mesh.x().h)) {
      for (const auto& [dj, in_y] : source_difference(partials[1], order, mesh.axes[1].h)) {
        for (std::size_t l = 0; l < times.size(); ++l) {
          Expr& sum = sums[{{di, dj}, times[l]}];
          sum = sum + r * (in_x * in_y * in_t[l] / std::pow(mesh.clock.dt(), a));
        }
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
  const Expr e = substitute(coefficient, {{"h", mesh.x().h}, {"dt", mesh.clock.dt()}});
  const auto value = constant_value(e);
  if (value && !std::isfinite(*value)) {
    throw InputError("the coefficient " + to_string(coefficient) + " is not finite",
                     {.key = "method.formula"});
  }
  return value ? Expr(*value) : e;
}

int order_bound(const Formula& formula, const Mesh& mesh) {
  // A compact formula averages its derivative in time, or its source, over several nodes, and
  // gains two orders. Only then does the new level keep several nodes as dt goes to zero.
  constexpr double shrink = 1e-12;
  constexpr double survives = 1e-4;
  int width = 0;
  std::vector<double> newest;
  for (const FormulaTerm& term : formula.terms) {
    for (const FormulaTerm& other : formula.terms) {
      width = std::max({width, term.space[0] - other.space[0], term.space[1] - other.space[1]});
    }
    if (term.time != 1) continue;
    newest.push_back(std::abs(probe(term.coefficient, mesh, shrink * mesh.clock.dt())));
  }
  std::sort(newest.rbegin(), newest.rend());
  const bool compact = formula.steady ? std::ranges::any_of(formula.source_terms, is_beside)
                                      : newest.size() > 1 && newest[1] > survives * newest[0];
  constexpr int highest = 8;  // one-sided polynomials of higher degree do more harm than good
  return std::clamp(width + (compact ? 2 : 0), 1, highest);
}

std::vector<SourceTerm> place_source(const Formula& formula, const LinearEquation& equation,
                                     const Mesh& mesh) {
  std::vector<SourceTerm> source;
  source.reserve(formula.source_terms.size());
  for (const auto& [space, time, coefficient] : formula.source_terms) {
    source.push_back({space, static_cast<double>(time), on_mesh(coefficient, mesh)});
  }
  if (!source.empty()) return source;
  const Partials scale = formula.steady ? equation.leading : equation.highest_in_time();
  if (probed_moment(formula, mesh, mesh.clock.dt(), scale) == 0) {
    throw InputError("the formula is inconsistent with the equation: its Taylor series has no " +
                         partial_name(mesh.problem->unknowns[0], scale),
                     {.key = "method.formula"});
  }
  const Expr factor = moment(formula, mesh, scale) / equation.coefficient(scale);
  if (formula.steady) return {{{}, 1, factor}};
  source = multistep_source(formula, equation, mesh);
  if (!source.empty()) return source;
  if (is_first_order_step(formula, equation, mesh)) return {{{}, 0, factor}};
  return taylor_source(formula, equation, mesh);
}

}  // namespace fdverify::typed
