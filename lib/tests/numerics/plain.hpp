#pragma once

// The plain twin of each tuned kernel: the textbook formula, one node at a time.

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "fdverify/internal/norms.hpp"
#include "kernels/three_point.hpp"
#include "kernels/weno.hpp"

namespace plain {

using namespace fdverify::kernels;

inline double burgers_flux(const ThreePointRule& rule, double left, double right) {
  const double fl = left * left / 2;
  const double fr = right * right / 2;
  const double s = (left + right) / 2;
  if (rule.kind == ThreePointRule::Kind::burgers_upwind) return s >= 0 ? fl : fr;
  return (fl + fr) / 2 - rule.lambda / 2 * s * (fr - fl);
}

inline double next_value(const ThreePointRule& rule, double left, double u, double right) {
  if (rule.kind == ThreePointRule::Kind::linear) {
    return rule.lower * left + rule.centre * u + rule.upper * right;
  }
  return u - rule.lambda * (burgers_flux(rule, u, right) - burgers_flux(rule, left, u));
}

inline void set_walls(const ThreePointScheme& scheme, std::size_t step,
                      const std::vector<double>& u, std::vector<double>& next) {
  const std::size_t n = u.size();
  next.front() = next.back() = 0;
  NearWall left;
  NearWall right;
  for (std::size_t k = 0; k < std::min(n, NearWall::reach); ++k) {
    left.before[k] = u[k];
    left.after[k] = next[k];
    right.before[k] = u[n - 1 - k];
    right.after[k] = next[n - 1 - k];
  }
  next.front() = scheme.left(step, left);
  next.back() = scheme.right(step, right);
}

inline std::vector<double> march(const ThreePointScheme& scheme, std::vector<double> u,
                                 std::size_t from, std::size_t count) {
  const std::size_t n = u.size();
  std::vector<double> next(n);
  for (std::size_t step = from; step < from + count; ++step) {
    for (std::size_t j = 0; j < n; ++j) {
      next[j] = next_value(scheme.rule, u[j > 0 ? j - 1 : n - 1], u[j], u[j + 1 < n ? j + 1 : 0]);
    }
    for (const StepSource& source : scheme.sources) {
      const double amplitude = source.amplitude(step);
      for (std::size_t j = 0; j < n; ++j) next[j] += amplitude * source.shape[j];
    }
    if (scheme.left) set_walls(scheme, step, u, next);
    u.swap(next);
  }
  return u;
}

inline ErrorNorms norms(std::span<const double> values, std::span<const double> weights,
                        std::span<const double> shape, double amplitude) {
  ErrorNorms result;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double e = std::abs(values[i] - amplitude * shape[i]);
    result.max = std::max(result.max, e);
    result.l1 += weights[i] * e;
    result.l2 += weights[i] * e * e;
    result.largest_value = std::max(result.largest_value, std::abs(values[i]));
  }
  result.l2 = std::sqrt(result.l2);
  return result;
}

inline double square(double x) { return x * x; }

/// The value at the face between v[2] and v[3], for a wind that blows from v[0].
inline double weno5_face(const Weno5& weno, const std::array<double, 5>& v) {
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

}  // namespace plain
