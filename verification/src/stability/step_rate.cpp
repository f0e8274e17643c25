#include "stability/step_rate.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/eigenvalues.hpp"
#include "expr/grid_function.hpp"

namespace fdverify {
namespace {

using analysis::LinearTerm;
using analysis::Matrix;

/// The linearised equations' coefficients at the points, at one time.
class SampledSystem {
 public:
  SampledSystem(const std::vector<std::vector<LinearTerm>>& equations, const Problem& problem,
                const Points& points, double t)
      : size_(equations.size()) {
    for (std::size_t row = 0; row < size_; ++row) {
      for (const LinearTerm& term : equations[row]) {
        const auto column =
            std::find(problem.unknowns.begin(), problem.unknowns.end(), term.unknown) -
            problem.unknowns.begin();
        entries_.push_back({term.partials, row, static_cast<std::size_t>(column),
                            sample(term.coefficient, points, t)});
      }
    }
  }

  /// The eigenvalues of the coefficients of one derivative over those of another; nothing if the
  /// latter are singular.
  [[nodiscard]] std::optional<std::vector<analysis::Complex>> ratios(const Partials& above,
                                                                     const Partials& below,
                                                                     std::size_t point) const {
    const Matrix a = matrix(above, point);
    const Matrix b = matrix(below, point);
    if (size_ == 1 && b(0, 0) != 0.0) return std::vector{a(0, 0) / b(0, 0)};
    const std::optional<Matrix> ratio = solved(b, a);
    return ratio ? std::optional(eigenvalues(*ratio)) : std::nullopt;
  }

 private:
  struct Sampled {
    Partials partials;
    std::size_t row;
    std::size_t column;
    std::vector<double> values;
  };

  [[nodiscard]] Matrix matrix(const Partials& partials, std::size_t point) const {
    Matrix m(size_);
    for (const Sampled& entry : entries_) {
      if (entry.partials == partials) m(entry.row, entry.column) = entry.values[point];
    }
    return m;
  }

  std::size_t size_;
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

/// A wall that gives off heat has alpha/beta > 0 on the high side, and < 0 on the low one.
void note_walls(const Problem& problem, StepRate& found) {
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    for (const Condition& condition : problem.boundary[side]) {
      if (condition.kind != BoundaryKind::robin) continue;
      found.scale_free = false;
      const double ratio = evaluate(condition.alpha / condition.beta, found.point);
      found.feeds = found.feeds || (side % 2 == 0 ? ratio > 0 : ratio < 0);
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
  std::vector<std::vector<LinearTerm>> equations;
  int space_order = 0;
  int time_order = 0;
  for (const Equation& equation : problem.equations) {
    for (const LinearTerm& term : equations.emplace_back(analysis::linearised(equation, state))) {
      if (constant_value(term.coefficient) == 0) continue;
      space_order = std::max(space_order, term.space_order());
      time_order = std::max(time_order, term.time_order());
    }
  }
  if (space_order == 0 || time_order == 0) return {};

  StepRate found{.power = 1.0 * space_order / time_order,
                 .second_order_in_time = time_order > 1,
                 .scale_free = !resolution.map};
  const bool uniform =
      !resolution.map && std::all_of(problem.equations.begin(), problem.equations.end(),
                                     analysis::has_constant_coefficients);
  const std::size_t most_intervals =
      uniform ? 2 : std::array{256U, 32U, 12U}[problem.dimension() - 1];
  const std::size_t n = std::min(resolution.n, most_intervals);
  const Points points = grid_points(problem, {.n = n, .map = resolution.map});
  for (const std::vector<LinearTerm>& terms : equations) {
    for (const LinearTerm& term : terms) {
      const bool principal = term.space_order() == space_order || term.time_order() == time_order;
      const bool in_place = depends_on(term.coefficient, "x") || depends_on(term.coefficient, "y");
      if (constant_value(term.coefficient) != 0 && (!principal || (in_place && found.power > 1))) {
        found.scale_free = false;
      }
    }
  }

  const Partials pivot{0, 0, 0, time_order};
  for (const double part : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    const double t = problem.time->lo + part * problem.time->length();
    const SampledSystem system(equations, problem, points, t);
    for (std::size_t point = 0; point < points.size(); ++point) {
      for (const analysis::Complex& c :
           system.ratios({}, pivot, point).value_or(std::vector<analysis::Complex>{})) {
        const analysis::Complex growth = std::pow(-c, 1.0 / time_order);
        found.feeds = found.feeds || growth.real() > 1e-9 * std::abs(growth);
      }
      for (std::size_t axis = 0, stride = 1; axis < points.dimension();
           stride *= points.axis(axis++).size()) {
        Partials along{};
        along[axis] = space_order;
        const auto ratios = system.ratios(along, pivot, point);
        if (!ratios) continue;
        const auto node = static_cast<double>(point / stride % points.axis(axis).size());
        const double h = spacing_at(problem.space[axis], resolution, node / static_cast<double>(n));
        const double rate = std::pow(analysis::largest_modulus(*ratios), 1.0 / time_order) /
                            std::pow(h, found.power);
        if (!std::isfinite(rate) || rate <= found.rate) continue;
        found.rate = rate;
        found.h = h;
        found.point["t"] = t;
        for (std::size_t d = 0; d < points.dimension(); ++d) {
          found.point[axis_names[d]] = points.coordinate(d, point);
        }
      }
    }
    if (uniform) break;
  }
  if (found.rate == 0) return {};
  for (const auto& [name, value] : state) found.point[name] = evaluate(value, found.point);
  note_walls(problem, found);
  return found;
}

}  // namespace fdverify
