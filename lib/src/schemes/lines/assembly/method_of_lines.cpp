#include <algorithm>

#include "schemes/lines/schemes.hpp"
#include "schemes/lines/space/line_operator.hpp"
#include "schemes/lines/time/integrator.hpp"

namespace fdverify::lines {
namespace {

/// u_tt + damping*u_t = F(u) as the pair u_t = v, v_t = F(u) - damping*v.
class WavePair final : public OdeSystem {
 public:
  explicit WavePair(std::unique_ptr<LineOperator> force) : force_(std::move(force)) {}

  [[nodiscard]] std::size_t size() const override { return 2 * n_; }
  [[nodiscard]] std::size_t frame_size() const override { return n_; }

  void constrain(const Stage& stage, std::span<double> pair) override {
    force_->constrain(stage, pair.first(n_));
  }

  void rate(const Stage& stage, std::span<const double> pair, std::span<double> out) override {
    const auto u = pair.first(n_);
    const auto v = pair.last(n_);
    std::ranges::copy(v, out.begin());
    force_->clear_prescribed(out.first(n_));
    force_->rate(stage, u, out.last(n_));
    const auto damping = damping_(stage.t, u);
    for (std::size_t j = 0; j < n_; ++j) out[n_ + j] -= damping[j] * v[j];
  }

  [[nodiscard]] std::vector<std::size_t> reads(std::size_t row) const override {
    if (row < n_) return {n_ + row};
    std::vector<std::size_t> entries = force_->reads(row - n_);
    entries.push_back(row);
    return entries;
  }

  [[nodiscard]] bool has_constant_jacobian() const override {
    return force_->has_constant_jacobian();
  }

 private:
  std::unique_ptr<LineOperator> force_;
  std::size_t n_ = force_->size();
  LineFunction damping_ = force_->setting().nodal(force_->balances()[0].damping);
};

}  // namespace

std::unique_ptr<Stepper> start_lines(const Problem& problem, const Resolution& resolution,
                                     const Space& space, const Integrator& integrator,
                                     const Options& options) {
  auto line_operator = std::make_unique<LineOperator>(problem, resolution, space, options);
  std::vector<double> initial = initial_values(problem.initial, problem, resolution);
  std::unique_ptr<OdeSystem> system;
  if (line_operator->balances()[0].wave) {
    const std::vector<double> rate = initial_values(problem.initial_rate, problem, resolution);
    initial.insert(initial.end(), rate.begin(), rate.end());
    system = std::make_unique<WavePair>(std::move(line_operator));
  } else {
    system = std::move(line_operator);
  }
  return start_integrator(integrator, std::move(system), std::move(initial), *problem.time,
                          resolution.steps);
}

}  // namespace fdverify::lines
