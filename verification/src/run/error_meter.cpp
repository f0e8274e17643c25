#include "run/error_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "field/difference.hpp"
#include "field/region.hpp"
#include "model/study_plan.hpp"

namespace fdverify {

ErrorMeter::ErrorMeter(const Case& spec, Run& run)
    : spec_(spec),
      run_(run),
      unknowns_(spec.exact.size()),
      exact_values_(run.layout.offset(spec.exact.size())) {
  run.errors.assign(spec.exact.size(), {0, 0, 0, 0});
  const Expectation& expect = spec.plan->expect;
  const bool often = expect.every_step && spec.problem.time && !expect.away_from_front;
  for (std::size_t k = 0; k < spec.exact.size(); ++k) {
    const Sites& sites = run.layout[k];
    Unknown& own = unknowns_[k];
    if (k > 0 && &sites == &run.layout[k - 1]) {
      own.weights = unknowns_[k - 1].weights;
    } else {
      const Field weights = weights_of(sites, spec.measure);
      own.weights = std::make_shared<const kernels::AlignedVector>(weights.begin(), weights.end());
    }
    if (!run.layout.has(k) || sites.kind == ValueKind::averages) continue;
    GridFunction& exact = own.exact.emplace(spec.exact[k], sites.points);
    if (!often || exact.products().size() != 1) continue;
    const auto& [shape, amplitude] = exact.products()[0];
    own.separable = SeparableExact{{shape.begin(), shape.end()},
                                   {amplitude, *spec.problem.time, run.resolution.steps}};
  }
}

void ErrorMeter::evaluate_exact(std::size_t k, double t) {
  if (unknowns_[k].exact) {
    unknowns_[k].exact->evaluate(t, exact_values(k));
  } else {
    std::ranges::copy(values_of(spec_.exact[k], run_.layout[k], spec_.measure, t),
                      exact_values(k).begin());
  }
  if (std::isnan(bad_time_) && !std::isfinite(max_abs(exact_values(k)))) bad_time_ = t;
}

void ErrorMeter::measure_elements(std::size_t k, std::span<const double> values, double t) {
  const Region region(spec_.problem, spec_.meaning.domain.inequality);
  const ElementError found =
      element_error(run_.layout[k], values, spec_.exact[k], t, spec_.measure, region);
  if (std::isnan(bad_time_) && !found.reference_is_finite) bad_time_ = t;
  raise(run_.errors[k], found.norms);
}

double ErrorMeter::measure(const Frame& frame, double t) {
  double peak = 0;
  evaluated_last_ = frame.step == run_.resolution.steps;
  for (std::size_t k = 0; k < unknowns_.size(); ++k) {
    const auto values = run_.layout.part(frame.values, k);
    if (values.empty()) continue;
    const kernels::AlignedVector& weights = *unknowns_[k].weights;
    std::optional<SeparableExact>& product = unknowns_[k].separable;
    const bool fused = product && !evaluated_last_;
    if (!fused) evaluate_exact(k, t);
    const auto norms =
        fused ? kernels::error_norms(values, weights, product->shape, product->amplitude(t))
              : kernels::error_norms(values, weights, exact_values(k));
    if (fused && !std::isfinite(norms.max)) evaluate_exact(k, t);
    if (run_.layout[k].kind == ValueKind::elements) {
      measure_elements(k, values, t);
    } else {
      raise(run_.errors[k], {norms.max, norms.l1, norms.l2});
    }
    if (norms.largest_value > peak || std::isnan(norms.largest_value)) peak = norms.largest_value;
  }
  if (spec_.plan->expect.away_from_front) measure_away(frame, t);
  return peak;
}

void ErrorMeter::measure_away(const Frame& frame, double t) {
  const Expectation& expect = spec_.plan->expect;
  const double front = evaluate(*expect.shock_position, {{"t", t}});
  const double distance = expect.away_from_front->distance;
  const double period = spec_.problem.periodic(0) ? spec_.problem.space[0].length() : 0;
  for (const std::size_t k : expect.unknowns) {
    Errors away{-1, 0, 0};
    const auto exact = exact_values(k);
    const auto values = run_.layout.part(frame.values, k);
    const auto x = run_.points_of(k).axis(0);
    const kernels::AlignedVector& weights = *unknowns_[k].weights;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (std::abs(period > 0 ? std::remainder(x[i] - front, period) : x[i] - front) <= distance)
        continue;
      const double error = std::abs(values[i] - exact[i]);
      away = {std::max(away.max, error), away.l1 + weights[i] * error,
              away.l2 + weights[i] * error * error};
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
