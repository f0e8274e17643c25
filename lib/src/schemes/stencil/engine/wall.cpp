#include "schemes/stencil/engine/wall.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/error.hpp"
#include "fdverify/stencil.hpp"

namespace fdverify::classical {
namespace {

using Distances = std::span<const double>;  // of the nodes from the wall

/// Every other node cannot see the shortest wave, which a polynomial of high degree through
/// neighbours would magnify until the wall is less stable than the scheme.
constexpr std::size_t every_other = 2;

/// The mirror image u[k] + P(-s[k]) - P(s[k]). For a parabola that is u[k] - 2 s[k] slope, and the
/// other weights are left out rather than left to cancel.
GhostWeights mirrored_ghost(Distances s, std::size_t k, const WallPolynomial& polynomial) {
  GhostWeights ghost = ghost_weights(polynomial, -s[k], s);
  ghost.add(-1, ghost_weights(polynomial, s[k], s));
  if (polynomial.count == 2) ghost.nodes.clear();
  ghost.nodes.resize(std::max(ghost.nodes.size(), k + 1));
  ghost.nodes[k] += 1;
  return ghost;
}

/// Solves the one-sided formula for the slope, (-3 u[0] + 4 u[1] - u[2])/(2 h) at degree 2, for
/// u[0].
GhostWeights one_sided_node(Distances s, std::size_t degree) {
  std::vector<double> weights = stencil_weights(1, s.first(degree + 1));
  const double own = weights.front();
  for (double& weight : weights) weight /= -own;
  weights.front() = 0;
  return {weights, 1 / own};
}

/// The ghost for which the central second difference at the wall is the one-sided difference of
/// the given slope and the central slopes at nodes 1 and 2.
GhostWeights nested_ghost(Distances s) {
  const std::vector<double> outer = stencil_weights(1, s.first(3));
  const double h2 = s[1] * s[1];
  GhostWeights plan{{2, -1, 0, 0}, h2 * outer[0]};
  for (std::size_t node = 1; node <= 2; ++node) {
    const std::vector<double> slope = stencil_weights(1, s.subspan(node - 1, 3), s[node]);
    for (std::size_t i = 0; i < 3; ++i) plan.nodes[node - 1 + i] += h2 * outer[node] * slope[i];
  }
  return plan;
}

std::vector<double> distances(const Axis& axis, std::size_t side, std::size_t count) {
  const std::size_t n = axis.size();
  if (count > n) {
    throw InputError(fmt::format("the scheme's closure at the {} end needs n >= {}, not {}",
                                 side_names[side], count - 1, n - 1),
                     {.key = "refine.n"});
  }
  std::vector<double> s(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double stretched =
        side == 0 ? axis.nodes[i] - axis.span.lo : axis.span.hi - axis.nodes[n - 1 - i];
    s[i] = axis.uniform ? static_cast<double>(i) * axis.h : stretched;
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
    left += at({mesh.x().span.lo, clock.at(k, 0.5)});
    right += at({mesh.x().span.hi, clock.at(k, 0.5)});
  }
  return {left < 0, right > 0};
}

WallRules::Signal::Signal(const Expr& e, const Clock& clock) {
  if (const auto value = constant_value(e)) {
    constant_ = *value;
  } else {
    table_.emplace(Program(e, {variable("t")}), clock.time, clock.steps);
  }
}

WallRules::WallRules(const Mesh& mesh, std::size_t side, const Closing& closing, std::size_t reach)
    : plans_(1) {
  const Condition& condition = mesh.problem->condition(side);
  const auto order = static_cast<std::size_t>(closing.order);
  const std::size_t slope_degree = std::max<std::size_t>(order, 2);
  const auto nodes = [&](std::size_t count) {
    return distances(mesh.x(), side, std::max(count, reach + 1));
  };
  // An error of order h^p in a ghost costs no more than that. For transport the least such degree
  // is also the most stable.
  const auto extrapolate = [&](std::size_t ghosts, std::size_t degree) {
    const bool delicate = closing.transport && !closing.leaving[side] && degree > 3;
    const WallPolynomial polynomial{.count = degree + 1, .stride = delicate ? every_other : 1};
    for (std::size_t k = 1; k <= ghosts; ++k) {
      const std::vector<double> s = nodes(polynomial.width());
      plans_.push_back(ghost_weights(polynomial, -s[k], s));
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
      const WallPolynomial polynomial{slope_degree, true, slope_degree > 2 ? every_other : 1};
      for (std::size_t k = 1; k <= reach; ++k) {
        plans_.push_back(mirrored_ghost(nodes(polynomial.width()), k, polynomial));
      }
    }
  }
  rules_.resize(plans_.size());
  gains_.resize(plans_.size());
  weigh(feedback_(mesh.clock.time.lo));
}

std::size_t WallRules::width() const {
  std::size_t width = 1;
  for (const GhostWeights& plan : plans_) width = std::max(width, plan.nodes.size());
  return width;
}

void WallRules::weigh(double feedback) {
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

void WallRules::move_to(double t) {
  time_ = t;
  if (varies()) weigh(feedback_(t));
  const double given = given_(t);
  for (std::size_t k = 0; k < rules_.size(); ++k) rules_[k].constant = gains_[k] * given;
}

bool extrapolates_in_time(const Mesh& mesh, std::size_t side, const Closing& closing) {
  return !mesh.x().periodic && closing.leapfrog && closing.transport && closing.leaving[side] &&
         mesh.problem->condition(side).kind == BoundaryKind::outflow;
}

}  // namespace fdverify::classical
