// Solvers that are right for a solution moved along x.
#include <fmt/core.h>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t = 0.05*u_xx by forward Euler, or -u_xx + u = f, for a mode that the solver has moved.
struct Displaced {
  bool steady = false;
  double shift = 0;
  double left = 0;  ///< the domain is one unit long
};

Specimen displaced(const std::string& name, const Displaced& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(s.left, s.left + 1, request.n, request.n + (s.steady ? 1 : 0));
    const std::size_t n = x.size();
    const double d = 1.0 * request.n * request.n;
    Values u = sampled(x, [&](double at) { return std::sin(2 * pi * (at - s.shift) + 0.4); });
    if (s.steady) {
      Bands a(n);
      for (std::size_t j = 1; j + 1 < n; ++j) {
        a.set(j, d, -2 * d, d);
        u[j] *= 1 + 4 * pi * pi;
      }
      return Output{{x}, a.implicit(1, u)};
    }
    const double r = 0.05 * d * request.end / request.steps;
    for (int step = 0; step < request.steps; ++step) {
      const Values old = u;
      for (std::size_t j = 0; j < n; ++j)
        u[j] += r * (old[(j + n - 1) % n] - 2 * old[j] + old[(j + 1) % n]);
    }
    return Output{{x}, u};
  };
  return {
      "shifted: " + name,
      fmt::format(
          "x = [{}, {}]\n{}", s.left, s.left + 1,
          s.steady
              ? "equation = '-u_xx + u = 0'\nexact = 'sin(2*pi*x + 0.4)'\nboundary = 'dirichlet'"
              : "equation = 'u_t = 0.05*u_xx'\nt = [0, 0.4]\nexact = 'sin(2*pi*x + "
                "0.4)*exp(-0.2*pi^2*t)'\nboundary = 'periodic'"),
      code,
      {16, 32, 64, 128},
      s.steady ? "" : "8*h^2",
      "order = 2",
      cause};
}

}  // namespace

std::vector<Specimen> shifted_specimens() {
  return {
      displaced("by a thousandth", {.shift = 0.001}, "inconsistent"),
      displaced("by a tenth", {.shift = 0.1}, "inconsistent"),
      displaced("cosine for sine", {.shift = -0.25}, "inconsistent"),
      displaced("steady, by a hundredth", {.steady = true, .shift = 0.01}, "inconsistent"),
      displaced("steady, x counted from the wall", {.steady = true, .shift = 0.3, .left = 0.3},
                "inconsistent"),

      displaced("by a whole period", {.shift = 1}),
      displaced("a domain far from the origin", {.left = 1000}),
      displaced("steady, a domain off the origin", {.steady = true, .left = 0.3}),
  };
}

}  // namespace fdverify::corpus
