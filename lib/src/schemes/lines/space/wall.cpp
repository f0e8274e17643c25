#include "schemes/lines/space/wall.hpp"

#include <array>
#include <cmath>

#include "expr/build.hpp"

namespace fdverify::lines {
namespace {

Program in_time(const Expr& e) { return {e, {variable("t")}}; }

Expr by_time(const Expr& e, int times = 1) { return derivative_of(e, {0, 0, 0, times}); }

/// Puts a function of time, and its derivative, for an unknown node and that node's rate.
Expr put_history(const Expr& e, const std::string& unknown, int by_x, const Expr& history) {
  return rewrite(e, [&](const Expr& node) {
    const bool wanted =
        node->op == Op::unknown && node->name == unknown && node->partials[0] == by_x;
    return wanted ? by_time(history, node->partials[3]) : node;
  });
}

}  // namespace

Condition condition_at(const Problem& problem, std::size_t side, std::size_t unknown) {
  for (const Condition& condition : problem.boundary[side]) {
    if (condition.unknown == unknown && condition.kind != BoundaryKind::outflow) return condition;
  }
  return {.kind = BoundaryKind::outflow, .unknown = unknown};
}

bool is_steady(const Condition& condition) {
  return !depends_on(condition.alpha, "t") && !depends_on(condition.beta, "t");
}

WallCondition::WallCondition(const Problem& problem, Balance balance, std::size_t side,
                             std::size_t unknown)
    : condition_(condition_at(problem, side, unknown)),
      balance_(std::move(balance)),
      unknowns_(problem.unknowns),
      x_(side == 0 ? problem.space[0].lo : problem.space[0].hi),
      crossing_speed_(problem.space[0].length() / problem.time->length()),
      alpha_(in_time(condition_.alpha)),
      beta_(in_time(condition_.beta)),
      g_(in_time(condition_.value)) {}

double WallCondition::value(const Stage& stage) { return datum(stage) / alpha_({stage.t}); }

double WallCondition::slope(const Stage& stage, double u) {
  return (datum(stage) - alpha_({stage.t}) * u) / beta_({stage.t});
}

double WallCondition::datum(const Stage& stage) {
  double g = g_({stage.t});
  if (!stage.shifted()) return g;
  if (!shifts_) shifts_ = shift_programs();
  const std::array factors{stage.of_u_tt, stage.of_u_ttt, stage.of_j_u_tt};
  for (std::size_t k = 0; k < shifts_->size(); ++k) {
    const double shift = factors[k] * (*shifts_)[k]({stage.t});
    if (std::isfinite(shift)) g += shift;  // data such as sqrt(t) have no series at the start
  }
  return g;
}

std::vector<Program> WallCondition::shift_programs() const {
  if (!is_steady(condition_)) return {};
  return {in_time(by_time(condition_.value, 2)), in_time(by_time(condition_.value, 3)),
          in_time(condition_on_j_u_tt())};
}

// Differentiating u_t = F twice gives u_ttt = J*u_tt + rest, where the rest holds no u_tt. At the
// wall it follows from the data if F is linear, or if it is of first order: the equation then gives
// u_x. Otherwise this term is left out, at a cost of O(dt^3), which is O(h^6) for explicit steps.
Expr WallCondition::condition_on_j_u_tt() const {
  const Expr& g = condition_.value;
  if (balance_.wave) return by_time(g, 3);
  const Expr rate = rate_of(balance_, unknowns_);
  Expr rest = rewrite(by_time(rate, 2), [](const Expr& node) {
    return node->op == Op::unknown && node->partials[3] == 2 ? Expr(0.0) : node;
  });
  rest = condition_.alpha * rest + condition_.beta * differentiate(rest, "x");

  Expr usable = 1.0;
  if (rest->has_unknown && kind() == BoundaryKind::dirichlet) {
    const std::string& u = unknowns_[condition_.unknown];
    const Expr history = g / condition_.alpha;
    rest = put_history(rest, u, 0, history);
    if (rest->has_unknown && balance_.diffusion.empty()) {
      // F = drift - speed*u_x. Where little flows in, the term matters as little as it is known.
      constexpr double least_speed = 0.01;
      const Expr known = put_history(rate, u, 0, history);
      const Expr speed = -partial_derivative(known, make_unknown(u, {1, 0, 0, 0}));
      const Expr drift = put_history(known, u, 1, 0.0);
      rest = put_history(rest, u, 1, (drift - by_time(history)) / speed);
      usable = make_call(">", {make_call("abs", {speed}), least_speed * crossing_speed_});
    }
  }
  if (rest->has_unknown || usable->has_unknown) return 0.0;
  return substitute(make_call("if", {usable, by_time(g, 3) - rest, 0.0}), {{"x", x_}});
}

}  // namespace fdverify::lines
