#include "heat.hpp"

namespace fdverify::corpus {
namespace {

template <class Real>
Output march_theta(const Theta& m, Request request) {
  const Rod& rod = m.rod;
  const auto real = [](double value) { return static_cast<Real>(value); };
  const auto n = static_cast<std::size_t>(request.n);
  const std::vector<double> x = positions(0, 1, request.n, request.n + 1);
  const double h = 1.0 / (request.n + m.extra_intervals);
  const double dt = m.end_factor * rod.end / request.steps;
  const double r = m.diffusivity * dt / (h * h);
  const bool ghost =
      m.wall == Wall::ghost || m.wall == Wall::half_ghost || m.wall == Wall::ghost_reversed;

  // dt*(L u)[j] = west[j]*(u[j-1] - u[j]) + east[j]*(u[j+1] - u[j])
  std::vector<Real> west(n + 1), east(n + 1), below(n + 1), diagonal(n + 1, 1), above(n + 1),
      u(n + 1);
  for (std::size_t j = 0; j <= n; ++j) {
    u[j] = real(rod.u(x[j], 0));
    if (j == 0 || (j == n && !ghost)) continue;
    west[j] = real(r * (1 + rod.slope * (m.drops_slope_term ? x[j] : x[j] - (1 - m.face) * h)));
    east[j] = real(r * (1 + rod.slope * (m.drops_slope_term ? x[j] : x[j] + m.face * h)));
  }
  const double beyond = east[n];
  west[n] += east[n];
  east[n] = 0;
  for (std::size_t j = 0; j <= n; ++j) {
    below[j] = -real(m.weight) * west[j];
    above[j] = -real(m.weight) * east[j];
    diagonal[j] -= below[j] + above[j];
  }
  if (m.wall == Wall::first_order) below[n] = -1;

  std::vector<Real> next(n + 1);
  double t = 0;
  for (int step = 0; m.sums_time ? t < rod.end : step < request.steps + m.extra_steps; ++step) {
    const double middle = t + m.weight * dt;
    for (std::size_t j = 1; j <= n; ++j) {
      const Real change = west[j] * (u[j - 1] - u[j]) + (j < n ? east[j] * (u[j + 1] - u[j]) : 0);
      const double source =
          m.source_factor * rod.f(x[j] + m.source_offset * h, middle - m.source_lag * dt);
      next[j] = u[j] + real(1 - m.weight) * change + real(dt * source);
    }
    t = m.sums_time ? t + dt : (step + 1) * dt;
    const double wall_time = t - m.wall_lag * dt;
    next[0] = real(rod.u(0, wall_time));
    if (ghost) {
      const double factor = m.wall == Wall::ghost ? 2 : m.wall == Wall::half_ghost ? 1 : -2;
      next[n] += real(beyond * factor * h * rod.u_x(1, middle - m.wall_lag * dt));
    } else if (m.wall == Wall::first_order) {
      next[n] = real(h * rod.u_x(1, wall_time));
    } else {
      next[n] = real(rod.u(m.wall == Wall::one_node_in ? 1 - h : 1,
                           m.wall == Wall::never_updated ? 0 : wall_time));
    }
    thomas(below, diagonal, above, next);
    u.swap(next);
  }
  return {{x}, {u.begin(), u.end()}, m.reports_time ? t - rod.end : 0};
}

}  // namespace

Code theta_method(const Theta& method) {
  return [method](Request request) {
    return method.single ? march_theta<float>(method, request)
                         : march_theta<double>(method, request);
  };
}

Code cell_centred(const Rod& rod, double wall_distance) {
  return [=](Request request) {
    const auto n = static_cast<std::size_t>(request.n);
    const std::vector<double> x = positions(0, 1, request.n, request.n, 0.5);
    const double dt = rod.end / request.steps;
    const double r = dt * request.n * request.n / 2;
    const double wall = r / wall_distance;
    std::vector<double> u(n), next(n), off(n, -r), diagonal(n, 1 + 2 * r);
    diagonal.front() = diagonal.back() = 1 + r + wall;
    for (std::size_t j = 0; j < n; ++j) u[j] = rod.u(x[j], 0);
    for (int step = 0; step < request.steps; ++step) {
      const double t = step * dt;
      for (std::size_t j = 0; j < n; ++j) {
        next[j] =
            u[j] + dt * rod.f(x[j], t + dt / 2) +
            (j > 0 ? r * (u[j - 1] - u[j]) : wall * (rod.u(0, t) + rod.u(0, t + dt) - u[j])) +
            (j + 1 < n ? r * (u[j + 1] - u[j]) : wall * (rod.u(1, t) + rod.u(1, t + dt) - u[j]));
      }
      thomas(off, diagonal, off, next);
      u.swap(next);
    }
    return Output{{x}, u};
  };
}

// u_t = 0.001*u_xx + f, with u = sin(2*pi*x + 4*t), to t = 0.5.
Code runge_kutta(const Stages& method) {
  return [method](Request request) {
    constexpr double a = 0.001;
    const auto n = static_cast<std::size_t>(request.n);
    const std::vector<double> x = positions(0, 1, request.n, request.n);
    const double dt = 0.5 / request.steps;
    const std::array<double, 4> offsets{0, 0.5, 0.5, 1};
    std::vector<double> u(n), stage(n), rate(n), sum(n);
    for (std::size_t j = 0; j < n; ++j) u[j] = std::sin(2 * pi * x[j]);
    for (int step = 0; step < request.steps; ++step) {
      sum = u;
      for (std::size_t s = 0; s < 4; ++s) {
        for (std::size_t j = 0; j < n; ++j) stage[j] = u[j] + offsets[s] * dt * rate[j];
        for (std::size_t j = 0; j < n; ++j) {
          const auto pair = [&](std::size_t d) {
            return stage[(j + d) % n] + stage[(j + n - d) % n] - 2 * stage[j];
          };
          const double angle = 2 * pi * x[j] + 4 * (step + method.source_time * offsets[s]) * dt;
          rate[j] =
              a * request.n * request.n * (4.0 / 3 * pair(1) + method.outer_weight * pair(2)) +
              4 * std::cos(angle) + 4 * pi * pi * a * std::sin(angle);
          sum[j] += dt * method.weights[s] * rate[j];
        }
      }
      u = sum;
    }
    return Output{{x}, u};
  };
}

}  // namespace fdverify::corpus
