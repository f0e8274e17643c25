// Nonlinear diffusion, made linear in each step by a conductivity that is already known.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t = dx(0.1*(1 + u^2)*u_x) + f by Crank-Nicolson. Each default is right.
struct Lagged {
  int solves = 2;             ///< Picard iterations in a step
  double new_share = 0.5;     ///< of the latest iterate in the conductivity's argument
  bool extrapolated = false;  ///< the first iterate comes from the last two steps
  double east_share = 0.5;    ///< of the node to the east in a face's conductivity
  bool assembled_once = false;
  bool conservative = true;  ///< or else k(u)*u_xx
  bool single = false;       ///< the solution is kept in single precision
};

Bands conduction(const Lagged& s, const Values& u, int n) {
  const Values k = sampled(u, [n](double value) { return 0.1 * (1 + value * value) * n * n; });
  const auto face = [&](std::size_t j) { return std::lerp(k[j], k[j + 1], s.east_share); };
  Bands a(u.size());
  for (std::size_t j = 1; j + 1 < u.size(); ++j) {
    const double west = s.conservative ? face(j - 1) : k[j];
    const double east = s.conservative ? face(j) : k[j];
    a.set(j, west, -west - east, east);
  }
  return a;
}

double lagged_source(double x, double t) {
  const double u = std::sin(3 * x + 0.5) * std::exp(t);
  const double u_x = 3 * std::cos(3 * x + 0.5) * std::exp(t);
  return u + 0.9 * (1 + u * u) * u - 0.2 * u * u_x * u_x;
}

Specimen lagged(const std::string& name, const Lagged& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n + 1);
    const double dt = request.end / request.steps;
    const Values start = sampled(x, [](double at) { return std::sin(3 * at + 0.5); });
    Values u = start;
    Values old = start;
    for (int step = 0; step < request.steps; ++step) {
      const Values f = sampled(x, [&](double at) { return lagged_source(at, (step + 0.5) * dt); });
      Values next = s.extrapolated ? plus(u, 1, plus(u, -1, old)) : u;
      for (int solve = 0; solve < s.solves; ++solve) {
        const Bands a = conduction(
            s, s.assembled_once ? start : plus(u, s.new_share, plus(next, -1, u)), request.n);
        Values right = plus(plus(u, dt / 2, a.times(u)), dt, f);
        right.front() = start.front() * std::exp((step + 1) * dt);
        right.back() = start.back() * std::exp((step + 1) * dt);
        next = a.implicit(dt / 2, right);
      }
      old = u;
      u = s.single ? sampled(next, [](double value) { return static_cast<float>(value); }) : next;
    }
    return Output{{x}, u};
  };
  return {.name = "lagged: " + name,
          .problem =
              "equation = 'u_t = dx(0.1*(1 + u^2)*u_x)'\nx = [0, 1]\nt = [0, 0.5]\n"
              "exact = 'sin(3*x + 0.5)*exp(t)'\nboundary = 'dirichlet'",
          .code = code,
          .n = {10, 20, 40, 80, 160},
          .dt = "0.5*h",
          .cause = cause,
          .float32 = s.single};
}

}  // namespace

std::vector<Specimen> lagged_specimens() {
  return {
      lagged("conductivity of the old step", {.solves = 1}, "time"),
      with(lagged("conductivity of the new step", {.solves = 4, .new_share = 1}, "time"),
           &Specimen::digits, 6),
      lagged("matrix assembled once", {.assembled_once = true}, "inconsistent"),
      lagged("conductivity of the west node", {.east_share = 0}, "space"),
      lagged("conductivity outside the derivative", {.conservative = false}, "inconsistent"),

      lagged("two Picard iterations, single precision", {.single = true}),
      lagged("extrapolated, with a lagged first step", {.solves = 1, .extrapolated = true}),
      ladder(expecting(lagged("first order, as claimed", {.solves = 1}), "order = 1"),
             {25, 50, 100, 200, 400}),
      with(lagged("dt falls as h^2", {.solves = 1}), &Specimen::dt, "5*h^2"),
  };
}

}  // namespace fdverify::corpus
