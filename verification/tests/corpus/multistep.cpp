// A multistep scheme and its first step.
#include <cstdint>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// What stands in for the convection of the step before the first.
enum class History : std::uint8_t { repeated, exact, zero };

/// u_t + u*u_x = 0.1*u_xx by Crank-Nicolson and Adams-Bashforth. Each default is right.
struct Adams {
  History start = History::repeated;
  double newer = 1.5;
  double older = -0.5;
  bool history_kept = true;
  int extra_steps = 0;
};

Specimen adams(const std::string& name, const Adams& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(-1, 2, request.n, request.n + 1);
    const auto front = [](double at, double t) {
      return 0.7 - 0.5 * std::tanh(2.5 * (at - 0.7 * t));
    };
    const std::size_t n = x.size() - 1;
    const double h = 3.0 / request.n;
    const double dt = request.end / request.steps;
    Bands diffusion(n + 1);
    for (std::size_t j = 1; j < n; ++j)
      diffusion.set(j, 0.1 / (h * h), -0.2 / (h * h), 0.1 / (h * h));
    const auto convection = [&](const Values& u) {
      Values rate(n + 1);
      for (std::size_t j = 1; j < n; ++j) rate[j] = -u[j] * (u[j + 1] - u[j - 1]) / (2 * h);
      return rate;
    };
    Values u = sampled(x, [&](double at) { return front(at, 0); });
    Values old = s.start == History::zero ? Values(n + 1) : convection(sampled(x, [&](double at) {
      return front(at, s.start == History::exact ? -dt : 0);
    }));
    for (int step = 1; step <= request.steps + s.extra_steps; ++step) {
      const Values now = convection(u);
      u = plus(plus(plus(u, dt / 2, diffusion.times(u)), s.newer * dt, now), s.older * dt, old);
      u[0] = front(-1, step * dt);
      u[n] = front(2, step * dt);
      u = diffusion.implicit(dt / 2, u);
      if (s.history_kept) old = now;
    }
    return Output{{x}, u};
  };
  return {"multistep: " + name,
          "equation = 'u_t + u*u_x = 0.1*u_xx'\nx = [-1, 2]\nt = [0, 1]\nexact = '0.7 - "
          "0.5*tanh(2.5*(x - 0.7*t))'\nboundary = 'dirichlet'",
          code,
          {24, 48, 96, 192, 384},
          "0.4*h",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> multistep_specimens() {
  return {
      adams("no extrapolation", {.newer = 1, .older = 0}, "time"),
      adams("history starts at zero", {.start = History::zero}, "time"),
      adams("the two levels averaged", {.newer = 0.5, .older = 0.5}, "time"),
      adams("extrapolated a whole step", {.newer = 2, .older = -1}, "time"),
      adams("history never updated", {.history_kept = false}, "inconsistent"),
      adams("the start not counted as a step", {.extra_steps = 1}, "final-time"),

      adams("an Euler start", {}),
      adams("an exact start", {.start = History::exact}),
      ladder(with(adams("uneven, with rounded steps", {}), &Specimen::dt, "0.57*h"),
             {25, 40, 70, 110}),
  };
}

}  // namespace fdverify::corpus
