#include "schemes/stencil/engine/wall.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/stencil.hpp"

namespace fdverify::classical {
namespace {

using Distances = std::span<const double>;  // of the nodes from the wall

/// Nodes 0, stride, 2*stride, ... Every other node cannot see the shortest wave, which a polynomial
/// of high degree through neighbours would magnify until the wall is less stable than the scheme.
struct Support {
  std::size_t count = 1;
  std::size_t stride = 1;

  [[nodiscard]] std::size_t width() const { return (count - 1) * stride + 1; }

  [[nodiscard]] std::vector<double> points(Distances s) const {
    std::vector<double> chosen(count);
    for (std::size_t i = 0; i < count; ++i) chosen[i] = s[i * stride];
    return chosen;
  }

  void add(const std::vector<double>& weights, double factor, Wall::Plan& plan) const {
    plan.nodes.resize(std::max(plan.nodes.size(), width()));
    for (std::size_t i = 0; i < count; ++i) plan.nodes[i * stride] += factor * weights[i];
  }
};

/// The polynomial through the support, at ghost k.
Wall::Plan extrapolated_ghost(Distances s, std::size_t k, const Support& support) {
  Wall::Plan plan;
  support.add(stencil_weights(0, support.points(s), -s[k]), 1, plan);
  return plan;
}

/// The mirror image u[k] + P(-s[k]) - P(s[k]), where P passes through the support and has the given
/// slope. For a parabola that is u[k] - 2 s[k] slope.
Wall::Plan mirrored_ghost(Distances s, std::size_t k, const Support& support) {
  Wall::Plan plan{std::vector<double>(k + 1)};
  plan.nodes[k] = 1;
  // P = L + (slope - L'(0))*w, where L interpolates and w vanishes on the support with w'(0) = 1.
  const std::vector<double> points = support.points(s);
  for (const double sign : {1.0, -1.0}) {
    const double at = -sign * s[k];
    double w = at;
    for (std::size_t i = 1; i < points.size(); ++i) w *= 1 - at / points[i];
    plan.datum += sign * w;
    if (support.count == 2) continue;
    support.add(stencil_weights(0, points, at), sign, plan);
    support.add(stencil_weights(1, points), -sign * w, plan);
  }
  return plan;
}

/// Solves the one-sided formula for the slope, (-3 u[0] + 4 u[1] - u[2])/(2 h) at degree 2, for
/// u[0].
Wall::Plan one_sided_node(Distances s, std::size_t degree) {
  std::vector<double> weights = stencil_weights(1, s.first(degree + 1));
  const double own = weights.front();
  for (double& weight : weights) weight /= -own;
  weights.front() = 0;
  return {weights, 1 / own};
}

/// The ghost for which the central second difference at the wall is the one-sided difference of
/// the given slope and the central slopes at nodes 1 and 2.
Wall::Plan nested_ghost(Distances s) {
  const std::vector<double> outer = stencil_weights(1, s.first(3));
  const double h2 = s[1] * s[1];
  Wall::Plan plan{{2, -1, 0, 0}, h2 * outer[0]};
  for (std::size_t node = 1; node <= 2; ++node) {
    const std::vector<double> slope = stencil_weights(1, s.subspan(node - 1, 3), s[node]);
    for (std::size_t i = 0; i < 3; ++i) plan.nodes[node - 1 + i] += h2 * outer[node] * slope[i];
  }
  return plan;
}

std::vector<double> distances(const Mesh& mesh, std::size_t side, std::size_t count) {
  const std::size_t n = mesh.x.size();
  if (count > n) {
    throw InputError(fmt::format("the scheme's closure at the {} end needs n >= {}, not {}",
                                 side_names[side], count - 1, n - 1),
                     {.key = "refine.n"});
  }
  std::vector<double> s(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double stretched = side == 0 ? mesh.x[i] - mesh.x[0] : mesh.x[n - 1] - mesh.x[n - 1 - i];
    s[i] = mesh.uniform ? static_cast<double>(i) * mesh.h : stretched;
  }
  return s;
}

}  // namespace

SchemeOption closure_option() {
  return {.key = "closure",
          .choices = {"ghost", "one-sided", "nested"},
          .fallback = "ghost",
          .summary = "how a Neumann or Robin condition enters"};
}

Closure chosen_closure(const Method& method) {
  const auto option = method.options.find("closure");
  if (option == method.options.end() || option->second == "ghost") return Closure::ghost;
  return option->second == "nested" ? Closure::nested : Closure::one_sided;
}

std::array<bool, 2> leaving_ends(const Expr& speed, const Mesh& mesh) {
  constexpr std::size_t samples = 8;
  const Clock clock{mesh.clock.time, samples};
  Program at(speed, {variable("x"), variable("t")});
  double left = 0;
  double right = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    left += at({mesh.x.front(), clock.at(k, 0.5)});
    right += at({mesh.x.back(), clock.at(k, 0.5)});
  }
  return {left < 0, right > 0};
}

Wall::Signal::Signal(const Expr& e, const Clock& clock) {
  if (const auto value = constant_value(e)) {
    constant_ = *value;
  } else {
    table_.emplace(Program(e, {variable("t")}), clock.time, clock.steps);
  }
}

Wall::Wall(const Mesh& mesh, std::size_t side, const Closing& closing, std::size_t reach)
    : plans_(1) {
  const Condition& condition = mesh.problem->condition(side);
  const auto order = static_cast<std::size_t>(closing.order);
  const std::size_t slope_degree = std::max<std::size_t>(order, 2);
  const auto nodes = [&](std::size_t count) {
    return distances(mesh, side, std::max(count, reach + 1));
  };
  // An error of order h^p in a ghost costs no more than that. For transport the least such degree
  // is also the most stable.
  const auto extrapolate = [&](std::size_t ghosts, std::size_t degree) {
    const bool delicate = closing.transport && !closing.leaving[side] && degree > 3;
    const Support support{degree + 1, delicate ? 2U : 1U};
    for (std::size_t k = 1; k <= ghosts; ++k) {
      plans_.push_back(extrapolated_ghost(nodes(support.width()), k, support));
    }
  };
  const std::size_t degree = closing.transport ? order - 1 : order;

  if (condition.kind == BoundaryKind::dirichlet) {
    sets_node_ = true;
    given_ = Signal(condition.value / condition.alpha, mesh.clock);
    plans_[0].datum = 1;
    extrapolate(reach - 1, degree);
  } else if (condition.kind == BoundaryKind::outflow && closing.transport) {
    extrapolate(reach, closing.leaving[side] ? degree : 0);
  } else {
    if (condition.kind != BoundaryKind::outflow) {
      const Expr inward = Expr(side == 0 ? 1 : -1) / condition.beta;
      given_ = Signal(inward * condition.value, mesh.clock);
      feedback_ = Signal(inward * condition.alpha, mesh.clock);
    }
    if (closing.closure == Closure::one_sided) {
      sets_node_ = true;
      plans_[0] = one_sided_node(nodes(slope_degree + 2), slope_degree);  // short of the far wall
      extrapolate(reach - 1, degree);
    } else if (closing.closure == Closure::nested) {
      if (order > 2 || reach > 1) {
        throw InputError("the nested closure suits only three-point schemes of second order",
                         {.key = "method.closure", .hint = "use 'ghost' or 'one-sided'"});
      }
      plans_.push_back(nested_ghost(nodes(4)));
    } else {
      const Support support{slope_degree, slope_degree > 2 ? 2U : 1U};
      for (std::size_t k = 1; k <= reach; ++k) {
        plans_.push_back(mirrored_ghost(nodes(support.width()), k, support));
      }
    }
  }
  rules_.resize(plans_.size());
  gains_.resize(plans_.size());
  weigh(feedback_(mesh.clock.time.lo));
}

std::size_t Wall::width() const {
  std::size_t width = 1;
  for (const Plan& plan : plans_) width = std::max(width, plan.nodes.size());
  return width;
}

void Wall::weigh(double feedback) {
  for (std::size_t k = 0; k < plans_.size(); ++k) {
    std::vector<double>& weights = rules_[k].weights;
    weights = plans_[k].nodes;
    gains_[k] = plans_[k].datum;
    const double own = plans_[k].datum * feedback;
    if (own == 0) continue;
    if (k > 0) {
      weights[0] -= own;
    } else {  // u[0] stands on both sides of its own rule
      for (double& weight : weights) weight /= 1 + own;
      gains_[k] /= 1 + own;
    }
  }
}

void Wall::move_to(double t) {
  time_ = t;
  if (varies()) weigh(feedback_(t));
  const double given = given_(t);
  for (std::size_t k = 0; k < rules_.size(); ++k) rules_[k].constant = gains_[k] * given;
}

bool extrapolates_in_time(const Mesh& mesh, std::size_t side, const Closing& closing) {
  return !mesh.periodic && closing.leapfrog && closing.transport && closing.leaving[side] &&
         mesh.problem->condition(side).kind == BoundaryKind::outflow;
}

}  // namespace fdverify::classical
