// For u_tt + g*u_t = F, with F = L u + b + f, central differences in time give
//   (1 + k*g)*u[n+1] = 2*u[n] - (1 - k*g)*u[n-1] + dt^2*F[n],   k = dt/2.
// The first step is Taylor's: u[1] = u[0] + dt*v + dt^2/2*(F[0] - g*v), with v the initial u_t.

#include <cmath>

#include "schemes/plane/evolution/evolution.hpp"
#include "schemes/plane/evolution/families.hpp"
#include "schemes/plane/schemes.hpp"

namespace fdverify::plane {
namespace {

class LeapfrogStepper final : public Evolution {
 public:
  using Evolution::Evolution;

  std::vector<std::span<double>> state() override { return {u_, earlier_}; }

 private:
  void take_step(std::size_t step) override {
    const double dt = dt_;  // which no store in the loops can then change
    move_to(step);
    right_side(force_);
    if (!damping_.is_zero()) damping_.evaluate(t_, drag_);
    if (step == 0) {
      for (std::size_t i = 0; i < u_.size(); ++i) {
        earlier_[i] = u_[i] + dt * (1 - drag_[i]) * earlier_[i] + dt * dt / 2 * force_[i];
      }
    } else {
      for (std::size_t i = 0; i < u_.size(); ++i) {
        earlier_[i] =
            (2 * u_[i] - (1 - drag_[i]) * earlier_[i] + dt * dt * force_[i]) / (1 + drag_[i]);
      }
    }
    u_.swap(earlier_);
    move_to(step + 1);
    grid_.walls.impose(u_);
  }

  GridFunction damping_{damping_of(grid_.equation) * (dt_ / 2), grid_.mesh.points()};
  const std::vector<Expr>& rate_ = grid_.problem.initial_rate;
  // Before the first step, the initial u_t.
  std::vector<double> earlier_ = sample(rate_.empty() ? 0 : rate_.front(), grid_.mesh.points(), t_);
  std::vector<double> force_ = std::vector<double>(u_.size());
  std::vector<double> drag_ = force_;  // k*g
};

}  // namespace

Scheme wave_leapfrog() {
  return {.name = "leapfrog",
          .family = "wave-2d",
          .summary = "central in time and space, with a second-order start",
          .aliases = {"ctcs"},
          .model = "u_tt = c^2*u_xx + d^2*u_yy",
          .formula = "(u[i,j,n+1] - 2*u[i,j,n] + u[i,j,n-1])/dt^2 = " +
                     diffusion_text("c^2", "d^2", "n") + " + f[i,j,n]",
          .time_order = 2,
          .space_order = 2,
          .stability = {.number = "courant", .highest = std::sqrt(0.5)},
          .objection = [](const Problem& p) { return objection(p, {.time_derivatives = 2}); },
          .start =
              [](const Problem& problem, const Resolution& resolution, const Method&) {
                return std::make_unique<LeapfrogStepper>(problem, resolution);
              }};
}

}  // namespace fdverify::plane
