// For u_tt + g*u_t = F, with F = L u + b + f, central differences in time give
//   (1 + k*g)*u[n+1] = 2*u[n] - (1 - k*g)*u[n-1] + dt^2*F[n],   k = dt/2.
// The first step is Taylor's: u[1] = u[0] + dt*v + dt^2/2*(F[0] - g*v), with v the initial u_t.

#include <cmath>

#include "schemes/plane/evolution/evolution.hpp"
#include "schemes/plane/evolution/families.hpp"
#include "schemes/plane/schemes.hpp"

namespace fdverify::plane {
namespace {

class LeapfrogStepper final : public Stepper {
 public:
  LeapfrogStepper(const Problem& problem, const Resolution& resolution)
      : system_(problem, resolution, Convection::central),
        damping_(damping_of(system_.equation()) * (resolution.dt / 2), system_.mesh().points()),
        u_(system_.initial_level()),
        earlier_(initial_values(problem.initial_rate.empty() ? 0 : problem.initial_rate.front(),
                                system_.mesh())),
        force_(u_.size()),
        drag_(u_.size()) {}

  void advance(std::size_t from, std::size_t count) override {
    const double dt = system_.dt();
    for (std::size_t step = from; step < from + count; ++step) {
      system_.move_to(step);
      system_.right_side(u_, force_);
      if (!damping_.is_zero()) damping_.evaluate(system_.t(), drag_);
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
      system_.move_to(step + 1);
      system_.walls().impose(u_);
    }
  }

  std::vector<std::span<double>> state() override { return {u_, earlier_}; }
  [[nodiscard]] std::span<const double> values() const override { return u_; }

 private:
  Evolution system_;
  GridFunction damping_;
  std::vector<double> u_;
  std::vector<double> earlier_;  // before the first step, the initial u_t
  std::vector<double> force_;
  std::vector<double> drag_;  // k*g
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
          .objection = objection_for({.time_derivatives = 2}),
          .start = [](const Problem& problem, const Resolution& resolution, const Method&) {
            return std::make_unique<LeapfrogStepper>(problem, resolution);
          }};
}

}  // namespace fdverify::plane
