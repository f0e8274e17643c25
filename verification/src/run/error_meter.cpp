#include "run/error_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/study_plan.hpp"

namespace fdverify {

ErrorMeter::ErrorMeter(const Case& spec, Run& run)
    : spec_(spec),
      run_(run),
      separable_(spec.exact.size()),
      exact_values_(spec.exact.size() * run.points.size()) {
  const std::vector<double> weights = all_weights(run.points);
  weights_.assign(weights.begin(), weights.end());
  run.errors.assign(spec.exact.size(), {0, 0, 0});
  const Expectation& expect = spec.plan->expect;
  const bool often = expect.every_step && spec.problem.time && !expect.away_from_front;
  for (std::size_t k = 0; k < spec.exact.size(); ++k) {
    GridFunction& exact = exact_.emplace_back(spec.exact[k], run.points);
    if (!often || exact.products().size() != 1) continue;
    const auto& [shape, amplitude] = exact.products()[0];
    separable_[k] = SeparableExact{{shape.begin(), shape.end()},
                                   {amplitude, *spec.problem.time, run.resolution.steps}};
  }
}

void ErrorMeter::evaluate_exact(std::size_t k, double t) {
  exact_[k].evaluate(t, exact_values(k));
  if (std::isnan(bad_time_) && !std::isfinite(max_abs(exact_values(k)))) bad_time_ = t;
}

double ErrorMeter::measure(const Frame& frame, double t) {
  double peak = 0;
  evaluated_last_ = frame.step == run_.resolution.steps;
  for (std::size_t k = 0; k < exact_.size(); ++k) {
    std::optional<SeparableExact>& product = separable_[k];
    const bool fused = product && !evaluated_last_;
    if (!fused) evaluate_exact(k, t);
    const auto norms = fused ? kernels::error_norms(frame.unknown(k), weights_, product->shape,
                                                    product->amplitude(t))
                             : kernels::error_norms(frame.unknown(k), weights_, exact_values(k));
    if (fused && !std::isfinite(norms.max)) evaluate_exact(k, t);
    raise(run_.errors[k], {norms.max, norms.l1, norms.l2});
    if (norms.largest_value > peak || std::isnan(norms.largest_value)) peak = norms.largest_value;
  }
  if (spec_.plan->expect.away_from_front) measure_away(frame, t);
  return peak;
}

void ErrorMeter::measure_away(const Frame& frame, double t) {
  const Expectation& expect = spec_.plan->expect;
  const double front = evaluate(*expect.shock_position, {{"t", t}});
  const double distance = expect.away_from_front->distance;
  const auto x = frame.points->axis(0);
  const double period = spec_.problem.periodic(0) ? spec_.problem.space[0].length() : 0;
  for (const std::size_t k : expect.unknowns) {
    Errors away{-1, 0, 0};
    const auto exact = exact_values(k);
    const auto values = frame.unknown(k);
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (std::abs(period > 0 ? std::remainder(x[i] - front, period) : x[i] - front) <= distance)
        continue;
      const double error = std::abs(values[i] - exact[i]);
      away = {std::max(away.max, error), away.l1 + weights_[i] * error,
              away.l2 + weights_[i] * error * error};
    }
    if (away.max < 0) continue;
    if (std::isnan(run_.away.max)) run_.away = {0, 0, 0};
    raise(run_.away, {away.max, away.l1, std::sqrt(away.l2)});
  }
}

void ErrorMeter::finish(std::vector<double>& sizes) {
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    if (!evaluated_last_) evaluate_exact(k, final_time(spec_.problem));
    sizes[k] = std::max(sizes[k], max_abs(exact_values(k)));
  }
  if (!std::isnan(bad_time_)) {
    throw InputError(
        fmt::format("the exact solution is not finite everywhere on the grid with n = {}{}",
                    run_.resolution.n,
                    spec_.problem.time ? fmt::format(" at t = {:g}", bad_time_) : ""),
        {.key = "problem.exact"});
  }
  std::ranges::transform(run_.values, exact_values_, exact_values_.begin(), std::minus());
  run_.error = std::move(exact_values_);
}

}  // namespace fdverify
