// u_tt + b*u_t = F(u), where F is c^2*u_xx and any lower terms, by centred differences:
//
//     (u[n+1] - 2*u[n] + u[n-1])/dt^2 + b*(u[n+1] - u[n-1])/(2*dt) = F(u[n])
//
// The first step is Taylor's, u + dt*u_t + dt^2/2*u_tt, with u_tt from the equation.
#include <fmt/core.h>

#include <ranges>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "schemes/lines/schemes.hpp"
#include "schemes/lines/space/line_operator.hpp"

namespace fdverify::lines {
namespace {

/// An outflow end lets waves leave: u_t = c*u_x on the left, and -c*u_x on the right. In the end's
/// half cell that is a wall with no slope, and the damping 2*c/h.
Problem with_walls_for_outflow(Problem problem) {
  for (Condition& condition : problem.boundary | std::views::join) {
    if (condition.kind != BoundaryKind::outflow) continue;
    condition = {.kind = BoundaryKind::neumann, .alpha = 0.0, .beta = 1.0};
  }
  return problem;
}

Expr wave_speed(const Balance& balance) {
  Expr square;
  for (const DiffusionTerm& term : balance.diffusion) {
    square = square + term.factor * term.conductivity;
  }
  return make_call("sqrt", {square});
}

class WaveLeapfrog final : public Stepper {
 public:
  WaveLeapfrog(const Problem& problem, const Resolution& resolution)
      : time_(*problem.time),
        resolution_(resolution),
        force_(with_walls_for_outflow(problem), resolution, find_space("central-2")),
        u_(initial_values(problem.initial, problem, resolution)),
        initial_rate_(initial_values(problem.initial_rate, problem, resolution)) {
    force_.constrain({.t = time_.lo}, u_);
    for (std::size_t side = 0; side < 2; ++side) {
      if (problem.condition(side).kind != BoundaryKind::outflow) continue;
      open_ends_.push_back(force_.setting().axis.end_node(side));
    }
  }

  void advance(std::size_t from, std::size_t count) override {
    const double dt = resolution_.dt;
    for (std::size_t step = from; step < from + count; ++step) {
      take_forces(time_at(time_, resolution_.steps, step));
      if (step == 0) {
        for (std::size_t j = 0; j < u_.size(); ++j) {
          other_[j] =
              u_[j] + dt * initial_rate_[j] + dt * dt / 2 * (f_[j] - b_[j] * initial_rate_[j]);
        }
      } else {
        for (std::size_t j = 0; j < u_.size(); ++j) {
          const double drag = b_[j] * dt / 2;
          other_[j] = u_[j] + ((1 - drag) * (u_[j] - other_[j]) + dt * dt * f_[j]) / (1 + drag);
        }
      }
      u_.swap(other_);
      force_.constrain({.t = time_at(time_, resolution_.steps, step + 1)}, u_);
    }
  }

  std::vector<std::span<double>> state() override { return {u_, other_}; }
  [[nodiscard]] std::span<const double> values() const override { return u_; }

 private:
  void take_forces(double t) {
    force_.rate({.t = t}, u_, f_);
    std::ranges::copy(damping_(t, u_), b_.begin());
    for (const std::size_t j : open_ends_) {
      b_[j] += 2 * speed_.at(j, t, u_) / force_.setting().axis.spacing(j);
    }
  }

  Interval time_;
  Resolution resolution_;
  LineOperator force_;
  LineFunction damping_ = force_.setting().nodal(force_.balances()[0].damping);
  LineFunction speed_ = force_.setting().nodal(wave_speed(force_.balances()[0]));
  std::vector<double> u_;
  std::vector<double> other_ = u_;  // the level before, until the next replaces it
  std::vector<double> initial_rate_;
  std::vector<double> f_ = std::vector<double>(u_.size());
  std::vector<double> b_ = f_;
  std::vector<std::size_t> open_ends_;
};

void check_wave(const Problem& problem) {
  const std::vector<Balance> balances = read_balances(problem);
  const std::string& u = problem.unknowns[0];
  if (!balances[0].wave || balances[0].diffusion.empty()) {
    throw InputError(fmt::format("it needs {0}_tt and {0}_xx", u));
  }
  check_space(find_space("central-2"), with_walls_for_outflow(problem), balances);
}

}  // namespace

Scheme wave_leapfrog() {
  return {.name = "leapfrog",
          .family = "wave",
          .summary = "centred in space and time, with a second-order first step",
          .aliases = {"ctcs"},
          .model = "u_tt = c^2*u_xx",
          .formula =
              "(u[j,n+1] - 2*u[j,n] + u[j,n-1])/dt^2"
              " = c^2*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n]",
          .time_order = 2,
          .space_order = 2,
          .stability = {.number = "courant", .highest = 1},
          .objection = objection_by(check_wave),
          .start = [](const Problem& problem, const Resolution& resolution, const Method&) {
            return std::make_unique<WaveLeapfrog>(problem, resolution);
          }};
}

}  // namespace fdverify::lines
