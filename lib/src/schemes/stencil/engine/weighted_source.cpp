#include "schemes/stencil/engine/weighted_source.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "kernels/combine.hpp"

namespace fdverify::classical {
namespace {

/// The factor that takes `from` to `to` to within rounding, if there is one.
std::optional<double> proportion(std::span<const double> from, std::span<const double> to) {
  constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();
  const auto peak =
      std::ranges::max_element(from, [](double a, double b) { return std::abs(a) < std::abs(b); });
  const double scaled_peak = *(to.begin() + (peak - from.begin()));
  const double factor = scaled_peak / *peak;
  for (std::size_t j = 0; j < from.size(); ++j) {
    if (!(std::abs(to[j] - factor * from[j]) <= rounding * std::abs(scaled_peak))) return {};
  }
  return factor;
}

}  // namespace

WeightedSource::WeightedSource(const Forcing& forcing, const Mesh& mesh, bool fixed_weights)
    : clock_(mesh.clock),
      reach_(reach_of(forcing.weights)),
      points_(Points::tensor({mesh.x().padded(reach_, 0)}, *mesh.problem)),
      function_(forcing.function, points_) {
  if (function_.is_zero()) return;
  std::set<double> times;
  for (const Weight& weight : forcing.weights) times.insert(weight.time);
  const auto products = function_.products();
  for (const GridFunction::Product& product : products) {
    amplitudes_.emplace_back(product.amplitude, clock_.time, clock_.steps);
  }
  for (const double time : times) {
    if (!fixed_weights || products.empty()) {
      samples_.push_back({.time = time, .values = std::vector<double>(points_.size())});
      continue;
    }
    for (std::size_t p = 0; p < products.size(); ++p) {
      kernels::AlignedVector shape(mesh.size());
      add_weighted(forcing.weights, time, products[p].shape, shape);
      add_part(p, time, std::move(shape));
    }
  }
}

void WeightedSource::add_part(std::size_t product, double time, kernels::AlignedVector shape) {
  for (Part& part : parts_) {
    if (part.product != product) continue;
    if (const auto factor = proportion(part.shape, shape)) {
      part.times.emplace_back(time, *factor);
      return;
    }
  }
  parts_.push_back({std::move(shape), product, {{time, 1.0}}});
}

void WeightedSource::add_weighted(const std::vector<Weight>& weights, double time,
                                  std::span<const double> padded, std::span<double> out) const {
  for (const Weight& weight : weights) {
    if (weight.time != time) continue;
    const auto first = static_cast<std::ptrdiff_t>(reach_) + weight.space;
    const auto apply =
        weight.values.size() == 1 ? kernels::apply_stencil : kernels::apply_variable_stencil;
    apply(weight.values, padded.subspan(static_cast<std::size_t>(first)), out, kernels::Write::add);
  }
}

double WeightedSource::amplitude(const Part& part, std::size_t step) {
  TimeTable& table = amplitudes_[part.product];
  double sum = 0;
  for (const auto& [time, factor] : part.times) sum += factor * table(clock_.at(step, time));
  return sum;
}

void WeightedSource::add(std::size_t step, const std::vector<Weight>& weights,
                         std::span<double> out) {
  for (const Part& part : parts_) {
    kernels::combine({{1, out}, {amplitude(part, step), part.shape}}, out);
  }
  for (auto sample = samples_.begin(); sample != samples_.end(); ++sample) {
    const double t = clock_.at(step, sample->time);
    const auto kept = std::find_if(sample, samples_.end(), [t](auto& s) { return s.t == t; });
    if (kept == samples_.end()) {
      function_.evaluate(t, sample->values);
      sample->t = t;
    } else {
      std::swap(sample->values, kept->values);
      std::swap(sample->t, kept->t);
    }
    add_weighted(weights, sample->time, sample->values, out);
  }
}

}  // namespace fdverify::classical
