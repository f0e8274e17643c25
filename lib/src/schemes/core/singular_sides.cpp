#include "schemes/core/singular_sides.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "expr/build.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/norms.hpp"
#include "fdverify/internal/posing.hpp"

namespace fdverify {
namespace {

/// Expressions without unknowns, on and near one side.
class SideLimits {
 public:
  SideLimits(const Problem& problem, std::size_t side)
      : problem_(problem),
        axis_(side / 2),
        wall_(side % 2 == 0 ? problem.space[axis_].lo : problem.space[axis_].hi),
        inward_((side % 2 == 0 ? 1 : -1) * stride * problem.space[axis_].length()) {}

  [[nodiscard]] Expr distance() const { return variable(axis_names.at(axis_)) - wall_; }

  /// NaN, infinite, or only kept from it by rounding, as 1/sin(x) is at pi.
  [[nodiscard]] bool is_singular(const Expr& e) const {
    constexpr double leap = 1e9;
    const double on_wall = size_at(e, wall_);
    const double beside = size_at(e, wall_ + inward_);
    return !std::isfinite(on_wall) || (beside > 0 && on_wall > leap * beside);
  }

  [[nodiscard]] bool vanishes(const Expr& e) const {
    constexpr double rounding = 1e-9;
    return size_at(e, wall_) <= rounding * size_at(e, wall_ + inward_);
  }

  /// As an expression in the other coordinates and t. Nothing unless two extrapolations agree.
  [[nodiscard]] std::optional<Expr> limit(const Expr& e) const {
    constexpr double agreement = 1e-6;  // a pole or a logarithm differs by its own size
    const Expr value = extrapolated(e, inward_);
    const double doubt = size_at(value - extrapolated(e, inward_ / 2), wall_);
    const double size = std::max(size_at(value, wall_), max_abs(probe(e, problem_, samples)));
    return std::isfinite(doubt) && doubt <= agreement * size ? std::optional(value) : std::nullopt;
  }

  [[nodiscard]] Expr patched(const Expr& e, const Expr& on_wall) const {
    constexpr double node_rounding = 1e-8;  // of the stride
    const Expr near = make_call("<", {call("abs", distance()), node_rounding * std::abs(inward_)});
    return make_call("if", {near, on_wall, e});
  }

 private:
  /// Of the domain's length. The error of a limit is its sixth power.
  static constexpr double stride = 1.0 / 4096;
  static constexpr std::size_t samples = 8;

  [[nodiscard]] double size_at(const Expr& e, double position) const {
    Problem slice{.space = problem_.space, .time = problem_.time};
    slice.space[axis_] = {position, position};
    return max_abs(probe(e, slice, samples));
  }

  /// By the polynomial through six points, whose sixth difference is zero.
  [[nodiscard]] Expr extrapolated(const Expr& e, double step) const {
    Expr sum;
    double position = wall_;
    for (const double weight : {6, -15, 20, -15, 6, -1}) {
      position += step;
      sum = sum + weight * substitute(e, {{axis_names.at(axis_), position}});
    }
    return sum;
  }

  const Problem& problem_;
  std::size_t axis_;
  double wall_;
  double inward_;
};

Partials along(std::size_t axis, int order) {
  Partials partials{};
  partials.at(axis) = order;
  return partials;
}

/// The coefficient of the highest derivative in time.
Expr mass_of(const std::vector<Term>& terms) {
  const Term* highest = nullptr;
  for (const Term& term : terms) {
    if (term.atom->partials.back() > (highest ? highest->atom->partials.back() : 0))
      highest = &term;
  }
  return highest ? highest->coefficient : 1.0;
}

/// The terms over the scale, with g*dx(w*v) as g*w*dx(v) + g*w_x*v wherever g is singular.
std::vector<Term> scaled_terms(const std::vector<Term>& terms, const Expr& scale,
                               const SideLimits& side) {
  Expr sum;
  for (const auto& [coefficient, atom] : terms) {
    const Expr g = coefficient == scale ? 1.0 : coefficient / scale;
    if (atom->op != Op::derivative || !side.is_singular(g)) {
      sum = sum + g * atom;
      continue;
    }
    for (const auto& [w, v] : split_terms(atom->args[0])) {
      sum = sum + simplify(g * w) * make_derivative(v, atom->name) +
            simplify(g * differentiate(w, atom->name)) * v;
    }
  }
  return split_terms(sum);
}

/// Whether the given slope is zero, but for rounding as of sin(pi).
bool is_flat(const Condition& condition, const Problem& problem, std::size_t side) {
  constexpr double rounding = 1e-12;
  constexpr std::size_t samples = 8;
  const double size = problem.initial.empty()
                          ? 1
                          : max_abs(probe(problem.initial[condition.unknown], problem, samples));
  return max_abs(probe(condition.value, problem, samples)) * problem.space[side / 2].length() <=
         rounding * size;
}

/// The condition that gives the slope of the unknown whose slope the atom holds, or null.
const Condition* slope_condition(const Expr& atom, const Problem& problem, std::size_t side) {
  for (const Condition& condition : problem.boundary[side]) {
    const Expr slope = make_unknown(problem.unknowns[condition.unknown], along(side / 2, 1));
    if (condition.kind == BoundaryKind::neumann &&
        std::ranges::count(post_order({atom}), slope) > 0) {
      return &condition;
    }
  }
  return nullptr;
}

/// With a pole b/x, the term g*k*u_x is g*k*(u_x - slope), which tends to b*k*u_xx, and g*k*slope,
/// which must cancel a pole of the source. Nothing if some part has no limit.
std::optional<Equation> limit_equation(const Equation& equation, const Expr& scale,
                                       const Problem& problem, std::size_t side) {
  const SideLimits limits(problem, side);
  const Expr source = equation.source / scale;
  Expr on_wall = source;
  Expr sum;
  for (const auto& [g, atom] : scaled_terms(split_terms(equation), scale, limits)) {
    if (!limits.is_singular(g)) {
      sum = sum + g * atom;
    } else if (const std::optional<Expr> value = limits.limit(g)) {
      sum = sum + limits.patched(g, *value) * atom;
    } else {
      const Condition* condition = slope_condition(atom, problem, side);
      const std::optional<Expr> residue = limits.limit(g * limits.distance());
      if (condition == nullptr || !residue || atom->op == Op::derivative) return {};
      const std::string& u = problem.unknowns[condition->unknown];
      const Expr slope = make_unknown(u, along(side / 2, 1));
      const Expr k = simplify(partial_derivative(atom, slope));
      const bool flat = is_flat(*condition, problem, side);
      if (!same_function(atom, k * slope) || (k->has_unknown && !flat)) return {};
      sum = sum + limits.patched(g, 0.0) * atom +
            limits.patched(0.0, *residue) * k * make_unknown(u, along(side / 2, 2));
      if (!flat) on_wall = on_wall - g * k * condition->value;
    }
  }
  const std::optional<Expr> value = limits.limit(on_wall);
  if (!value) return {};
  return Equation{.lhs = sum, .source = limits.patched(source, *value), .text = equation.text};
}

/// A steady equation is scaled by its second derivative across the side, if that vanishes there.
/// In conservation form and with a slope, the half cell's balance serves as it is.
std::optional<Expr> vanishing_scale(const Equation& equation, const Problem& problem,
                                    std::size_t side) {
  const Condition& condition = problem.boundary[side].front();
  const SideLimits limits(problem, side);
  const Expr residual = equation.lhs - equation.rhs;
  const Expr expanded = expand_derivatives(residual);
  Expr scale = simplify(partial_derivative(
      expanded, make_unknown(problem.unknowns[condition.unknown], along(side / 2, 2))));
  if (problem.time || scale->has_unknown || !scale->has_variable || !limits.vanishes(scale) ||
      (expanded != residual && !is_flat(condition, problem, side))) {
    return {};
  }
  return scale;
}

/// Nothing if the equation is regular on the side.
std::optional<Equation> regular_equation(const Equation& equation, const Problem& problem,
                                         std::size_t side) {
  if (const std::optional<Expr> scale = vanishing_scale(equation, problem, side)) {
    if (auto scaled = limit_equation(equation, *scale, problem, side)) return scaled;
  }
  const SideLimits limits(problem, side);
  const std::vector<Term> terms = split_terms(equation);
  const Expr mass = mass_of(terms);
  const auto singular = std::ranges::find_if(terms, [&](const Term& term) {
    return term.coefficient != mass && limits.is_singular(term.coefficient / mass);
  });
  if (singular == terms.end() && !limits.is_singular(equation.source / mass)) return {};
  if (auto regular = limit_equation(equation, mass, problem, side)) return regular;
  throw InputError(
      fmt::format("{} is not finite on the {} side, and the equation has no limit there that a "
                  "node could solve",
                  singular == terms.end()
                      ? "the source"
                      : "the coefficient of " + to_string(singular->atom, problem.coordinates),
                  side_names.at(side)),
      {.key = "problem.boundary", .hint = "give the value there, or move the side"});
}

/// A stepper, with the problem that it points into.
class OwningStepper final : public Stepper {
 public:
  OwningStepper(Problem problem, const Scheme& scheme, const Resolution& resolution,
                const Method& method)
      : problem_(std::move(problem)), stepper_(scheme.start(problem_, resolution, method)) {}

  void advance(std::size_t from, std::size_t count) override { stepper_->advance(from, count); }
  std::vector<std::span<double>> state() override { return stepper_->state(); }
  [[nodiscard]] std::span<const double> values() const override { return stepper_->values(); }
  [[nodiscard]] std::string failure() const override { return stepper_->failure(); }

 private:
  Problem problem_;
  std::unique_ptr<Stepper> stepper_;
};

}  // namespace

RegularProblem regularised(const Problem& problem) {
  RegularProblem regular{problem};
  const auto gives_slope = [](const Condition& c) {
    return c.kind == BoundaryKind::neumann || c.kind == BoundaryKind::robin;
  };
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    if (problem.boundary[side].empty() ||
        !std::ranges::all_of(problem.boundary[side], gives_slope)) {
      continue;
    }
    bool singular = false;
    for (Equation& equation : regular.problem.equations) {
      if (std::optional<Equation> changed = regular_equation(equation, problem, side)) {
        equation = std::move(*changed);
        singular = true;
      }
    }
    if (singular) regular.sides.push_back(side);
  }
  return regular;
}

Scheme regularising(Scheme scheme) {
  const auto plain = std::make_shared<const Scheme>(scheme);
  scheme.objection = [plain](const Problem& problem) {
    return objection_to(*plain, regularised(problem).problem);
  };
  if (plain->start) {
    scheme.start = [plain](const Problem& problem, const Resolution& level, const Method& method) {
      return std::make_unique<OwningStepper>(regularised(problem).problem, *plain, level, method);
    };
  } else {
    scheme.steady = [plain](const Problem& problem, const Resolution& level, const Method& method) {
      return plain->steady(regularised(problem).problem, level, method);
    };
  }
  return scheme;
}

}  // namespace fdverify
