// Temperatures near 300, computed in double and written as Float32 with six digits.
#include <fmt/core.h>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// T_t + speed*T_x = a*(T_xx + T_yy), periodic, by central differences and Heun's method.
struct Warm {
  bool plane = false;
  double speed = 1;
  double a = 0.002;
  double a_factor = 1;
};

Specimen warm(const std::string& name, const Warm& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n, 0.5);
    const std::size_t n = x.size();
    const std::size_t rows = s.plane ? n : 1;
    const double d = s.a * s.a_factor * request.n * request.n;
    const double c = s.speed * request.n / 2;
    const auto rate = [&](const Values& u, double /*t*/) {
      Values r(u.size());
      for (std::size_t j = 0; j < rows; ++j) {
        const std::size_t south = (j + rows - 1) % rows * n;
        const std::size_t north = (j + 1) % rows * n;
        for (std::size_t i = 0; i < n; ++i) {
          const double west = u[j * n + (i > 0 ? i - 1 : n - 1)];
          const double east = u[j * n + (i + 1 < n ? i + 1 : 0)];
          r[j * n + i] = d * (west + east + u[south + i] + u[north + i] - 4 * u[j * n + i]) -
                         c * (east - west);
        }
      }
      return r;
    };
    Values u(rows * n);
    for (std::size_t at = 0; at < u.size(); ++at)
      u[at] =
          300 + 20 * std::sin(2 * pi * x[at % n]) * (s.plane ? std::cos(2 * pi * x[at / n]) : 1);
    for (int step = 0; step < request.steps; ++step)
      u = heun_step(rate, u, 0, 0.25 / request.steps);
    return Output{std::vector<Values>(s.plane ? 2 : 1, x), u};
  };
  return {.name = fmt::format("temperature: {}D, {}", s.plane ? 2 : 1, name),
          .problem = fmt::format(
              "equation = 'u_t + {0}*u_x = {1}*({2})'\nx = [0, 1]\n{3}t = [0, 0.25]\n"
              "exact = '300 + 20*sin(2*pi*(x - {0}*t))*{4}*pi^2*{1}*t)'\nboundary = 'periodic'",
              s.speed, s.a, s.plane ? "u_xx + u_yy" : "u_xx", s.plane ? "y = [0, 1]\n" : "",
              s.plane ? "cos(2*pi*y)*exp(-8" : "exp(-4"),
          .code = code,
          .n = s.speed > 0 ? std::vector{20, 40, 80, 160} : std::vector{8, 16, 32, 64},
          .dt = s.speed > 0 ? "0.25*h" : "4*h^2",
          .cause = cause,
          .digits = 6,
          .float32 = true};
}

}  // namespace

std::vector<Specimen> temperature_specimens() {
  return {
      warm("diffusivity 1% high", {.a_factor = 1.01}, "inconsistent"),
      warm("diffusivity 1% low", {.a_factor = 0.99}, "inconsistent"),
      warm("at rest, diffusivity 1% high", {.speed = 0, .a = 0.05, .a_factor = 1.01},
           "inconsistent"),
      warm("diffusivity 1% high", {.plane = true, .a_factor = 1.01}, "inconsistent"),
      warm("at rest, diffusivity 1% low", {.plane = true, .speed = 0, .a = 0.05, .a_factor = 0.99},
           "inconsistent"),

      warm("in a flow", {}),
      warm("at rest", {.speed = 0, .a = 0.05}),
      warm("in a flow", {.plane = true}),
      warm("at rest", {.plane = true, .speed = 0, .a = 0.05}),
  };
}

}  // namespace fdverify::corpus
