#include "stability/step_rate.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/matrix.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify {
namespace {

using analysis::LinearTerm;
using analysis::Matrix;

struct LinearisedEquations {
  std::vector<std::vector<LinearTerm>> equations{};
  int space_order = 0;
  int time_order = 0;
  bool varies = false;  ///< a coefficient depends on position, not just through the solution
  bool has_lower_terms = false;
};

/// Linearised about the state's values but not its slopes, as in a state of rest. Coefficients of
/// the highest derivatives may hold slopes, and do get them.
LinearisedEquations linearised_equations(const Problem& problem, const Substitutions& state) {
  Substitutions flat;
  Substitutions filled;
  for (const auto& [name, value] : state) {
    flat[name] = variable(name + "'");
    filled[name + "'"] = value;
  }
  LinearisedEquations system;
  for (const Equation& equation : problem.equations) {
    for (const LinearTerm& term :
         system.equations.emplace_back(analysis::linearised(equation, state))) {
      if (constant_value(term.coefficient) == 0) continue;
      system.space_order = std::max(system.space_order, term.space_order());
      system.time_order = std::max(system.time_order, term.time_order());
    }
  }
  const auto lower = [&](const LinearTerm& term) {
    return term.space_order() < system.space_order && term.time_order() < system.time_order;
  };
  for (std::size_t row = 0; row < system.equations.size(); ++row) {
    std::erase_if(system.equations[row], lower);
    for (LinearTerm& term : analysis::linearised(problem.equations[row], flat)) {
      for (const char* axis : axis_names)
        system.varies = system.varies || depends_on(term.coefficient, axis);
      if (!lower(term) || constant_value(term.coefficient) == 0) continue;
      system.has_lower_terms = true;
      term.coefficient = substitute(term.coefficient, filled);
      system.equations[row].push_back(term);
    }
  }
  return system;
}

/// The linearised equations' coefficients at the points, at one time.
class SampledSystem {
 public:
  SampledSystem(const std::vector<std::vector<LinearTerm>>& equations, const Problem& problem,
                const Points& points, double t)
      : size_(std::ssize(equations)) {
    for (Eigen::Index row = 0; row < size_; ++row) {
      for (const LinearTerm& term : equations[static_cast<std::size_t>(row)]) {
        const auto column =
            std::find(problem.unknowns.begin(), problem.unknowns.end(), term.unknown) -
            problem.unknowns.begin();
        entries_.push_back({term.partials, row, column, sample(term.coefficient, points, t)});
      }
    }
  }

  /// The eigenvalues of the coefficients of one derivative over those of another; none if the
  /// latter are singular.
  [[nodiscard]] std::vector<analysis::Complex> ratios(const Partials& above, const Partials& below,
                                                      std::size_t point) const {
    const Matrix a = matrix(above, point);
    const Matrix b = matrix(below, point);
    if (size_ == 1 && b(0, 0) != 0.0) return {a(0, 0) / b(0, 0)};
    const std::optional<Matrix> ratio = analysis::solved(b, a);
    return ratio ? analysis::eigenvalues(*ratio) : std::vector<analysis::Complex>{};
  }

 private:
  struct Sampled {
    Partials partials;
    Eigen::Index row;
    Eigen::Index column;
    std::vector<double> values;
  };

  [[nodiscard]] Matrix matrix(const Partials& partials, std::size_t point) const {
    Matrix m = Matrix::Zero(size_, size_);
    for (const Sampled& entry : entries_) {
      if (entry.partials == partials) m(entry.row, entry.column) = entry.values[point];
    }
    return m;
  }

  Eigen::Index size_;
  std::vector<Sampled> entries_;
};

/// The smaller gap beside a node, on the level's own grid.
double spacing_at(const Interval& interval, const Resolution& resolution, double share) {
  const double step = 1.0 / static_cast<double>(resolution.n);
  if (!resolution.map) return interval.length() * step;
  const auto mapped = [&](double s) { return evaluate(*resolution.map, {{"s", s}}); };
  const double s = std::clamp(share, step, 1 - step);
  return interval.length() * std::min(mapped(s) - mapped(s - step), mapped(s + step) - mapped(s));
}

/// Looks at the nodes of a grid of n intervals at time t, for a faster point than the one found.
void take_fastest(const LinearisedEquations& system, const Problem& problem,
                  const Resolution& resolution, std::size_t n, double t, StepRate& found) {
  const Points points = grid_points(problem, {.n = n, .map = resolution.map});
  const SampledSystem sampled(system.equations, problem, points, t);
  const Partials pivot{0, 0, 0, system.time_order};
  const double root = 1.0 / system.time_order;
  for (std::size_t point = 0; point < points.size(); ++point) {
    for (const analysis::Complex& c : sampled.ratios({}, pivot, point)) {
      const analysis::Complex growth = std::pow(-c, root);
      found.physical_growth = found.physical_growth || growth.real() > 1e-9 * std::abs(growth);
    }
    std::size_t rest = point;
    for (std::size_t axis = 0; axis < points.dimension(); ++axis) {
      const auto node = static_cast<double>(rest % points.axis(axis).size());
      rest /= points.axis(axis).size();
      Partials along{};
      along[axis] = system.space_order;
      const double h = spacing_at(problem.space[axis], resolution, node / static_cast<double>(n));
      const double rate =
          std::pow(analysis::largest_modulus(sampled.ratios(along, pivot, point)), root) /
          std::pow(h, found.power);
      along[axis] = 1;
      const double lower_rate = analysis::largest_modulus(sampled.ratios(along, pivot, point)) / h +
                                analysis::largest_modulus(sampled.ratios({}, pivot, point));
      if (!std::isfinite(rate + lower_rate) ||
          std::pair(rate, lower_rate) <= std::pair(found.rate, found.lower_rate))
        continue;
      found.lower_rate = lower_rate;
      found.rate = rate;
      found.h = h;
      found.point["t"] = t;
      found.spacings.clear();
      for (std::size_t d = 0, index = point; d < points.dimension();
           index /= points.axis(d++).size()) {
        const auto place = static_cast<double>(index % points.axis(d).size());
        found.spacings.push_back(
            spacing_at(problem.space[d], resolution, place / static_cast<double>(n)));
        found.point[axis_names[d]] = points.coordinate(d, point);
      }
    }
  }
}

/// A wall that gives off heat has alpha/beta > 0 on the high side, and < 0 on the low one.
void note_walls(const Problem& problem, StepRate& found) {
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    for (const Condition& condition : problem.boundary[side]) {
      if (condition.kind != BoundaryKind::robin) continue;
      found.scale_free = false;
      const double ratio = evaluate(condition.alpha / condition.beta, found.point);
      found.physical_growth = found.physical_growth || (side % 2 == 0 ? ratio > 0 : ratio < 0);
    }
  }
}

}  // namespace

std::optional<StepRate> step_rate(const Problem& problem, const std::vector<Expr>& exact,
                                  const Resolution& resolution) {
  if (!problem.time || problem.equations.size() != problem.unknowns.size()) return {};
  Substitutions state;
  for (std::size_t k = 0; k < problem.unknowns.size(); ++k) {
    const std::vector<Expr>& known = exact.empty() ? problem.initial : exact;
    state[problem.unknowns[k]] = k < known.size() ? known[k] : Expr();
  }
  const LinearisedEquations system = linearised_equations(problem, state);
  if (system.space_order == 0 || system.time_order == 0) return {};

  StepRate found{.power = 1.0 * system.space_order / system.time_order};
  bool open = system.varies;
  for (std::size_t axis = 0; axis < problem.dimension(); ++axis)
    open = open || !problem.periodic(axis);
  found.convective = open && system.space_order == 1;
  found.scale_free = !resolution.map && !system.varies && !system.has_lower_terms;

  const bool uniform =
      !resolution.map && std::all_of(problem.equations.begin(), problem.equations.end(),
                                     analysis::has_constant_coefficients);
  const std::size_t most_intervals =
      uniform ? 2 : std::array{256U, 32U, 12U}[problem.dimension() - 1];
  const std::size_t n = std::min(resolution.n, most_intervals);
  for (const double part : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    take_fastest(system, problem, resolution, n, problem.time->lo + part * problem.time->length(),
                 found);
    if (uniform) break;
  }
  if (found.rate == 0) return {};
  for (const auto& [name, value] : state) found.point[name] = evaluate(value, found.point);
  note_walls(problem, found);
  return found;
}

}  // namespace fdverify
