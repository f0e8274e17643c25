#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/combine.hpp"
#include "kernels/norms.hpp"
#include "kernels/three_point.hpp"
#include "kernels/weno.hpp"

namespace fdverify::kernels {
namespace {

double burgers_flux(const ThreePointRule& rule, double left, double right) {
  const double fl = left * left / 2;
  const double fr = right * right / 2;
  const double s = (left + right) / 2;
  if (rule.kind == ThreePointRule::Kind::burgers_upwind) return s >= 0 ? fl : fr;
  return (fl + fr) / 2 - rule.lambda / 2 * s * (fr - fl);
}

double next_value(const ThreePointRule& rule, double left, double u, double right) {
  if (rule.kind == ThreePointRule::Kind::linear) {
    return rule.lower * left + rule.centre * u + rule.upper * right;
  }
  return u - rule.lambda * (burgers_flux(rule, u, right) - burgers_flux(rule, left, u));
}

double square(double x) { return x * x; }

/// The value at the face between v[2] and v[3], for a wind that blows from v[0].
double weno5_face(const Weno5& weno, const std::array<double, 5>& v) {
  const auto [a, b, c, d, e] = v;
  const std::array candidate{(2 * a - 7 * b + 11 * c) / 6, (-b + 5 * c + 2 * d) / 6,
                             (2 * c + 5 * d - e) / 6};
  const std::array smoothness{13.0 / 12 * square(a - 2 * b + c) + square(a - 4 * b + 3 * c) / 4,
                              13.0 / 12 * square(b - 2 * c + d) + square(b - d) / 4,
                              13.0 / 12 * square(c - 2 * d + e) + square(3 * c - 4 * d + e) / 4};
  constexpr std::array linear{0.1, 0.6, 0.3};
  double sum = 0;
  double total = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const double rough = weno.epsilon + smoothness[k];
    const double weight = weno.weights == WenoWeights::z
                              ? linear[k] * (1 + square((smoothness[0] - smoothness[2]) / rough))
                              : linear[k] / square(rough);
    sum += weight * candidate[k];
    total += weight;
  }
  return sum / total;
}

}  // namespace

ThreePointMarch::ThreePointMarch(ThreePointScheme scheme, std::span<const double> initial)
    : scheme_(std::move(scheme)), now_(initial.begin(), initial.end()), next_(now_) {}

void ThreePointMarch::advance(std::size_t from, std::size_t count) {
  const std::size_t n = now_.size();
  const ThreePointRule rule = scheme_.rule;
  for (std::size_t step = from; step < from + count; ++step) {
    next_[0] = next_value(rule, now_[n - 1], now_[0], now_[1 % n]);
    for (std::size_t j = 1; j + 1 < n; ++j) {
      next_[j] = next_value(rule, now_[j - 1], now_[j], now_[j + 1]);
    }
    next_[n - 1] = next_value(rule, now_[(2 * n - 2) % n], now_[n - 1], now_[0]);
    for (const StepSource& source : scheme_.sources) {
      const double amplitude = source.amplitude(step);
      for (std::size_t j = 0; j < n; ++j) next_[j] += amplitude * source.shape[j];
    }
    if (scheme_.left) {
      next_[0] = next_[n - 1] = 0;
      NearWall left;
      NearWall right;
      for (std::size_t k = 0; k < std::min(n, NearWall::reach); ++k) {
        left.before[k] = now_[k];
        left.after[k] = next_[k];
        right.before[k] = now_[n - 1 - k];
        right.after[k] = next_[n - 1 - k];
      }
      next_[0] = scheme_.left(step, left);
      next_[n - 1] = scheme_.right(step, right);
    }
    now_.swap(next_);
  }
}

ErrorNorms error_norms(std::span<const double> values, std::span<const double> weights,
                       std::span<const double> shape, double amplitude) {
  ErrorNorms norms;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double e = std::abs(values[i] - amplitude * shape[i]);
    if (e > norms.max || std::isnan(e)) norms.max = e;
    norms.l1 += weights[i] * e;
    norms.l2 += weights[i] * e * e;
  }
  norms.l2 = std::sqrt(norms.l2);
  norms.largest_value = std::isnan(norms.max) ? norms.max : max_abs(values);
  return norms;
}

double max_abs(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isnan(value)) return value;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

void combine(std::span<const Scaled> terms, std::span<double> out) {
  for (std::size_t i = 0; i < out.size(); ++i) {
    double sum = 0;
    for (const Scaled& term : terms) sum += term.factor * term.values[i];
    out[i] = sum;
  }
}

void apply_stencil(std::span<const double> weights, std::span<const double> u,
                   std::span<double> out, Write write) {
  for (std::size_t i = 0; i < out.size(); ++i) {
    double sum = write == Write::add ? out[i] : 0;
    for (std::size_t k = 0; k < weights.size(); ++k) sum += weights[k] * u[i + k];
    out[i] = sum;
  }
}

void apply_variable_stencil(std::span<const double> weights, std::span<const double> u,
                            std::span<double> out, Write write) {
  const std::size_t n = out.size();
  for (std::size_t i = 0; i < n; ++i) {
    double sum = write == Write::add ? out[i] : 0;
    for (std::size_t k = 0; k * n < weights.size(); ++k) sum += weights[k * n + i] * u[i + k];
    out[i] = sum;
  }
}

void weno5_faces(const Weno5& weno, std::span<const double> r, std::span<const double> l,
                 std::span<double> faces) {
  for (std::size_t i = 0; i < faces.size(); ++i) {
    faces[i] = r.empty() ? 0 : weno5_face(weno, {r[i], r[i + 1], r[i + 2], r[i + 3], r[i + 4]});
    if (!l.empty())
      faces[i] += weno5_face(weno, {l[i + 5], l[i + 4], l[i + 3], l[i + 2], l[i + 1]});
  }
}

}  // namespace fdverify::kernels
