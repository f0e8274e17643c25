#include "run/conservation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/region.hpp"
#include "model/expectation.hpp"

namespace fdverify {
namespace {

constexpr std::size_t quadrature_cells = 1 << 16;

// Whether data are nothing beside the solution, as a source that cancels to round-off is, or the
// far tail of a pulse.
bool is_negligible(const Expr& data, const Problem& problem, const Points& points, double factor) {
  constexpr double negligible = 1e-9;
  constexpr std::size_t times = 7;
  double size = 0;
  for (const Expr& initial : problem.initial) {
    size = std::max(size, max_abs(sample(initial, points, problem.time->lo)));
  }
  for (std::size_t k = 1; k <= times; ++k) {
    const double largest = max_abs(sample(data, points, time_at(*problem.time, times, k)));
    if (!(factor * largest <= negligible * size)) return false;
  }
  return true;
}

bool has_no_source(const Problem& problem, const Points& points) {
  return std::all_of(problem.equations.begin(), problem.equations.end(), [&](const Equation& e) {
    return is_negligible(e.source, problem, points, problem.time->length());
  });
}

// Whether a term carries u through a wall where u_x = 0, as a*u_x does and dx(k*u_x) does not.
bool convects(const Problem& problem) {
  for (const Equation& equation : problem.equations) {
    for (const Term& term : split_terms(equation)) {
      int highest = 0;
      for (const Expr& node : post_order({expand_derivatives(term.atom)})) {
        highest = std::max(highest, node->partials[0] + node->partials[1] + node->partials[2]);
      }
      if (highest == 1) return true;
    }
  }
  return false;
}

// u itself flows out through a wall that is held at zero; a density such as u^2 does not.
bool is_closed(const Problem& problem, const Points& points, const Expr& density) {
  if (problem.boundary.size() < 2 * problem.dimension()) return false;
  for (const std::vector<Condition>& side : problem.boundary) {
    if (side.empty()) return false;
    for (const Condition& condition : side) {
      if (condition.kind == BoundaryKind::periodic) continue;
      const bool wall =
          condition.kind == BoundaryKind::neumann ||
          (condition.kind == BoundaryKind::dirichlet &&
           partial_derivative(density, make_unknown(problem.unknowns[condition.unknown]))
               ->has_unknown);
      if (!wall || convects(problem) || !is_negligible(condition.value, problem, points, 1))
        return false;
    }
  }
  return true;
}

// G with dx(G) = atom, in u and u_x.
std::optional<Expr> antiderivative(const Expr& atom, const std::string& name) {
  const Expr u = make_unknown(name);
  Expr u_x = make_unknown(name, {1, 0, 0, 0});
  if (atom->op == Op::derivative) {
    return atom->name == "x" ? std::optional(expand_derivatives(atom->args[0])) : std::nullopt;
  }
  if (atom == make_unknown(name, {2, 0, 0, 0})) return u_x;
  const Expr speed = partial_derivative(expand_derivatives(atom), u_x);
  if (atom->has_variable || !same_function(speed * u_x, atom)) return std::nullopt;
  // a(u)*u_x: the integral of a from 0 to u, by three-point Gauss.
  const double offset = std::sqrt(0.15);
  const auto at = [&](double s) { return substitute(speed, {{name, s * u}}); };
  return u * (5 * at(0.5 - offset) + 8 * at(0.5) + 5 * at(0.5 + offset)) / 18;
}

// F in u_t + dx(F) = 0, if the equation can be written so.
std::optional<Program> flux_of(const Problem& problem) {
  const std::string& name = problem.unknowns[0];
  const std::vector<Expr> inputs{variable("x"), variable("t"), make_unknown(name),
                                 make_unknown(name, {1, 0, 0, 0})};
  Expr flux = 0;
  double rate = 0;
  for (const Term& term : split_terms(problem.equations[0])) {
    const auto coefficient = constant_value(term.coefficient);
    if (!coefficient) return std::nullopt;
    if (term.atom == make_unknown(name, {0, 0, 0, 1})) {
      rate = *coefficient;
    } else if (const auto part = antiderivative(term.atom, name)) {
      flux = flux + *coefficient * *part;
    } else {
      return std::nullopt;
    }
  }
  for (const Expr& node : post_order({flux})) {
    if (node->op == Op::unknown && node != inputs[2] && node != inputs[3]) return std::nullopt;
  }
  if (rate == 0) return std::nullopt;
  return Program(flux / rate, inputs);
}

const Sites& sites_for(const Expr& density, const Problem& problem, const Layout& layout) {
  std::size_t k = 0;
  while (k + 1 < problem.unknowns.size() && !depends_on(density, problem.unknowns[k])) ++k;
  return layout[k];
}

}  // namespace

ConservationMonitor::ConservationMonitor(const Case& spec, const Expr& density,
                                         const Layout& layout)
    : spec_(spec),
      layout_(layout),
      sites_(sites_for(density, spec.problem, layout)),
      density_(density),
      program_(density, density_inputs(spec.problem)),
      weights_(weights_of(sites_, spec.measure)),
      coordinates_(sites_.points.dimension()),
      inputs_(sites_.points.dimension() + 1 + spec.problem.unknowns.size()),
      carried_(spec.problem.unknowns.size()),
      scratch_(weights_.size()) {
  const Points& points = sites_.points;
  const Problem& problem = spec.problem;
  for (std::size_t d = 0; d < points.dimension(); ++d) {
    coordinates_[d] = sample(variable(axis_names[d]), points);
  }
  constexpr std::size_t samples = 200;
  const Points inside =
      spec.meaning.domain.is_box() ? cell_centres(problem, samples) : subset(points, samples);
  if (!has_no_source(problem, inside)) return;
  closed_ = is_closed(problem, inside, density);
  if (!closed_ && !spec.measure && is_line(points) && points.size() >= 4 &&
      problem.unknowns.size() == 1 && density->op == Op::unknown) {
    flux_ = flux_of(problem);
  }
}

std::span<const double> ConservationMonitor::densities(const Frame& frame) {
  constexpr double order = 4;
  const std::size_t dimension = coordinates_.size();
  std::copy(coordinates_.begin(), coordinates_.end(), inputs_.begin());
  inputs_[dimension] = {&frame.t, 1};
  for (std::size_t k = 0; dimension + 1 + k < inputs_.size(); ++k) {
    std::span<const double>& input = inputs_[dimension + 1 + k];
    input = layout_.part(frame.values, k);
    if (&layout_[k] == &sites_) continue;
    carried_[k] = depends_on(density_, spec_.problem.unknowns[k])
                      ? carry(layout_[k], input, sites_, spec_.measure, order)
                      : Field{0.0};
    input = carried_[k];
  }
  program_.evaluate(inputs_, scratch_);
  return scratch_;
}

void ConservationMonitor::count_crossing(const Frame& frame) {
  const auto x = frame.points->axis(0);
  const auto u = frame.values;
  const std::size_t last = u.size() - 1;
  const std::array<double, 4> edge{u[0], u[1], u[last - 1], u[last]};
  const double rate =
      (*flux_)({x[0], frame.t, u[0], (u[1] - u[0]) / (x[1] - x[0])}) -
      (*flux_)({x[last], frame.t, u[last], (u[last] - u[last - 1]) / (x[last] - x[last - 1])});
  if (frames_ == 0) {
    first_edge_ = edge;
  } else {
    inflow_ += (frame.t - t_) * (rate + inflow_rate_) / 2;
  }
  inflow_rate_ = rate;
  for (std::size_t i = 0; i < edge.size(); ++i) {
    edge_motion_ = std::max(edge_motion_, std::abs(edge[i] - first_edge_[i]));
  }
}

void ConservationMonitor::observe(const Frame& frame) {
  const auto values = densities(frame);
  const double integral = inner(weights_, values);
  worst_.mass = std::max(worst_.mass, kernels::error_norms(values, weights_, values, 0).l1);
  if (flux_) count_crossing(frame);
  if (frames_++ == 0) start_ = integral;
  t_ = frame.t;
  change_ = integral - start_;
  const double imbalance = std::abs(change_ - inflow_);
  if (frames_ > 1 && !(imbalance <= worst_.imbalance)) {
    worst_.imbalance = imbalance;
    worst_.t = frame.t;
  }
}

double ConservationMonitor::integral_of(const std::vector<Expr>& solution, double t) const {
  Substitutions unknowns;
  for (std::size_t k = 0; k < solution.size(); ++k)
    unknowns[spec_.problem.unknowns[k]] = solution[k];
  const Domain& domain = spec_.meaning.domain;
  Sites cells(Region(spec_.problem, domain.inequality).lattice(quadrature_cells));
  if (!domain.is_box() && sites_.mesh) {
    cells = Sites(centroids_of(*sites_.mesh));
    cells.kind = ValueKind::averages;
    cells.mesh = sites_.mesh;
  }
  return inner(weights_of(cells, spec_.measure),
               values_of(substitute(density_, unknowns), cells, spec_.measure, t));
}

ConservationError ConservationMonitor::result() const {
  // An open boundary is a cell wide, so what crosses it may be out by a few parts in n.
  constexpr double cells = 2;
  // Ends that barely move can let through no more than a like multiple of their motion.
  constexpr double most_gain = 100;
  if (frames_ < 2) return {};
  const Problem& problem = spec_.problem;
  if (problem.dimension() == 0) return worst_;  // an invariant of an ODE: nothing crosses
  const bool streams = spec_.solver->streams();
  const double n = std::pow(static_cast<double>(weights_.size()),
                            1.0 / static_cast<double>(problem.dimension()));
  const double still = most_gain * edge_motion_ * problem.space[0].length();
  ConservationError error = worst_;
  if (flux_ && (streams || still <= error.mass / n)) {
    error.leeway = std::min(still, cells * (std::abs(inflow_) + error.mass) / n);
  } else if (!closed_) {
    if (spec_.exact.empty()) return {};
    const double crossing =
        integral_of(spec_.exact, t_) - integral_of(spec_.exact, problem.time->lo);
    error.imbalance = std::abs(change_ - crossing);
    error.t = t_;
    error.leeway = cells * (std::abs(crossing) + error.mass) / n;
  }
  // A solver that hides its start may have begun from cell averages rather than point values.
  if (!streams)
    error.leeway += 2 * std::abs(start_ - integral_of(problem.initial, problem.time->lo));
  return error;
}

}  // namespace fdverify
