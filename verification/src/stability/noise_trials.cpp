#include <algorithm>
#include <cmath>

#include "stability/rest_state.hpp"
#include "stability/trials.hpp"

namespace fdverify {
namespace {

/// Growth past the largest size in a run's first quarter. That leaves room for a rough start-up
/// step, and for growth in proportion to the steps, as of a wave's mean.
constexpr double unstable_growth = 30;
/// Growth past the noise itself, beyond which a nonlinear scheme may saturate and so seem stable.
constexpr double largest_start_up = 3e5;

class NoiseTrials : public Trials {
 public:
  NoiseTrials(const Case& spec, const StepRate& rate, const Resolution& resolution)
      : Trials(spec, resolution),
        rest_(rest_state(spec.problem, rate.point)),
        problem_(with_noise(rest_)),
        // On 64 intervals the modes lie close enough together to find the worst within 0.2%.
        n_(rate.scale_free ? std::array{64U, 32U, 16U}[problem_.dimension() - 1] : resolution.n),
        scale_free_(rate.scale_free),
        convective_(rate.convective) {}

  /// Where a disturbance grows only until it is swept out, n must rise with the steps.
  [[nodiscard]] TrialSize first_size(double /*number*/) const override {
    if (!convective_) return {n_, 500};
    return problem_.dimension() == 1 ? TrialSize{400, 400} : TrialSize{64, 64};
  }
  [[nodiscard]] TrialSize survey_size(double number) const override {
    TrialSize size = first_size(number);
    if (scale_free_ && !convective_ && problem_.dimension() > 1) size.n /= 4;
    return size;
  }
  [[nodiscard]] TrialSize longer(TrialSize size) const override {
    return convective_ ? TrialSize{2 * size.n, 2 * size.steps} : TrialSize{size.n, 4 * size.steps};
  }
  [[nodiscard]] double lengthening() const override { return convective_ ? 2 : 4; }
  [[nodiscard]] double reach() const override { return 300; }

  Trial run(double number, TrialSize size) override {
    if (too_large(size)) return {TrialOutcome::too_large, number, size};
    problem_.time = {0, number / rate(size.n) * static_cast<double>(size.steps)};
    double early = 1;
    bool bounded = true;
    Trial trial = solve(problem_, size, size.steps / 16, [&](const Frame& frame) {
      const double growth = growth_of(frame);
      if (4 * frame.step <= size.steps) early = std::max(early, growth);
      bounded = bounded && growth <= std::min(unstable_growth * early, largest_start_up);
    });
    if (trial.outcome == TrialOutcome::bounded && !bounded) trial.outcome = TrialOutcome::grew;
    return trial;
  }

 private:
  /// The root mean square departure from rest, in units of the noise.
  [[nodiscard]] double growth_of(const Frame& frame) const {
    double sum = 0;
    for (std::size_t k = 0; k < rest_.values.size(); ++k) {
      for (const double value : frame.unknown(k)) sum += std::pow(value - rest_.values[k], 2);
    }
    return std::sqrt(sum / static_cast<double>(frame.values.size())) / (noise_size * rest_.scale);
  }

  RestState rest_;
  Problem problem_;
  std::size_t n_;
  bool scale_free_;
  bool convective_;
};

}  // namespace

std::unique_ptr<Trials> noise_trials(const Case& spec, const StepRate& rate,
                                     const Resolution& resolution) {
  return std::make_unique<NoiseTrials>(spec, rate, resolution);
}

}  // namespace fdverify
