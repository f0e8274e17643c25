#pragma once

#include <cmath>
#include <random>
#include <vector>

#include "specimen.hpp"

// The few routines that most small solvers have in common.
namespace fdverify::corpus {

using Values = std::vector<double>;

template <class Function>
Values sampled(Values x, const Function& function) {
  for (double& at : x) at = function(at);
  return x;
}

/// u + factor*v.
inline Values plus(Values u, double factor, const Values& v) {
  for (std::size_t j = 0; j < u.size(); ++j) u[j] += factor * v[j];
  return u;
}

inline double inner(const Values& u, const Values& v) {
  double sum = 0;
  for (std::size_t j = 0; j < u.size(); ++j) sum += u[j] * v[j];
  return sum;
}

/// Uniform in [-1, 1), and unlike the standard distributions the same on every platform.
inline double jitter(std::mt19937& random) {
  return std::ldexp(static_cast<double>(random()), -31) - 1;
}

/// A step of Heun's method for u' = rate(u, t).
template <class Rate>
Values heun_step(const Rate& rate, const Values& u, double t, double dt) {
  const Values first = rate(u, t);
  return plus(plus(u, dt / 2, first), dt / 2, rate(plus(u, dt, first), t + dt));
}

/// A step of the classical Runge-Kutta method.
template <class Rate>
Values rk4_step(const Rate& rate, const Values& u, double t, double dt) {
  const Values a = rate(u, t);
  const Values b = rate(plus(u, dt / 2, a), t + dt / 2);
  const Values c = rate(plus(u, dt / 2, b), t + dt / 2);
  const Values d = rate(plus(u, dt, c), t + dt);
  return plus(plus(plus(plus(u, dt / 6, a), dt / 3, b), dt / 3, c), dt / 6, d);
}

/// A tridiagonal matrix, zero at first. A row left at zero is a Dirichlet node.
struct Bands {
  Values below, diagonal, above;

  explicit Bands(std::size_t size) : below(size), diagonal(size), above(size) {}

  void set(std::size_t j, double west, double centre, double east) {
    below[j] = west;
    diagonal[j] = centre;
    above[j] = east;
  }
  [[nodiscard]] Values times(const Values& u) const {
    Values v(u.size());
    for (std::size_t j = 0; j < u.size(); ++j) {
      v[j] = diagonal[j] * u[j] + (j > 0 ? below[j] * u[j - 1] : 0) +
             (j + 1 < u.size() ? above[j] * u[j + 1] : 0);
    }
    return v;
  }
  /// Solves (I - factor*A)u = right.
  [[nodiscard]] Values implicit(double factor, Values right) const {
    const Values zero(right.size());
    thomas(plus(zero, -factor, below), plus(Values(right.size(), 1), -factor, diagonal),
           plus(zero, -factor, above), right);
    return right;
  }
};

/// Conjugate gradients from the guess u, until the residual is `tolerance` of the right side.
template <class Matrix>
Values conjugate_gradients(const Matrix& times, const Values& right, Values u, double tolerance) {
  Values residual = plus(right, -1, times(u));
  Values direction = residual;
  const double goal = tolerance * tolerance * inner(right, right);
  double square = inner(residual, residual);
  for (std::size_t count = 0; square > goal && count < 10 * u.size(); ++count) {
    const Values image = times(direction);
    const double step = square / inner(direction, image);
    u = plus(std::move(u), step, direction);
    residual = plus(std::move(residual), -step, image);
    const double previous = square;
    square = inner(residual, residual);
    direction = plus(residual, square / previous, direction);
  }
  return u;
}

}  // namespace fdverify::corpus
