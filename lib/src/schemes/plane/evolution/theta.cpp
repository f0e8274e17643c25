// With the weight w on the new level, and F = L u + b + f,
//   u[n+1] = u[n] + dt*((1 - w)*F[n] + w*F[n+1]):
// forward Euler for w = 0, Crank-Nicolson for 1/2 and backward Euler for 1.

#include <fmt/core.h>

#include "kernels/combine.hpp"
#include "linear/box_solver.hpp"
#include "schemes/plane/evolution/evolution.hpp"
#include "schemes/plane/evolution/families.hpp"
#include "schemes/plane/schemes.hpp"

namespace fdverify::plane {
namespace {

class ThetaStepper final : public Evolution {
 public:
  ThetaStepper(const Problem& problem, const Resolution& resolution, double weight,
               Convection convection)
      : Evolution(problem, resolution, convection), weight_(weight) {}

 private:
  void take_step(std::size_t step) override {
    if (weight_ < 1) {
      move_to(step);
      right_side(rate_);
      kernels::combine({{1, u_}, {(1 - weight_) * dt_, rate_}}, u_);
    }
    move_to(step + 1);
    if (weight_ > 0) solve_new_level();
    grid_.walls.impose(u_);
  }

  void solve_new_level() {
    const double factor = weight_ * dt_;
    const Walls& walls = grid_.walls;
    if (!solver_ || varies_) {
      solver_.emplace(identity_plus(-factor, space().matrix, walls.fixed_nodes()),
                      grid_.mesh.areas(), walls.fixed_nodes(),
                      varies_ ? Reuse::once : Reuse::often);
    }
    walls.add_data(space().links, factor, u_);
    add_source(factor, u_);
    walls.impose(u_);
    solver_->solve(u_);
  }

  double weight_;
  std::vector<double> rate_ = u_;
  std::optional<BoxSolver> solver_;
};

auto theta_start(double weight, Convection convection = Convection::central) {
  return [=](const Problem& problem, const Resolution& resolution, const Method&) {
    return std::make_unique<ThetaStepper>(problem, resolution, weight, convection);
  };
}

using RightSide = std::string (*)(const char* level);

std::string heat_side(const char* level) {
  return fmt::format("{} + f[i,j,{}]", diffusion_text("a", "b", level), level);
}

std::string convection_side(const char* level) {
  return fmt::format("{} - {} + f[i,j,{}]", diffusion_text("mu", "nu", level),
                     convection_text(level), level);
}

Scheme forward_euler(RightSide side, const StabilityClaim& stability) {
  return {.name = "ftcs",
          .summary = "forward in time, central in space",
          .aliases = {"explicit", "forward-euler", "explicit-euler"},
          .formula = fmt::format("{} = {}", forward_step_text, side("n")),
          .time_order = 1,
          .space_order = 2,
          .stability = stability,
          .start = theta_start(0)};
}

Scheme backward_euler(RightSide side) {
  return {.name = "btcs",
          .summary = "backward in time, central in space",
          .aliases = {"implicit", "backward-euler", "implicit-euler"},
          .formula = fmt::format("{} = {}", forward_step_text, side("n+1")),
          .time_order = 1,
          .space_order = 2,
          .stability = {.number = "r"},
          .start = theta_start(1)};
}

Scheme trapezoid_rule(RightSide side) {
  return {.name = "crank-nicolson",
          .summary = "the trapezoid rule in time, central in space",
          .aliases = {"cn", "crank-nicholson", "cranknicolson"},
          .formula = fmt::format("{} = ({} + {})/2", forward_step_text, side("n"), side("n+1")),
          .time_order = 2,
          .space_order = 2,
          .stability = {.number = "r"},
          .start = theta_start(0.5)};
}

// An upwind difference is the central one plus a diffusion of |a|*h/2.
Scheme forward_upwind(const char* along_x, const char* along_y, const StabilityClaim& stability) {
  return {.name = "upwind",
          .summary = "forward in time, with each first derivative taken against its flow",
          .aliases = {"donor-cell"},
          .formula = fmt::format("{} + {} = {} + f[i,j,n]", forward_step_text, convection_text("n"),
                                 diffusion_text(along_x, along_y, "n")),
          .time_order = 1,
          .space_order = 1,
          .stability = stability,
          .start = theta_start(0, Convection::upwind)};
}

// For a limit that is a region in both numbers.
Scheme stable_for(const std::string& region, Scheme scheme) {
  scheme.summary += "; stable for " + region;
  return scheme;
}

}  // namespace

std::vector<Scheme> heat_theta_schemes() {
  return {of_family(heat_2d, forward_euler(heat_side, {.number = "r", .highest = 0.25})),
          of_family(heat_2d, backward_euler(heat_side)),
          of_family(heat_2d, trapezoid_rule(heat_side))};
}

std::vector<Scheme> convection_theta_schemes() {
  return {of_family(advection_2d, forward_upwind("abs(a)*h/2", "abs(b)*h/2",
                                                 {.number = "courant", .highest = 0.5})),
          stable_for("courant^2 <= r <= 1/4",
                     of_family(convection_2d, forward_euler(convection_side, {}))),
          stable_for("2*courant + 4*r <= 1",
                     of_family(convection_2d,
                               forward_upwind("(mu + abs(a)*h/2)", "(nu + abs(b)*h/2)", {}))),
          of_family(convection_2d, backward_euler(convection_side)),
          of_family(convection_2d, trapezoid_rule(convection_side))};
}

}  // namespace fdverify::plane
