// Peaceman and Rachford's alternating directions. With L = Lx + Ly, k = dt/2 and the change
// d = u[n+1] - u[n], their two half steps are the same as
//
//   (1 - k*Lx) w = dt*(L u[n] + f),    (1 - k*Ly) d = w.
//
// On the left and right walls w is what the second equation makes of the boundary data. The data at
// the half step would not do: w belongs to no time level.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kernels/combine.hpp"
#include "schemes/plane/evolution/evolution.hpp"
#include "schemes/plane/evolution/families.hpp"
#include "schemes/plane/schemes.hpp"

namespace fdverify::plane {
namespace {

// The terms along one axis, and the factors of 1 - k*L on each grid line. A term in u is shared.
class Direction {
 public:
  Direction(const GridProblem& grid, std::size_t axis, double t)
      : space(grid.differences(terms_along(grid.equation, axis), Convection::central, t)),
        axis_(axis) {
    const BoxMatrix matrix =
        identity_plus(-grid.resolution.dt / 2, space.matrix, grid.walls.fixed_nodes());
    for (std::size_t line = 0; line < grid.mesh.axes[1 - axis].size(); ++line) {
      lines_.push_back(matrix.line_solver(axis, line));
    }
    if (axis == 1) columns_.resize(matrix.size());
  }

  void solve(std::span<double> values) {
    const std::size_t length = values.size() / lines_.size();
    const auto solve_line = [&](std::size_t line) {
      if (axis_ == 0) return lines_[line].solve(values.subspan(line * length, length));
      const auto column = std::span(columns_).subspan(line * length, length);
      for (std::size_t j = 0; j < length; ++j) column[j] = values[j * lines_.size() + line];
      lines_[line].solve(column);
      for (std::size_t j = 0; j < length; ++j) values[j * lines_.size() + line] = column[j];
    };
    for_each_line(lines_.size(), length, std::cref(solve_line));
  }

  Differences space;

 private:
  static std::vector<PdeTerm> terms_along(const Pde& equation, std::size_t axis) {
    std::vector<PdeTerm> terms;
    for (PdeTerm term : linear_terms(equation)) {
      if (term.order() == 0) term.outer = term.outer / 2;
      if (!term.along(1 - axis)) terms.push_back(term);
    }
    return terms;
  }

  std::size_t axis_;
  std::vector<TridiagonalSolver> lines_;
  std::vector<double> columns_;
};

class AdiStepper final : public Evolution {
 public:
  using Evolution::Evolution;

 private:
  void take_step(std::size_t step) override {
    using kernels::combine;
    const double k = dt_ / 2;
    const Walls& walls = grid_.walls;
    move_to(step);
    if (!x_ || varies_) {
      grid_.walls.move_to(t_ + k);  // the coefficients are those of the half step
      x_.emplace(grid_, 0, t_ + k);
      y_.emplace(grid_, 1, t_ + k);
      grid_.walls.move_to(t_);
    }

    // The source and the slopes in x enter as means of the two levels. Those in y enter at the old
    // level, and their change belongs to the second equation.
    x_->space.matrix.multiply(u_, w_);
    y_->space.apply(walls, u_, scratch_);
    combine({{2 * k, w_}, {2 * k, scratch_}}, w_);
    std::ranges::fill(slope_change_, 0.0);
    for (const std::size_t level : {step, step + 1}) {
      move_to(level);
      add_source(k, w_);
      walls.add_data(x_->space.links, k, w_);
      walls.add_data(y_->space.links, level == step ? -k : k, slope_change_);
    }

    walls.impose(wall_change_);
    for (const std::size_t node : walls.fixed_nodes()) wall_change_[node] -= u_[node];
    y_->space.matrix.multiply(wall_change_, scratch_);
    for (const std::size_t node : walls.fixed_nodes()) {
      const double along_wall = k * scratch_[node] + slope_change_[node];
      w_[node] = wall_change_[node] - (std::isfinite(along_wall) ? along_wall : 0);  // as 1/x at 0
    }
    x_->solve(w_);

    combine({{1, w_}, {1, slope_change_}}, w_);
    for (const std::size_t node : walls.fixed_nodes()) w_[node] = wall_change_[node];
    y_->solve(w_);
    combine({{1, u_}, {1, w_}}, u_);
    walls.impose(u_);
  }

  std::optional<Direction> x_;
  std::optional<Direction> y_;
  std::vector<double> w_ = std::vector<double>(u_.size());
  std::vector<double> wall_change_ = w_;  // d at the fixed nodes, and 0 elsewhere
  std::vector<double> slope_change_ = w_;
  std::vector<double> scratch_ = w_;
};

// An operator along one axis, with {0}, {1} and {2} for the values before, at and after the node.
using LineFormulas = std::array<const char*, 2>;

// (1 - k*Lx)*(1 - k*Ly) u[n+1] = (1 + k*Lx)*(1 + k*Ly) u[n] + dt*f, perhaps with half of q*u in
// each.
std::string adi_formula(const LineFormulas& operators, bool reacts) {
  const auto product = [&](char sign, const char* level) {
    const auto factor = [&](std::size_t axis, const auto& value) {
      const std::string along =
          fmt::format(fmt::runtime(operators.at(axis)), value("-1"), value(""), value("+1"));
      return reacts ? fmt::format("({0} {1} dt/2*({2} + q/2*{0}))", value(""), sign, along)
                    : fmt::format("({} {} dt/2*{})", value(""), sign, along);
    };
    return factor(0, [&](const char* di) {
      return factor(1, [&](const char* dj) { return fmt::format("u[i{},j{},{}]", di, dj, level); });
    });
  };
  return fmt::format("({} - {})/dt = (f[i,j,n] + f[i,j,n+1])/2", product('-', "n+1"),
                     product('+', "n"));
}

Scheme alternating(const Family& family, const LineFormulas& operators) {
  Scheme scheme = of_family(
      family, {.name = "adi",
               .summary = "Peaceman-Rachford: implicit along x for half a step, then along y",
               .aliases = {"peaceman-rachford"},
               .formula = adi_formula(operators, false),
               .time_order = 2,
               .space_order = 2,
               .stability = {.number = "r"},
               .start = [](const Problem& problem, const Resolution& resolution, const Method&) {
                 return std::make_unique<AdiStepper>(problem, resolution);
               }});
  scheme.specialise = [operators](Scheme& chosen, const Method&) {
    chosen.model += " + q*u";
    chosen.formula = adi_formula(operators, true);
  };
  scheme.objection = [of_its_family = scheme.objection](const Problem& problem) {
    if (auto why = of_its_family(problem)) return why;
    return objection(problem, {.takes = [](const PdeTerm& term) { return !term.mixed(); }});
  };
  return scheme;
}

}  // namespace

Scheme heat_adi() {
  return alternating(heat_2d, {"a*({0} - 2*{1} + {2})/h^2", "b*({0} - 2*{1} + {2})/h^2"});
}

Scheme convection_adi() {
  return alternating(convection_2d, {"(mu*({0} - 2*{1} + {2})/h^2 - a*({2} - {0})/(2*h))",
                                     "(nu*({0} - 2*{1} + {2})/h^2 - b*({2} - {0})/(2*h))"});
}

}  // namespace fdverify::plane
