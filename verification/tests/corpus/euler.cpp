// The Euler equations: a manufactured wave, and Sod's shock tube.
#include <algorithm>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

using Gas = std::array<double, 3>;  ///< density, momentum, energy

/// Finite volumes with the HLL flux. Each default is right.
struct Hll {
  double gamma = 1.4;
  double kinetic = 0.5;  ///< of m^2/rho in the pressure
  double work = 1;       ///< of p*u in the energy flux
  double slope = 0.25;   ///< of the central difference, to reach a face
  bool rusanov = false;
  bool source_frozen = false;  ///< over a step
  double end_factor = 1;
  double diaphragm = 0.5;
  double right_pressure = 0.1;
};

double gas_pressure(const Hll& s, const Gas& q) {
  return (s.gamma - 1) * (q[2] - s.kinetic * q[1] * q[1] / q[0]);
}

Gas gas_flux(const Hll& s, const Gas& q) {
  const double p = gas_pressure(s, q);
  const double u = q[1] / q[0];
  return {q[1], q[1] * u + p, (q[2] + s.work * p) * u};
}

Gas hll_flux(const Hll& s, const Gas& left, const Gas& right) {
  const auto sound = [&](const Gas& q) { return std::sqrt(s.gamma * gas_pressure(s, q) / q[0]); };
  double slow =
      std::min({0.0, left[1] / left[0] - sound(left), right[1] / right[0] - sound(right)});
  double fast =
      std::max({0.0, left[1] / left[0] + sound(left), right[1] / right[0] + sound(right)});
  if (s.rusanov) {
    fast = std::max(fast, -slow);
    slow = -fast;
  }
  Gas flux = gas_flux(s, left);
  const Gas other = gas_flux(s, right);
  for (std::size_t k = 0; k < 3; ++k)
    flux[k] =
        (fast * flux[k] - slow * other[k] + slow * fast * (right[k] - left[k])) / (fast - slow);
  return flux;
}

/// -dx(flux), with slopes if periodic, and else at first order with open ends.
Values gas_rate(const Hll& s, const Values& q, bool periodic) {
  const std::size_t n = q.size() / 3;
  const auto cell = [&](std::size_t shifted) {  // cell j is j + n
    return periodic ? shifted % n : std::clamp(shifted, n, 2 * n - 1) - n;
  };
  Values rate(3 * n);
  for (std::size_t face = 0; face <= n; ++face) {
    const std::array<std::size_t, 4> at{cell(face + n - 2), cell(face + n - 1), cell(face + n),
                                        cell(face + n + 1)};
    Gas left{}, right{};
    for (std::size_t k = 0; k < 3; ++k) {
      const double slope = periodic ? s.slope : 0;
      left[k] = q[k * n + at[1]] + slope * (q[k * n + at[2]] - q[k * n + at[0]]);
      right[k] = q[k * n + at[2]] - slope * (q[k * n + at[3]] - q[k * n + at[1]]);
    }
    const Gas flux = hll_flux(s, left, right);
    for (std::size_t k = 0; k < 3; ++k) {
      if (face > 0) rate[k * n + face - 1] -= flux[k] * static_cast<double>(n);
      if (face < n) rate[k * n + face] += flux[k] * static_cast<double>(n);
    }
  }
  return rate;
}

const std::string gas_equations =
    "equation = ['rho_t + m_x = 0', 'm_t + dx(0.8*m^2/rho + 0.4*E) = 0', 'E_t + dx((1.4*E - "
    "0.2*m^2/rho)*m/rho) = 0']\n"
    "unknowns = ['rho', 'm', 'E']\nx = [0, 1]\nt = [0, 0.2]\n";

Gas gas_wave(double phase) {
  const double sine = std::sin(2 * pi * phase);
  const double cosine = std::cos(2 * pi * phase);
  return {1 + 0.2 * sine, 0.5 + 0.1 * cosine, 2.5 + 0.3 * sine};
}

/// q_t + dx(flux) of gas_wave(x - t), by the chain rule.
Gas gas_source(double phase) {
  const auto [rho, m, energy] = gas_wave(phase);
  const double rho_x = 0.4 * pi * std::cos(2 * pi * phase);
  const double m_x = -0.2 * pi * std::sin(2 * pi * phase);
  const double energy_x = 1.5 * rho_x;
  const double u = m / rho;
  const double u_x = (m_x - u * rho_x) / rho;
  const double mu_x = m_x * u + m * u_x;
  return {m_x - rho_x, 0.8 * mu_x + 0.4 * energy_x - m_x,
          (1.4 * energy_x - 0.2 * mu_x) * u + (1.4 * energy - 0.2 * m * u) * u_x - energy_x};
}

template <class Function>
Values gas_sampled(const Values& x, const Function& function) {
  Values q(3 * x.size());
  for (std::size_t j = 0; j < x.size(); ++j) {
    const Gas state = function(x[j]);
    for (std::size_t k = 0; k < 3; ++k) q[k * x.size() + j] = state[k];
  }
  return q;
}

Specimen smooth_gas(const std::string& name, const Hll& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n, 0.5);
    const double dt = request.end / request.steps;
    Values q = gas_sampled(x, gas_wave);
    for (int step = 0; step < request.steps; ++step) {
      const auto rate = [&](const Values& state, double t) {
        const double when = s.source_frozen ? step * dt : t;
        return plus(gas_rate(s, state, true), 1,
                    gas_sampled(x, [&](double at) { return gas_source(at - when); }));
      };
      q = heun_step(rate, q, step * dt, dt);
    }
    return Output{{x}, q};
  };
  return {"Euler: " + name,
          gas_equations +
              "exact = { rho = '1 + 0.2*sin(2*pi*(x - t))', m = '0.5 + 0.1*cos(2*pi*(x - t))', E = "
              "'2.5 + 0.3*sin(2*pi*(x - t))' }\nboundary = 'periodic'",
          code,
          {16, 32, 64, 128, 256},
          "0.25*h",
          "order = 2",
          cause};
}

Specimen sod_tube(const std::string& name, const Hll& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n, 0.5);
    Values q = gas_sampled(x, [&](double at) {
      return at < s.diaphragm ? Gas{1, 0, 1 / (s.gamma - 1)}
                              : Gas{0.125, 0, s.right_pressure / (s.gamma - 1)};
    });
    const double dt = 0.2 * s.end_factor / request.steps;
    for (int step = 0; step < request.steps; ++step) q = plus(q, dt, gas_rate(s, q, false));
    return Output{{x}, q};
  };
  return {"Sod: " + name,
          gas_equations +
              "exact = { rho = 'sod_density(x - 0.5, t)', m = 'sod_density(x - 0.5, "
              "t)*sod_velocity(x - 0.5, t)', "
              "E = '2.5*sod_pressure(x - 0.5, t) + sod_density(x - 0.5, t)*sod_velocity(x - 0.5, "
              "t)^2/2' }\nboundary = 'dirichlet'",
          code,
          {50, 100, 200, 400, 800},
          "0.4*h",
          "order_at_least = 0.5\nnorm = 'l1'",
          cause};
}

}  // namespace

std::vector<Specimen> euler_specimens() {
  return {
      smooth_gas("gamma 1.41", {.gamma = 1.41}, "inconsistent"),
      smooth_gas("kinetic energy without its 1/2", {.kinetic = 1}, "inconsistent"),
      smooth_gas("no pressure work", {.work = 0}, "inconsistent"),
      smooth_gas("slope halved twice", {.slope = 0.125}, "space"),
      smooth_gas("source frozen over a step", {.source_frozen = true}, "time"),
      sod_tube("stops 2.5% late", {.end_factor = 1.025}, "final-time"),
      ladder(sod_tube("stops 2.5% late, finer", {.end_factor = 1.025}, "final-time"),
             {100, 200, 400, 800, 1600}),
      expecting(sod_tube("stops 2.5% late, by its density", {.rusanov = true, .end_factor = 1.025},
                         "final-time"),
                "order_at_least = 0.5\nnorm = 'l1'\nunknowns = ['rho']"),
      sod_tube("gamma 1.41", {.gamma = 1.41}, "inconsistent"),
      sod_tube("gamma 5/3", {.gamma = 5.0 / 3}, "inconsistent"),
      sod_tube("diaphragm at 0.51", {.diaphragm = 0.51}, "inconsistent"),
      sod_tube("right pressure 0.125", {.right_pressure = 0.125}, "inconsistent"),

      smooth_gas("HLL", {}),
      ladder(smooth_gas("Rusanov, uneven ratios", {.rusanov = true}), {20, 30, 50, 80, 120}),
      expecting(smooth_gas("first order, as claimed", {.slope = 0}), "order = 1\nnorm = 'l1'"),
      sod_tube("HLL", {}),
      sod_tube("Rusanov", {.rusanov = true}),
      ladder(sod_tube("diaphragm inside a cell", {}), {75, 151, 301, 601}),
  };
}

}  // namespace fdverify::corpus
