#include "schemes/lines/time/integrator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <optional>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "schemes/lines/time/runge_kutta.hpp"

namespace fdverify::lines {
namespace {

/// A backward differentiation formula: sum alpha_k*u[n+1-k] = dt*beta_0*F[n+1].
class BackwardDifferences {
 public:
  BackwardDifferences(OdeSystem& system, const std::vector<double>& alpha, double dt_beta)
      : newton_(system, {{dt_beta / alpha[0]}}), known_(system.size()), k_(system.size()) {
    for (std::size_t k = 1; k < alpha.size(); ++k) terms_.push_back({-alpha[k] / alpha[0]});
  }

  /// Writes the level at time t over the oldest, which is the last.
  bool step(double t, Rows& levels) {
    for (std::size_t k = 0; k < levels.size(); ++k) terms_[k].values = levels[k];
    kernels::combine(terms_, known_);
    const Stage stage{.t = t};
    if (!newton_.solve({&stage, 1}, known_, levels.front(), k_)) return false;
    kernels::combine({{1, known_}, {newton_.weights()[0][0], k_}}, levels.back());
    return true;
  }

 private:
  Newton newton_;
  std::vector<double> known_;
  std::vector<double> k_;
  std::vector<kernels::Scaled> terms_;
};

class Integration final : public Stepper {
 public:
  Integration(const Integrator& integrator, std::unique_ptr<OdeSystem> system,
              std::vector<double> initial, const Interval& time, std::size_t steps)
      : system_(std::move(system)),
        time_(time),
        steps_(steps),
        runge_kutta_(*system_, read_tableau(integrator.tableau), dt()) {
    system_->constrain({.t = time.lo}, initial);
    levels_.push_back(std::move(initial));
    if (!integrator.multistep()) return;
    const std::vector<double> beta = read_constants(integrator.beta, "method.time");
    assert(std::all_of(beta.begin() + 1, beta.end(), [](double b) { return b == 0; }));
    multistep_.emplace(*system_, read_constants(integrator.alpha, "method.time"), dt() * beta[0]);
    levels_.resize(integrator.alpha.size() - 1, levels_.front());
  }

  void advance(std::size_t from, std::size_t count) override {
    if (failed_step_ && std::isnan(levels_.front().front())) return;
    failed_step_.reset();
    for (std::size_t step = from; step < from + count && !failed_step_; ++step) {
      if (take_step(step)) continue;
      failed_step_ = step;
      std::ranges::fill(levels_.front(), std::numeric_limits<double>::quiet_NaN());
    }
  }

  [[nodiscard]] std::string failure() const override {
    if (!failed_step_) return {};
    return fmt::format("Newton's method found no solution for step {} of {} (from t = {:.6g})",
                       *failed_step_ + 1, steps_, time_at(time_, steps_, *failed_step_));
  }

  std::vector<std::span<double>> state() override {
    std::vector<std::span<double>> parts;
    const std::size_t size = system_->frame_size();
    for (std::vector<double>& level : levels_) {
      for (std::size_t at = 0; at < level.size(); at += size) parts.emplace_back(&level[at], size);
    }
    return parts;
  }

  [[nodiscard]] std::span<const double> values() const override {
    return std::span(levels_.front()).first(system_->frame_size());
  }

 private:
  [[nodiscard]] double dt() const { return time_.length() / static_cast<double>(steps_); }

  bool take_step(std::size_t step) {
    const double end = time_at(time_, steps_, step + 1);
    if (multistep_ && step + 1 >= levels_.size()) {
      if (!multistep_->step(end, levels_)) return false;
    } else {
      if (multistep_) levels_.back() = levels_.front();
      if (!runge_kutta_.step(time_at(time_, steps_, step), levels_.back())) return false;
    }
    std::rotate(levels_.begin(), levels_.end() - 1, levels_.end());
    system_->constrain({.t = end}, levels_.front());
    return true;
  }

  std::unique_ptr<OdeSystem> system_;
  Interval time_;
  std::size_t steps_;
  RungeKutta runge_kutta_;
  std::optional<BackwardDifferences> multistep_;
  Rows levels_;  // newest first
  std::optional<std::size_t> failed_step_;
};

}  // namespace

Integrator integrator_of(const Method& method) {
  if (method.tableau && !method.time.empty()) {
    throw InputError("give method.time or method.tableau, not both", {.key = "method.tableau"});
  }
  if (method.tableau) {
    return {.name = "tableau",
            .summary = "a Runge-Kutta method given by its tableau",
            .order = order_of(read_tableau(*method.tableau)),
            .tableau = *method.tableau};
  }
  if (!method.time.empty()) return find_integrator(method.time);
  std::vector<std::string> names;
  for (const Integrator& integrator : all_integrators()) names.push_back(integrator.name);
  throw InputError("method.space needs method.tableau, or method.time: one of " + join(names),
                   {.key = "method.space"});
}

std::unique_ptr<Stepper> start_integrator(const Integrator& integrator,
                                          std::unique_ptr<OdeSystem> system,
                                          std::vector<double> initial, const Interval& time,
                                          std::size_t steps) {
  return std::make_unique<Integration>(integrator, std::move(system), std::move(initial), time,
                                       steps);
}

}  // namespace fdverify::lines
