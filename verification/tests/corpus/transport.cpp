#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "specimen.hpp"

namespace fdverify::corpus {
namespace {

/// The new value at a node, from the five around it and dt/h.
using Rule = std::function<double(std::span<const double, 5>, double)>;

enum class Ends : char { periodic, periodic_with_twin, held };

struct March {
  std::function<double(double)> initial{};
  Rule rule{};
  double end = 0.5;
  Ends ends = Ends::periodic;
  double offset = 0;  ///< 0.5 for cell centres
  int extra_steps = 0;
  int extra_intervals = 0;
  bool single = false;
};

// On [0, 1] if periodic, and on [-1, 1] if the ends are held.
Code marching(const March& m) {
  return [m](Request request) {
    const double lo = m.ends == Ends::held ? -1 : 0;
    const int count = request.n + (m.ends == Ends::periodic || m.offset > 0 ? 0 : 1);
    const std::vector<double> x = positions(lo, 1, request.n, count, m.offset);
    const std::size_t n = x.size();
    const double ratio = m.end / request.steps * (request.n + m.extra_intervals) / (1 - lo);
    std::vector<double> u(n), padded(n + 4);
    std::transform(x.begin(), x.end(), u.begin(), m.initial);
    for (int step = 0; step < request.steps + m.extra_steps; ++step) {
      std::copy(u.begin(), u.end(), padded.begin() + 2);
      for (std::size_t g = 0; g < 2; ++g) {
        padded[g] = m.ends == Ends::held ? u.front() : u[n - 2 + g];
        padded[n + 2 + g] = m.ends == Ends::held ? u.back() : u[g];
      }
      for (std::size_t j = 0; j < n; ++j) {
        u[j] = m.rule(std::span<const double, 5>(&padded[j], 5), ratio);
        if (m.single) u[j] = static_cast<float>(u[j]);
      }
    }
    return Output{{x}, u};
  };
}

Rule upwind_rule(double a = 1) {
  return [a](auto u, double ratio) { return u[2] - a * ratio * (u[2] - u[1]); };
}

Rule wendroff_rule(double a = 1, double second = 0.5) {
  return [=](auto u, double ratio) {
    const double nu = a * ratio;
    return u[2] - nu / 2 * (u[3] - u[1]) + second * nu * nu * (u[3] - 2 * u[2] + u[1]);
  };
}

Rule limited_rule(double (*slope)(double, double)) {
  return [slope](auto u, double nu) {
    const auto face = [&](std::size_t j) {
      return u[j] + (1 - nu) / 2 * slope(u[j] - u[j - 1], u[j + 1] - u[j]);
    };
    return u[2] - nu * (face(2) - face(1));
  };
}

double van_leer(double a, double b) { return a * b > 0 ? 2 * a * b / (a + b) : 0; }

Rule flux_rule(const std::function<double(double, double, double)>& flux) {
  return [flux](auto u, double ratio) {
    return u[2] - ratio * (flux(u[2], u[3], ratio) - flux(u[1], u[2], ratio));
  };
}

Rule godunov_rule(double half = 0.5) {
  return flux_rule([half](double a, double b, double) {
    return half * std::max(std::pow(std::max(a, 0.0), 2), std::pow(std::min(b, 0.0), 2));
  });
}

Rule burgers_wendroff_rule() {
  return flux_rule([](double a, double b, double ratio) {
    return (a * a + b * b) / 4 - ratio / 8 * (a + b) * (b * b - a * a);
  });
}

double smooth_wave(double x) { return std::sin(2 * pi * x) + 0.3 * std::cos(4 * pi * x); }

Specimen advection(const std::string& name, March march, int order, const std::string& cause = "") {
  march.initial = smooth_wave;
  return {"advection: " + name,
          "equation = 'u_t + u_x = 0'\nx = [0, 1]\nt = [0, 0.5]\nboundary = 'periodic'\n"
          "exact = 'sin(2*pi*(x - t)) + 0.3*cos(4*pi*(x - t))'",
          marching(march),
          {20, 40, 80, 160, 320},
          "0.5*h",
          fmt::format("order = {}", order),
          cause};
}

Specimen riemann(const std::string& name, double left, double right, March march,
                 const std::string& cause = "") {
  march.initial = [=](double x) { return x < 0 ? left : right; };
  march.ends = Ends::held;
  return {
      "Burgers: " + name,
      fmt::format(
          "equation = 'u_t + dx(u^2/2) = 0'\nx = [-1, 1]\nt = [0, 0.5]\nboundary = 'dirichlet'\n"
          "exact = 'burgers_riemann(x, t, {}, {})'",
          left, right),
      marching(march),
      {40, 80, 160, 320, 640},
      "0.4*h",
      "order = 1\nnorm = 'l1'",
      cause};
}

Specimen step_front(const std::string& name, const Rule& rule, const std::string& expect,
                    const std::string& cause = "") {
  return {"advection: " + name,
          "equation = 'u_t + u_x = 0'\nx = [-1, 1]\nt = [0, 0.5]\nboundary = 'dirichlet'\nexact = "
          "'if(x < t, 1, 0)'",
          marching({.initial = [](double x) { return x < 0 ? 1 : 0; },
                    .rule = rule,
                    .ends = Ends::held,
                    .offset = 0.5}),
          {80, 160, 320, 640, 1280},
          "0.5*h",
          expect,
          cause};
}

Specimen before_breaking(const std::string& name, const Rule& rule, int order,
                         const std::string& cause = "") {
  return {"Burgers: " + name,
          "equation = 'u_t + dx(u^2/2) = 0'\nx = [0, 1]\nt = [0, 0.2]\nboundary = 'periodic'\n"
          "exact = 'burgers_sine(x, t, 0.6, 0.3, 2*pi)'",
          marching({.initial = [](double x) { return 0.6 + 0.3 * std::sin(2 * pi * x); },
                    .rule = rule,
                    .end = 0.2}),
          {20, 40, 80, 160, 320},
          "0.5*h",
          fmt::format("order = {}", order),
          cause};
}

// Eighth-order differences and a Taylor series of that order in time.
Output eighth_order(Request request) {
  constexpr std::array<double, 4> weights{4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
  const std::vector<double> x = positions(0, 1, request.n, request.n);
  const std::size_t n = x.size();
  const double nu = 0.5 / request.steps * request.n;
  std::vector<double> u(n), term(n), next(n);
  std::transform(x.begin(), x.end(), u.begin(), smooth_wave);
  for (int step = 0; step < request.steps; ++step) {
    term = u;
    for (int power = 1; power <= 8; ++power) {
      for (std::size_t j = 0; j < n; ++j) {
        next[j] = 0;
        for (std::size_t d = 1; d <= 4; ++d)
          next[j] -= nu / power * weights[d - 1] * (term[(j + d) % n] - term[(j + n - d) % n]);
        u[j] += next[j];
      }
      term.swap(next);
    }
  }
  return {{x}, u};
}

const Rule non_conservative = [](auto u, double ratio) {
  return u[2] - ratio * u[2] * (u[2] - u[1]);
};

std::vector<Specimen> transport_slips() {
  const Rule murman =
      flux_rule([](double a, double b, double) { return a + b >= 0 ? a * a / 2 : b * b / 2; });
  const std::string half_order = "order = 0.5\nnorm = 'l1'";
  return {
      advection("speed 1% high", {.rule = wendroff_rule(1.01)}, 2, "inconsistent"),
      advection("speed 0.1% high", {.rule = wendroff_rule(1.001)}, 2, "inconsistent"),
      advection("speed 0.1% low", {.rule = wendroff_rule(0.999)}, 2, "inconsistent"),
      advection("upwind with the speed 0.1% low", {.rule = upwind_rule(0.999)}, 1, "inconsistent"),
      advection("speed reversed", {.rule = wendroff_rule(-0.7)}, 2, "inconsistent"),
      advection("second-order term without its 1/2", {.rule = wendroff_rule(1, 1)}, 2, "time"),
      advection("second-order term dropped", {.rule = wendroff_rule(1, 0)}, 2, "unstable"),
      advection("indices swapped, so downwind",
                {.rule = [](auto u, double nu) { return u[2] - nu * (u[3] - u[2]); }}, 1,
                "unstable"),
      with(advection("Courant number 1.25", {.rule = upwind_rule()}, 1, "unstable"), &Specimen::dt,
           "1.25*h"),
      advection("limiter always off", {.rule = limited_rule([](double, double) { return 0.0; })}, 2,
                "space"),
      advection("a step too few", {.rule = wendroff_rule(), .extra_steps = -1}, 2, "final-time"),
      advection("h = 1/(n - 1)", {.rule = wendroff_rule(), .extra_intervals = -1}, 2, "space"),
      advection("both ends of a period kept",
                {.rule = wendroff_rule(), .ends = Ends::periodic_with_twin}, 2, "boundary"),
      step_front("front 3% fast", upwind_rule(1.03), half_order, "shock-speed"),
      step_front("max norm across a jump", upwind_rule(), "order = 1", "discontinuity"),
      riemann("non-conservative, frozen", 1, 0, {.rule = non_conservative}, "shock-speed"),
      riemann("non-conservative, slow", 2, 0.5, {.rule = non_conservative}, "shock-speed"),
      riemann("flux without its 1/2", 1, 0, {.rule = godunov_rule(1)}, "shock-speed"),
      riemann("flux 4% high", 2, 0, {.rule = godunov_rule(0.52)}, "shock-speed"),
      with(riemann("no entropy fix", -1, 1, {.rule = murman}, "inconsistent"), &Specimen::expect,
           "order_at_least = 0.7\nnorm = 'l1'"),
      before_breaking("second order claimed as first", burgers_wendroff_rule(), 1, "too-high"),
      before_breaking("first order for second", godunov_rule(), 2, "space"),
      before_breaking("flux 0.2% high", godunov_rule(0.501), 1, "inconsistent"),
  };
}

std::vector<Specimen> transport_awkward() {
  return {
      ladder(advection("upwind from a wave damped away", {.rule = upwind_rule()}, 1),
             {5, 10, 20, 40, 80, 160, 320}),
      ladder(advection("under-resolved Lax-Wendroff", {.rule = wendroff_rule()}, 2),
             {4, 8, 16, 32, 64, 128}),
      ladder(with(advection("uneven ratios and rounded steps", {.rule = wendroff_rule()}, 2),
                  &Specimen::dt, "0.77*h"),
             {25, 41, 70, 99, 170}),
      ladder(advection("single precision", {.rule = wendroff_rule(), .single = true}, 2),
             {40, 160, 640, 2560}),
      with(advection("cell centres and six digits", {.rule = wendroff_rule(), .offset = 0.5}, 2),
           &Specimen::digits, 6),
      with(advection("a limiter that clips extrema", {.rule = limited_rule(van_leer)}, 2),
           &Specimen::expect, "order_at_least = 2\nnorm = 'l1'"),
      ladder(with(advection("eighth order, to round-off", {}, 8), &Specimen::code, eighth_order),
             {16, 32, 64, 128, 256, 512, 1024}),
      step_front("a smeared step", upwind_rule(),
                 "order = 0.5\nnorm = 'l1'\nshock_position = 't'\nbounds = [0, 1]"),
      step_front("a ringing step", wendroff_rule(),
                 "order = 0.6\nnorm = 'l1'\nshock_position = 't'\nconservation = true"),
      with(riemann("a shock", 1, 0, {.rule = godunov_rule()}), &Specimen::expect,
           "order = 1\nnorm = 'l1'\nshock_position = 't/2'\nconservation = true\ntotal_variation = "
           "true"),
      ladder(riemann("a shock anywhere in its cell", 1.3, 0.2,
                     {.rule = godunov_rule(), .offset = 0.5}),
             {34, 62, 118, 250, 486, 902}),
      ladder(riemann("a shock that drifts across its cell", 1.13, -0.27, {.rule = godunov_rule()}),
             {50, 100, 200, 400, 800}),
      riemann("a ringing shock", 1, 0, {.rule = burgers_wendroff_rule()}),
      with(riemann("a fan", -1, 1, {.rule = godunov_rule(), .offset = 0.5}), &Specimen::expect,
           "order_at_least = 0.8\nnorm = 'l1'"),
      before_breaking("steepening", burgers_wendroff_rule(), 2),
      before_breaking("non-conservative, but smooth", non_conservative, 1),
  };
}

}  // namespace

std::vector<Specimen> transport_specimens() {
  std::vector<Specimen> all = transport_slips();
  for (Specimen& specimen : transport_awkward()) all.push_back(std::move(specimen));
  return all;
}

}  // namespace fdverify::corpus
