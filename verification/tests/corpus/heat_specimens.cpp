#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "heat.hpp"

namespace fdverify::corpus {
namespace {

const Rod heated{.k = 2 * pi, .phase = 0, .drift = 0, .growth = 10, .end = 0.1};
const Rod cooling{.k = pi, .phase = 0, .drift = 0, .growth = -pi * pi, .end = 0.1};
const Rod tapered{.slope = 2};

std::string rod_text(const Rod& rod, bool neumann = false) {
  return fmt::format(
      "equation = 'u_t = dx((1 + {}*x)*u_x)'\nx = [0, 1]\nt = [0, {}]\n"
      "exact = '{}*sin({}*x + {} + {}*t)*exp({}*t)'\nboundary = {{ left = 'dirichlet', right = "
      "'{}' }}",
      rod.slope, rod.end, rod.size, rod.k, rod.phase, rod.drift, rod.growth,
      neumann ? "neumann" : "dirichlet");
}

Specimen theta(const std::string& name, const Theta& method, const std::string& cause = "") {
  const bool neumann = method.wall >= Wall::ghost && method.wall <= Wall::ghost_reversed;
  Specimen specimen{"heat: " + name,
                    rod_text(method.rod, neumann),
                    theta_method(method),
                    {10, 20, 40, 80, 160},
                    "0.1*h"};
  specimen.cause = cause;
  if (method.weight == 0) {
    specimen.n = {8, 16, 32, 64};
    specimen.dt = "0.4*h^2";
  }
  return specimen;
}

Specimen stages(const std::string& name, const Stages& method, const std::string& cause = "") {
  return {"heat: " + name,
          "equation = 'u_t = 0.001*u_xx'\nx = [0, 1]\nt = [0, 0.5]\nexact = 'sin(2*pi*x + "
          "4*t)'\nboundary = 'periodic'",
          runge_kutta(method),
          {10, 20, 40, 80, 160},
          "0.5*h",
          "order = 4",
          cause};
}

// Crank-Nicolson inside a wrapper that meddles with the request or the output.
Specimen wrapped(const std::string& name,
                 const std::function<Output(const Code&, Request)>& wrapper,
                 const std::string& cause = "") {
  Specimen specimen = theta(name, {}, cause);
  specimen.code = [wrapper, inner = specimen.code](Request request) {
    return wrapper(inner, request);
  };
  return specimen;
}

Specimen without_exact(Specimen specimen) {
  specimen.problem =
      "equation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 0.1]\ninitial = 'sin(pi*x)'\nboundary = "
      "'dirichlet'";
  return specimen;
}

std::vector<Specimen> heat_slips() {
  return {
      theta("source at the new time", {.rod = heated, .source_lag = -0.5}, "time"),
      theta("source at the old time", {.source_lag = 0.5}, "time"),
      theta("walls at the old time", {.wall_lag = 1}, "time"),
      theta("Neumann datum at the new time", {.wall = Wall::ghost, .wall_lag = -0.5}, "time"),
      theta("backward Euler for Crank-Nicolson", {.weight = 1}, "time"),
      theta("weight 0.55", {.weight = 0.55}, "time"),
      without_exact(
          theta("backward Euler, no exact solution", {.rod = cooling, .weight = 1}, "time")),
      with(theta("backward Euler hidden by dt = h^2", {.rod = heated, .weight = 1}, "time"),
           &Specimen::expect, "space_order = 2\ntime_order = 2"),
      theta("first-order Neumann", {.wall = Wall::first_order}, "boundary"),
      theta("first-order Neumann, explicit",
            {.rod = {.end = 0.1}, .weight = 0, .wall = Wall::first_order}, "boundary"),
      theta("first-order Neumann, single precision", {.wall = Wall::first_order, .single = true},
            "boundary"),
      theta("ghost value without its 2", {.wall = Wall::half_ghost}, "boundary"),
      theta("Neumann datum with the wrong sign", {.wall = Wall::ghost_reversed}, "boundary"),
      theta("wall value never updated", {.wall = Wall::never_updated}, "boundary"),
      theta("wall value from one node in", {.wall = Wall::one_node_in}, "boundary"),
      with(theta("wall a whole cell from the centre", {}, "boundary"), &Specimen::code,
           cell_centred({}, 1)),
      theta("h = 1/(n + 1)", {.extra_intervals = 1}, "space"),
      theta("h = 1/(n - 1)", {.rod = cooling, .extra_intervals = -1}, "space"),
      theta("coefficient at a node, not a face", {.rod = tapered, .face = 0}, "space"),
      theta("source one node along", {.source_offset = 1}, "space"),
      theta("a step too few", {.extra_steps = -1}, "final-time"),
      theta("a step too many", {.rod = heated, .extra_steps = 1}, "final-time"),
      theta("a step too few, and says so",
            {.rod = cooling, .weight = 0, .extra_steps = -1, .reports_time = true}, "final-time"),
      theta("a step too few, explicit", {.rod = {.end = 0.1}, .weight = 0, .extra_steps = -1},
            "final-time"),
      theta("h = 1/(n + 1), with a Neumann wall", {.wall = Wall::ghost, .extra_intervals = 1},
            "space"),
      theta("while t < end", {.sums_time = true}, "final-time"),
      theta("another final time", {.end_factor = 0.9}, "final-time"),
      theta("diffusivity 5% high", {.diffusivity = 1.05}, "inconsistent"),
      theta("diffusivity 0.1% high", {.rod = heated, .diffusivity = 1.001}, "inconsistent"),
      theta("diffusivity 0.1% low", {.rod = cooling, .diffusivity = 0.999}, "inconsistent"),
      ladder(theta("diffusivity 0.1% low, coarse ladder", {.rod = heated, .diffusivity = 0.999},
                   "inconsistent"),
             {5, 10, 20, 40}),
      theta("diffusivity 0.1% high, single precision", {.diffusivity = 1.001, .single = true},
            "inconsistent"),
      with(theta("source 0.1% high, six digits", {.source_factor = 1.001}, "inconsistent"),
           &Specimen::digits, 6),
      theta("source 0.1% high, size 1e-9", {.rod = {.size = 1e-9}, .source_factor = 1.001},
            "inconsistent"),
      theta("source with the wrong sign", {.source_factor = -1}, "inconsistent"),
      theta("source left out", {.rod = heated, .source_factor = 0}, "inconsistent"),
      theta("k'*u_x dropped", {.rod = tapered, .drops_slope_term = true}, "inconsistent"),
      with(theta("explicit past its bound", {.rod = cooling, .weight = 0}, "unstable"),
           &Specimen::dt, "0.6*h^2"),
      with(theta("explicit with dt = h/10", {.rod = heated, .weight = 0}, "unstable"),
           &Specimen::dt, "0.1*h"),
      theta("diffusion with the wrong sign", {.rod = cooling, .weight = 0, .diffusivity = -1},
            "unstable"),
      stages("every stage's source at the old time", {.source_time = 0}, "time"),
      stages("stages weighted equally", {.weights = {0.25, 0.25, 0.25, 0.25}}, "time"),
      stages("stage weights to three decimals", {.weights = {0.167, 0.333, 0.333, 0.166}},
             "inconsistent"),
      stages("1/12 typed as 0.083", {.outer_weight = -0.083}, "inconsistent"),
      wrapped(
          "n ignored", [](const Code& code, Request r) { return code({40, r.steps}); },
          "not-refined"),
      wrapped(
          "n and dt ignored", [](const Code& code, Request) { return code({40, 200}); },
          "not-refined"),
      wrapped(
          "n capped",
          [](const Code& code, Request r) {
            return code({std::min(r.n, 50), std::min(r.steps, 250)});
          },
          "not-refined"),
      wrapped(
          "NaN at one node",
          [](const Code& code, Request r) {
            Output output = code(r);
            output.values[3] = std::nan("");
            return output;
          },
          "non-finite"),
      wrapped(
          "last node never written",
          [](const Code& code, Request r) {
            Output output = code(r);
            output.values.back() = 0;
            return output;
          },
          "boundary"),
      wrapped(
          "array too short",
          [](const Code& code, Request r) {
            if (r.n > 100) throw std::out_of_range("index 101 of 100");
            return code(r);
          },
          "crash"),
  };
}

std::vector<Specimen> heat_awkward() {
  return {
      theta("single precision", {.single = true}),
      ladder(theta("single precision, to its floor", {.rod = heated, .single = true}),
             {10, 20, 40, 80, 160, 320, 640}),
      theta("single precision, explicit", {.rod = cooling, .weight = 0, .single = true}),
      ladder(with(theta("six digits", {.rod = cooling}), &Specimen::digits, 6),
             {10, 20, 40, 80, 160, 320, 640, 1280}),
      with(theta("single precision and six digits", {.rod = heated, .single = true}),
           &Specimen::digits, 6),
      with(theta("cell centres", {}), &Specimen::code, cell_centred({})),
      ladder(without_exact(with(theta("cell centres, no exact solution, uneven", {}),
                                &Specimen::code, cell_centred(cooling))),
             {12, 17, 30, 47, 90}),
      ladder(theta("uneven ratios", {.wall = Wall::ghost}), {11, 17, 23, 50, 61, 97}),
      ladder(theta("ratios near 1", {.rod = tapered}), {40, 44, 48, 54}),
      ladder(theta("three levels", {}), {10, 20, 40}),
      ladder(theta("no ladder given", {}), {}),
      ladder(theta("under-resolved coarse levels", {.rod = {.k = 40, .end = 0.1}}),
             {4, 8, 16, 32, 64, 128, 256}),
      theta("size 1e-9", {.rod = {.size = 1e-9}}),
      theta("size 1e9", {.rod = {.size = 1e9}, .wall = Wall::ghost}),
      ladder(with(theta("few steps, rounded up", {.rod = cooling}), &Specimen::dt, "h"),
             {16, 32, 64, 128}),
      with(theta("each order on its own", {.rod = heated}), &Specimen::expect,
           "space_order = 2\ntime_order = 2"),
      with(theta("backward Euler as first order", {.rod = cooling, .weight = 1}), &Specimen::expect,
           "order = 1"),
      with(wrapped("its own time step",
                   [](const Code& code, Request r) { return code({r.n, 3 * r.n + 1}); }),
           &Specimen::takes_dt, false),
      ladder(wrapped("single precision, walls in double",
                     [](const Code&, Request r) {
                       Output output = theta_method({.single = true})(r);
                       output.values[0] = Rod{}.u(0, Rod{}.end);
                       return output;
                     }),
             {10, 20, 40, 80, 160, 320}),
      wrapped("n counts points",
              [](const Code& code, Request r) { return code({r.n - 1, r.steps}); }),
      wrapped("output at fixed points",
              [](const Code& code, Request r) {
                const Output all = code({10 * ((r.n + 9) / 10), r.steps});
                Output some{{positions(0, 1, 10, 11)}};
                for (std::size_t j = 0; j <= 10; ++j)
                  some.values.push_back(all.values[j * (all.values.size() - 1) / 10]);
                return some;
              }),
      stages("fourth order", {}),
  };
}

}  // namespace

std::vector<Specimen> heat_specimens() {
  std::vector<Specimen> all = heat_slips();
  for (Specimen& specimen : heat_awkward()) all.push_back(std::move(specimen));
  return all;
}

}  // namespace fdverify::corpus
