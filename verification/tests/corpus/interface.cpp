// A conductivity that jumps between two nodes.
#include <fmt/core.h>

#include <algorithm>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// A face's conductivity, from the share of its interval left of the jump and the right value.
using FaceMean = double (*)(double share, double k);

double weighted_harmonic(double share, double k) { return 1 / (share + (1 - share) / k); }
double reversed_harmonic(double share, double k) { return weighted_harmonic(1 - share, k); }
double plain_harmonic(double /*share*/, double k) { return weighted_harmonic(0.5, k); }
double weighted_arithmetic(double share, double k) { return share + (1 - share) * k; }
double at_midpoint(double share, double k) { return share > 0.5 ? 1 : k; }

/// -dx(k*u_x) = 4*sin(2x), with the flux k*u_x = 2*cos(2x). Each default is right.
struct Laminate {
  double jump = 0.37;
  double k = 10;  ///< right of the jump; 1 left of it
  FaceMean mean = weighted_harmonic;
  double k_factor = 1;
  bool conservative = true;  ///< or else k*u_xx
};

Specimen laminate(const std::string& name, const Laminate& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n + 1);
    const std::size_t n = x.size() - 1;
    const double k = s.k * s.k_factor;
    const auto face = [&](std::size_t j) {
      const double share = (s.jump - x[j]) * request.n;
      return share >= 1 ? 1 : share <= 0 ? k : s.mean(share, k);
    };
    Values below(n + 1), diagonal(n + 1, 1), above(n + 1), u(n + 1);
    for (std::size_t j = 1; j < n; ++j) {
      const double own = x[j] < s.jump ? 1 : k;
      below[j] = -(s.conservative ? face(j - 1) : own);
      above[j] = -(s.conservative ? face(j) : own);
      diagonal[j] = -below[j] - above[j];
      u[j] = 4 * std::sin(2 * x[j]) / request.n / request.n;
    }
    u[n] = std::sin(2 * s.jump) + (std::sin(2.0) - std::sin(2 * s.jump)) / s.k;
    thomas(below, diagonal, above, u);
    return Output{{x}, u};
  };
  return {
      "interface: " + name,
      fmt::format(
          "equation = '-dx(k*u_x) = 0'\nparameters = {{ k = 'if(x < {0}, 1, {1})' }}\nx = [0, 1]\n"
          "exact = 'if(x < {0}, sin(2*x), sin(2*{0}) + (sin(2*x) - sin(2*{0}))/{1})'\nboundary = "
          "'dirichlet'",
          s.jump, s.k),
      code,
      {16, 32, 64, 128, 256},
      "",
      "order = 2",
      cause};
}

}  // namespace

std::vector<Specimen> interface_specimens() {
  return {
      laminate("arithmetic mean", {.mean = weighted_arithmetic}, "space"),
      laminate("harmonic mean of the two nodes", {.mean = plain_harmonic}, "space"),
      laminate("conductivity of the midpoint", {.jump = 1.0 / 3, .mean = at_midpoint}, "space"),
      laminate("shares swapped", {.mean = reversed_harmonic}, "space"),
      laminate("conductivity 1% high", {.k_factor = 1.01}, "inconsistent"),
      laminate("k*u_xx for dx(k*u_x)", {.conservative = false}, "inconsistent"),

      laminate("weighted harmonic mean", {}),
      laminate("a third of the way", {.jump = 1.0 / 3}),
      ladder(laminate("a contrast of 1000", {.jump = 0.618, .k = 1000}), {10, 20, 40, 80, 160}),
      expecting(
          ladder(laminate("an insulator, in L2", {.jump = 0.437, .k = 0.01}), {20, 40, 80, 160}),
          "order = 2\nnorm = 'l2'"),
  };
}

}  // namespace fdverify::corpus
