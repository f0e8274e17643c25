// A wave equation, a boundary layer, viscous Burgers, a system, and a reaction.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specimen.hpp"

namespace fdverify::corpus {
namespace {

/// u_tt = u_xx by leapfrog, with u = sin(3x - 3t) + cos(2x + 2t). Each default is right.
struct String {
  double start_curvature = 0.5;  ///< of dt^2*u_xx in the first step
  double start_rate = 1;
  double wall_lag = 0;
  int extra_steps = 0;
  double speed = 1;
  bool single = false;
};

Specimen string_specimen(const std::string& name, const String& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const auto exact = [](double x, double t) {
      return std::sin(3 * (x - t)) + std::cos(2 * (x + t));
    };
    const std::vector<double> x = positions(0, 1, request.n, request.n + 1);
    const std::size_t n = x.size() - 1;
    const double dt = 0.7 / request.steps;
    const double nu2 = std::pow(s.speed * dt * request.n, 2);
    std::vector<double> old(n + 1), u(n + 1), next(n + 1);
    for (std::size_t j = 0; j <= n; ++j) u[j] = exact(x[j], 0);
    for (int step = 0; step < request.steps + s.extra_steps; ++step) {
      for (std::size_t j = 1; j < n; ++j) {
        const double bend = nu2 * (u[j - 1] - 2 * u[j] + u[j + 1]);
        next[j] = step > 0
                      ? 2 * u[j] - old[j] + bend
                      : u[j] -
                            s.start_rate * dt * (3 * std::cos(3 * x[j]) + 2 * std::sin(2 * x[j])) +
                            s.start_curvature * bend;
      }
      for (const std::size_t j : {std::size_t{0}, n})
        next[j] = exact(x[j], (step + 1 - s.wall_lag) * dt);
      for (double& value : next) value = s.single ? static_cast<float>(value) : value;
      old.swap(u);
      u.swap(next);
    }
    return Output{{x}, u};
  };
  return {"string: " + name,
          "equation = 'u_tt = u_xx'\nx = [0, 1]\nt = [0, 0.7]\nexact = 'sin(3*(x - t)) + cos(2*(x "
          "+ t))'\nboundary = 'dirichlet'",
          code,
          {16, 32, 64, 128, 256},
          "0.7*h",
          "order = 2",
          cause};
}

/// -eps*u_xx + u_x + u = f with u(0) given and u_x + 2u given at 1; u = exp((x - 1)/eps) + cos(2x).
struct Layer {
  double eps = 0.2;
  double lean = 0;  ///< 1 for backward differences of u_x
  int robin_order = 2;
  double robin_factor = 2;
  double reaction = 1;
  bool stretched = false;
  bool uniform_weights = false;  ///< for u_xx, even where the grid is stretched
  double pi_used = 0;            ///< if not 0, the source is scaled by it over pi
};

Specimen layer_specimen(const std::string& name, const Layer& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const auto exact = [&](double x) { return std::exp((x - 1) / s.eps) + std::cos(2 * x); };
    std::vector<double> x = positions(0, 1, request.n, request.n + 1);
    for (double& at : x) at = s.stretched ? std::tanh(2 * at) / std::tanh(2.0) : at;
    const std::size_t n = x.size() - 1;
    std::vector<double> below(n + 1), diagonal(n + 1, 1), above(n + 1), u(n + 1);
    for (std::size_t j = 1; j < n; ++j) {
      const double p = x[j] - x[j - 1];
      const double q = x[j + 1] - x[j];
      const double mean = (p + q) / 2;
      below[j] =
          -s.eps / (mean * (s.uniform_weights ? mean : p)) - (1 - s.lean) / (p + q) - s.lean / p;
      above[j] = -s.eps / (mean * (s.uniform_weights ? mean : q)) + (1 - s.lean) / (p + q);
      diagonal[j] = s.reaction - below[j] - above[j];
      u[j] = (4 * s.eps * std::cos(2 * x[j]) - 2 * std::sin(2 * x[j]) + exact(x[j])) *
             (s.pi_used > 0 ? s.pi_used / pi : 1);
    }
    u[0] = exact(0);
    const double p = x[n] - x[n - 1];
    const double q = x[n - 1] - x[n - 2];
    const double far = s.robin_order == 2 ? p / (q * (p + q)) : 0;
    const double near = s.robin_order == 2 ? -(p + q) / (p * q) : -1 / p;
    const double fold = far / below[n - 1];
    below[n] = near - fold * diagonal[n - 1];
    diagonal[n] = s.robin_factor - near - far - fold * above[n - 1];
    u[n] = 1 / s.eps - 2 * std::sin(2.0) + 2 * exact(1) - fold * u[n - 1];
    thomas(below, diagonal, above, u);
    return Output{{x}, u};
  };
  return {"layer: " + name,
          fmt::format("equation = '-{0}*u_xx + u_x + u = 0'\nx = [0, 1]\nexact = 'exp((x - 1)/{0}) "
                      "+ cos(2*x)'\n"
                      "boundary = {{ left = 'dirichlet', right = 'u_x + 2*u' }}",
                      s.eps),
          code,
          {20, 40, 80, 160, 320},
          "",
          "order = 2",
          cause};
}

/// u_t + u*u_x = 0.05*u_xx by Heun's method, with a travelling tanh front.
struct Viscous {
  double backward = 0;
  double viscosity = 0.05;
  double convection = 1;
  bool in_place = false;
  bool euler = false;
};

Specimen viscous_specimen(const std::string& name, const Viscous& s,
                          const std::string& cause = "") {
  const Code code = [s](Request request) {
    const auto exact = [](double x, double t) {
      return 0.6 - 0.4 * std::tanh(4 * (x - 0.3 - 0.6 * t));
    };
    const std::vector<double> x = positions(0, 1, request.n, request.n + 1);
    const std::size_t n = x.size() - 1;
    const double dt = 0.5 / request.steps;
    const auto euler = [&](const std::vector<double>& from, double t) {
      std::vector<double> to = from;
      const std::vector<double>& u = s.in_place ? to : from;
      for (std::size_t j = 1; j < n; ++j) {
        const double bend = u[j - 1] - 2 * u[j] + u[j + 1];
        to[j] += dt * request.n *
                 (s.viscosity * request.n * bend -
                  s.convection * u[j] * (u[j + 1] - u[j - 1] - s.backward * bend) / 2);
      }
      to[0] = exact(0, t);
      to[n] = exact(1, t);
      return to;
    };
    std::vector<double> u(n + 1);
    for (std::size_t j = 0; j <= n; ++j) u[j] = exact(x[j], 0);
    for (int step = 1; step <= request.steps; ++step) {
      std::vector<double> next = euler(u, step * dt);
      if (!s.euler) {
        const std::vector<double> twice = euler(next, step * dt);
        for (std::size_t j = 1; j < n; ++j) next[j] = (u[j] + twice[j]) / 2;
      }
      u = next;
    }
    return Output{{x}, u};
  };
  return {"viscous Burgers: " + name,
          "equation = 'u_t + u*u_x = 0.05*u_xx'\nx = [0, 1]\nt = [0, 0.5]\nexact = '0.6 - "
          "0.4*tanh(4*(x - 0.3 - 0.6*t))'\nboundary = 'dirichlet'",
          code,
          {12, 24, 48, 96},
          "5*h^2",
          "order = 2",
          cause};
}

/// p_t + v_x = 0, v_t + p_x = 0 by Lax-Wendroff, periodic, with a weak dye c carried at speed 1/2.
struct Sound {
  double dye_speed = 0.5;
  bool dye_upwind = false;
  double coupling = 1;
};

Specimen sound_specimen(const std::string& name, const Sound& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const std::vector<double> x = positions(0, 1, request.n, request.n, 0.5);
    const std::size_t n = x.size();
    const double nu = 0.4 / request.steps * request.n;
    std::vector<double> u(3 * n), next(3 * n);
    for (std::size_t j = 0; j < n; ++j) {
      u[j] = std::sin(2 * pi * x[j]);
      u[2 * n + j] = 1e-6 * std::cos(2 * pi * x[j]);
    }
    for (int step = 0; step < request.steps; ++step) {
      for (std::size_t j = 0; j < n; ++j) {
        const auto slope = [&](std::size_t k) {
          return (u[k * n + (j + 1) % n] - u[k * n + (j + n - 1) % n]) / 2;
        };
        const auto bend = [&](std::size_t k) {
          return u[k * n + (j + 1) % n] - 2 * u[k * n + j] + u[k * n + (j + n - 1) % n];
        };
        const double dye = s.dye_speed * nu;
        next[j] = u[j] - nu * slope(1) + nu * nu / 2 * bend(0);
        next[n + j] = u[n + j] - s.coupling * nu * slope(0) + nu * nu / 2 * bend(1);
        next[2 * n + j] =
            u[2 * n + j] - dye * slope(2) + (s.dye_upwind ? dye : dye * dye) / 2 * bend(2);
      }
      u.swap(next);
    }
    return Output{{x}, u};
  };
  return {"sound: " + name,
          "equation = ['p_t + v_x = 0', 'v_t + p_x = 0', 'c_t + c_x/2 = 0']\nunknowns = ['p', 'v', "
          "'c']\nx = [0, 1]\nt = [0, 0.4]\n"
          "exact = { p = 'sin(2*pi*x)*cos(2*pi*t)', v = '-cos(2*pi*x)*sin(2*pi*t)', c = "
          "'1e-6*cos(2*pi*(x - t/2))' }\n"
          "boundary = 'periodic'",
          code,
          {16, 32, 64, 128},
          "0.8*h",
          "order = 2",
          cause};
}

/// u_t = u_xx + u*(1 - u) by BDF2 with an extrapolated reaction, against Fisher's wave.
struct Fisher {
  double extrapolation = 1;
  double rate = 1;
  double history = 1.0 / 3;
  double start_steps = 1;  ///< how much of a step the first one takes
};

Specimen fisher_specimen(const std::string& name, const Fisher& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const auto exact = [](double x, double t) {
      return std::pow(1 + std::exp(x / std::sqrt(6.0) - 5 * t / 6), -2);
    };
    const std::vector<double> x = positions(-10, 10, request.n, request.n + 1);
    const std::size_t n = x.size() - 1;
    const double dt = 2.0 / request.steps;
    std::vector<double> u(n + 1), next(n + 1);
    for (std::size_t j = 0; j <= n; ++j) u[j] = exact(x[j], 0);
    std::vector<double> old = u;
    for (int step = 1; step <= request.steps; ++step) {
      const double k = step == 1 ? s.start_steps * dt : 2 * dt / 3;
      const double r = k * request.n * request.n / 400;
      std::vector<double> off(n + 1, -r), diagonal(n + 1, 1 + 2 * r);
      for (std::size_t j = 0; j <= n; ++j) {
        const double guess = u[j] + s.extrapolation * (u[j] - old[j]);
        next[j] = u[j] + s.history * (u[j] - old[j]) + k * s.rate * guess * (1 - guess);
        if (j > 0 && j < n) continue;
        off[j] = 0;
        diagonal[j] = 1;
        next[j] = exact(x[j], step * dt);
      }
      thomas(off, diagonal, off, next);
      old.swap(u);
      u.swap(next);
    }
    return Output{{x}, u};
  };
  return {"Fisher: " + name,
          "equation = 'u_t = u_xx + u*(1 - u)'\nx = [-10, 10]\nt = [0, 2]\nexact = '(1 + "
          "exp(x/sqrt(6) - 5*t/6))^(-2)'\nboundary = 'dirichlet'",
          code,
          {25, 50, 100, 200, 400},
          "0.25*h",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> assorted_specimens() {
  return {
      string_specimen("first-order start", {.start_curvature = 0}, "time"),
      string_specimen("start without its 1/2", {.start_curvature = 1}, "time"),
      string_specimen("initial rate left out", {.start_rate = 0}, "inconsistent"),
      string_specimen("walls a step behind", {.wall_lag = 1}, "time"),
      string_specimen("the start not counted as a step", {.extra_steps = 1}, "final-time"),
      string_specimen("speed 0.1% low", {.speed = 0.999}, "inconsistent"),
      with(string_specimen("Courant number above 1", {}, "unstable"), &Specimen::dt, "1.03*h"),
      layer_specimen("backward differences", {.lean = 1}, "space"),
      layer_specimen("a twentieth of backward differences", {.lean = 0.05}, "space"),
      layer_specimen("first-order Robin", {.robin_order = 1}, "boundary"),
      layer_specimen("first-order Robin, stretched", {.robin_order = 1, .stretched = true},
                     "boundary"),
      layer_specimen("Robin coefficient 1% high", {.robin_factor = 2.02}, "boundary"),
      layer_specimen("reaction dropped", {.reaction = 0}, "inconsistent"),
      layer_specimen("uniform weights on a stretched grid",
                     {.stretched = true, .uniform_weights = true}, "inconsistent"),
      layer_specimen("pi as 3.14", {.pi_used = 3.14}, "inconsistent"),
      layer_specimen("pi as 3.1416", {.pi_used = 3.1416}, "inconsistent"),
      viscous_specimen("backward convection", {.backward = 1}, "space"),
      viscous_specimen("viscosity 1% high", {.viscosity = 0.0505}, "inconsistent"),
      viscous_specimen("convection 0.1% low", {.convection = 0.999}, "inconsistent"),
      viscous_specimen("updated in place", {.in_place = true, .euler = true}, "inconsistent"),
      expecting(viscous_specimen("Euler for Heun", {.euler = true}, "time"),
                "order = 2\ntime_order = 2"),
      with(viscous_specimen("dt = h/4", {}, "unstable"), &Specimen::dt, "h/4"),
      sound_specimen("the weak dye by upwind", {.dye_upwind = true}, "space"),
      sound_specimen("the weak dye 0.2% fast", {.dye_speed = 0.501}, "inconsistent"),
      sound_specimen("a coupling 0.1% low", {.coupling = 0.999}, "inconsistent"),
      fisher_specimen("reaction lagged", {.extrapolation = 0}, "time"),
      fisher_specimen("BDF2 started from two equal levels", {.start_steps = 2.0 / 3}, "time"),
      fisher_specimen("1/3 typed as 0.333", {.history = 0.333}, "inconsistent"),
      fisher_specimen("rate 0.1% high", {.rate = 1.001}, "inconsistent"),

      string_specimen("an error with kinks", {}),
      string_specimen("single precision", {.single = true}),
      ladder(with(string_specimen("uneven, with rounded steps", {}), &Specimen::dt, "0.93*h"),
             {13, 22, 41, 59, 131}),
      with(string_specimen("five digits", {}), &Specimen::digits, 5),
      layer_specimen("a Robin wall", {}),
      ladder(layer_specimen("a thin layer", {.eps = 0.005}),
             {20, 40, 80, 160, 320, 640, 1280, 2560, 5120}),
      ladder(layer_specimen("a thin layer, no ladder given", {.eps = 0.005}), {}),
      layer_specimen("a stretched grid", {.eps = 0.03, .stretched = true}),
      ladder(layer_specimen("to the limit of conditioning", {}),
             {100, 1000, 10000, 100000, 400000}),
      expecting(layer_specimen("first order, as claimed", {.lean = 1}), "order = 1\nnorm = 'l2'"),
      viscous_specimen("a front", {}),
      expecting(viscous_specimen("each order on its own", {}), "space_order = 2\ntime_order = 2"),
      expecting(viscous_specimen("first order, as claimed", {.backward = 1, .euler = true}),
                "order = 1"),
      sound_specimen("unknowns of unlike sizes", {}),
      with(ladder(sound_specimen("six digits, by thirds", {}), {9, 27, 81, 243}), &Specimen::digits,
           6),
      fisher_specimen("a first-order start", {}),
      expecting(ladder(fisher_specimen("three levels in L1", {}), {40, 60, 90}),
                "order = 2\nnorm = 'l1'"),
  };
}

}  // namespace fdverify::corpus
