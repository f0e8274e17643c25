// The rate at a node is that of a 1D problem along its row plus that of one along its column, so
// every space, flux and closure of one dimension serves in two. Nothing is split in time.

#include <algorithm>
#include <cmath>
#include <ranges>

#include "expr/build.hpp"
#include "fdverify/error.hpp"
#include "grid/mesh.hpp"
#include "schemes/lines/space/line_operator.hpp"
#include "schemes/lines/time/integrator.hpp"
#include "schemes/plane/schemes.hpp"

namespace fdverify::plane {
namespace {

bool differentiates(const Expr& atom, std::size_t axis) {
  const char* name = axis < axis_names.size() ? axis_names.at(axis) : "t";
  return std::ranges::any_of(post_order({atom}), [&](const Expr& e) {
    return e->op == Op::derivative ? e->name == name : e->partials.at(axis) > 0;
  });
}

// Worked out, dt(t*u) holds a term without a derivative, which both axes would then add.
bool holds_dt(const Expr& atom) {
  return std::ranges::any_of(
      post_order({atom}), [](const Expr& e) { return e->op == Op::derivative && e->name == "t"; });
}

constexpr std::size_t no_axis = 2;
constexpr std::size_t time_axis = 3;

// The problem without the derivatives of the other axis. The terms with no derivative at all go
// with x. The source goes with both, since a wall needs it to match its data to a Runge-Kutta
// stage.
Problem along_axis(Problem problem, std::size_t axis) {
  for (Equation& equation : problem.equations) {
    Expr sum;
    for (const auto& [coefficient, atom] : split_terms(equation)) {
      if (differentiates(atom, 0) && differentiates(atom, 1)) throw InputError(no_such_term(atom));
      if (atom->partials[time_axis] > 1 || holds_dt(atom))
        throw InputError("in 2D " + no_such_term(atom));
      const std::size_t own = differentiates(atom, 1) ? 1 : 0;
      if (own == axis || differentiates(atom, time_axis)) sum = sum + coefficient * atom;
    }
    equation = {.lhs = sum, .source = equation.source};
  }
  const std::size_t kept = axis == no_axis ? 0 : axis;
  problem.space = {problem.space[kept]};
  problem.boundary = {problem.boundary.at(2 * kept), problem.boundary.at(2 * kept + 1)};
  problem.initial.clear();
  return problem;
}

// That problem on one grid line, with its own coordinate called x.
Problem on_line(Problem problem, std::size_t axis, double position) {
  const auto restrict_to_line = [&](Expr& whole) {
    whole = substitute(whole, {{axis_names.at(1 - axis), position}});
    whole = rewrite(whole, [&](const Expr& e) {
      if (e->op == Op::unknown) {
        return make_unknown(e->name, {e->partials.at(axis), 0, 0, e->partials.back()});
      }
      if (e->name != "y" || e->op == Op::parameter) return e;
      return e->op == Op::variable ? variable("x") : make_derivative(e->args[0], "x");
    });
  };
  for (Equation& equation : problem.equations) {
    restrict_to_line(equation.lhs);
    restrict_to_line(equation.source);
  }
  for (Condition& condition : problem.boundary | std::views::join) {
    for (Expr* e : {&condition.alpha, &condition.beta, &condition.value}) restrict_to_line(*e);
  }
  return problem;
}

// The operators of all the grid lines along one axis.
class GridLines {
 public:
  GridLines(const Problem& problem, const Resolution& resolution, const Mesh& mesh,
            std::size_t axis, const Space& space, const lines::Options& options)
      : length_(mesh.axes[axis].size()),
        nodes_(mesh.size()),
        along_(axis == 0 ? 1 : mesh.nx()),
        across_(axis == 0 ? mesh.nx() : 1),
        values_(length_ * problem.unknowns.size()) {
    const Problem whole = along_axis(problem, axis);
    Resolution own = resolution;
    own.h = whole.space[0].length() / static_cast<double>(own.n);
    for (const double position : mesh.axes[1 - axis].nodes) {
      operators_.push_back(std::make_unique<lines::LineOperator>(on_line(whole, axis, position),
                                                                 own, space, options));
    }
  }

  void constrain(const lines::Stage& stage, std::span<double> u) {
    const auto at_ends = [&](auto visit) {
      for (std::size_t first = 0; first < values_.size(); first += length_) {
        for (const std::size_t k : {first, first + length_ - 1}) visit(k);
      }
    };
    for (std::size_t line = 0; line < operators_.size(); ++line) {
      at_ends([&](std::size_t k) { values_[k] = u[entry(line, k)]; });
      operators_[line]->constrain(stage, values_);
      at_ends([&](std::size_t k) { u[entry(line, k)] = values_[k]; });
    }
  }

  void add_rate(const lines::Stage& stage, std::span<const double> u, std::span<double> out) {
    for (std::size_t line = 0; line < operators_.size(); ++line) {
      for_each_entry(line, [&](std::size_t k, std::size_t at) { values_[k] = u[at]; });
      operators_[line]->rate(stage, values_, rates_);
      for_each_entry(line, [&](std::size_t k, std::size_t at) { out[at] += rates_[k]; });
    }
  }

  void list_prescribed(std::vector<std::size_t>& entries) {
    std::ranges::fill(rates_, 1.0);
    operators_.front()->clear_prescribed(rates_);
    for (std::size_t line = 0; line < operators_.size(); ++line) {
      for_each_entry(line, [&](std::size_t k, std::size_t at) {
        if (rates_[k] == 0) entries.push_back(at);
      });
    }
  }

  void list_reads(std::size_t row, std::vector<std::size_t>& entries) const {
    const std::size_t line = row % nodes_ / across_ % operators_.size();
    const std::size_t k = row / nodes_ * length_ + row % nodes_ / along_ % length_;
    for (const std::size_t read : operators_[line]->reads(k)) entries.push_back(entry(line, read));
  }

  [[nodiscard]] bool has_constant_jacobian() const {
    return std::ranges::all_of(operators_, &lines::LineOperator::has_constant_jacobian);
  }

 private:
  [[nodiscard]] std::size_t entry(std::size_t line, std::size_t k) const {
    return k / length_ * nodes_ + line * across_ + k % length_ * along_;
  }

  template <class Visit>
  void for_each_entry(std::size_t line, Visit visit) const {
    for (std::size_t first = 0; first < values_.size(); first += length_) {
      const std::size_t start = entry(line, first);
      for (std::size_t k = 0; k < length_; ++k) visit(first + k, start + k * along_);
    }
  }

  std::size_t length_;
  std::size_t nodes_;
  std::size_t along_;  // strides
  std::size_t across_;
  std::vector<double> values_;
  std::vector<double> rates_ = values_;
  std::vector<std::unique_ptr<lines::LineOperator>> operators_;
};

class PlaneSystem final : public lines::OdeSystem {
 public:
  PlaneSystem(const Problem& problem, const Resolution& resolution, const Mesh& mesh,
              const Space& space, const lines::Options& options)
      : nodes_(mesh.size()),
        rows_(problem, resolution, mesh, 0, space, options),
        columns_(problem, resolution, mesh, 1, space, options) {
    rows_.list_prescribed(prescribed_);
    columns_.list_prescribed(prescribed_);
    for (const lines::Balance& balance : lines::read_balances(along_axis(problem, no_axis))) {
      surplus_.emplace_back(-balance.source, mesh.points());
    }
  }

  [[nodiscard]] std::size_t size() const override { return nodes_ * surplus_.size(); }

  void constrain(const lines::Stage& stage, std::span<double> u) override {
    rows_.constrain(stage, u);
    columns_.constrain(stage, u);
  }

  void rate(const lines::Stage& stage, std::span<const double> u, std::span<double> out) override {
    for (std::size_t k = 0; k < surplus_.size(); ++k) {
      surplus_[k].evaluate(stage.t, out.subspan(k * nodes_, nodes_));
    }
    rows_.add_rate(stage, u, out);
    columns_.add_rate(stage, u, out);
    for (const std::size_t entry : prescribed_) out[entry] = 0;
  }

  [[nodiscard]] std::vector<std::size_t> reads(std::size_t row) const override {
    std::vector<std::size_t> entries;
    rows_.list_reads(row, entries);
    columns_.list_reads(row, entries);
    std::ranges::sort(entries);
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    return entries;
  }

  [[nodiscard]] bool has_constant_jacobian() const override {
    return rows_.has_constant_jacobian() && columns_.has_constant_jacobian();
  }

 private:
  std::size_t nodes_;
  GridLines rows_;
  GridLines columns_;
  std::vector<std::size_t> prescribed_;
  std::vector<GridFunction> surplus_;  // minus the source, which both directions add
};

}  // namespace

void check_lines(const Space& space, const Problem& problem, bool flux_given) {
  if (const auto why = time_objection(problem, false)) throw InputError(why->reason);
  constexpr double golden_section = 0.3819660112501051;  // where no coefficient vanishes by chance
  for (const std::size_t axis : {0U, 1U}) {
    const Interval& across = problem.space[1 - axis];
    const Problem line =
        on_line(along_axis(problem, axis), axis, std::lerp(across.lo, across.hi, golden_section));
    try {
      lines::check_space(space, line, lines::read_balances(line));
      if (flux_given) lines::require_conservation_form(line);
    } catch (const InputError& error) {
      if (axis == 0) throw;
      throw InputError(std::string("along y, read as x from left to right, ") + error.what());
    }
  }
}

std::unique_ptr<Stepper> start_lines(const Problem& problem, const Resolution& resolution,
                                     const Space& space, const Integrator& integrator,
                                     const lines::Options& options) {
  const Mesh mesh(problem, resolution);
  return lines::start_integrator(
      integrator, std::make_unique<PlaneSystem>(problem, resolution, mesh, space, options),
      lines::initial_values(problem.initial, problem, resolution), *problem.time, resolution.steps);
}

}  // namespace fdverify::plane
