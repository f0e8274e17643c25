// Finite volumes with limited slopes.
#include <algorithm>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

double minmod_slope(double a, double b) {
  return a * b <= 0 ? 0 : std::abs(a) < std::abs(b) ? a : b;
}
double van_leer_slope(double a, double b) { return a * b <= 0 ? 0 : 2 * a * b / (a + b); }
double mc_slope(double a, double b) { return minmod_slope((a + b) / 2, 2 * minmod_slope(a, b)); }
double reversed_test_slope(double a, double b) { return a * b > 0 ? 0 : minmod_slope(a, b); }
double positive_slope(double a, double b) { return std::max(0.0, std::min(a, b)); }

/// u_t + u_x = 0, periodic, by MUSCL-Hancock. Each default is right.
struct Muscl {
  double (*limiter)(double, double) = van_leer_slope;
  double reach = 0.5;      ///< from the centre to the face, in cells
  double half_step = 0.5;  ///< of the predictor
  double speed = 1;
  double initial_offset = 0.5;
  int extra_steps = 0;
};

Specimen muscl(const std::string& name, const Muscl& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    Values u = sampled(positions(0, 1, request.n, request.n, s.initial_offset),
                       [](double x) { return 2 + std::sin(2 * pi * x); });
    const std::size_t n = u.size();
    const double nu = s.speed * request.end / request.steps * request.n;
    Values face(n);
    for (int step = 0; step < request.steps + s.extra_steps; ++step) {
      for (std::size_t j = 0; j < n; ++j) {
        face[j] = u[j] + (s.reach - s.half_step * nu) * s.limiter(u[j] - u[j > 0 ? j - 1 : n - 1],
                                                                  u[j + 1 < n ? j + 1 : 0] - u[j]);
      }
      for (std::size_t j = 0; j < n; ++j) u[j] -= nu * (face[j] - face[j > 0 ? j - 1 : n - 1]);
    }
    return Output{{positions(0, 1, request.n, request.n, 0.5)}, u};
  };
  return {"limiter: " + name,
          "equation = 'u_t + u_x = 0'\nx = [0, 1]\nt = [0, 0.7]\nexact = '2 + sin(2*pi*(x - "
          "t))'\nboundary = 'periodic'",
          code,
          {40, 80, 160, 320, 640},
          "0.4*h",
          "order = 2\nnorm = 'l1'",
          cause};
}

}  // namespace

std::vector<Specimen> limiter_specimens() {
  return {
      muscl("sign test reversed", {.limiter = reversed_test_slope}, "space"),
      muscl("minmod for rising data only", {.limiter = positive_slope}, "space"),
      muscl("slope halved twice", {.reach = 0.25}, "space"),
      muscl("no predictor", {.limiter = minmod_slope, .half_step = 0}, "time"),
      muscl("speed 0.1% high", {.speed = 1.001}, "inconsistent"),
      muscl("a step too many", {.limiter = mc_slope, .extra_steps = 1}, "final-time"),
      muscl("initial data at the left faces", {.initial_offset = 0}, "space"),

      muscl("minmod", {.limiter = minmod_slope}),
      muscl("van Leer", {}),
      with(muscl("MC near Courant number 1", {.limiter = mc_slope}), &Specimen::dt, "0.9*h"),
      expecting(muscl("minmod, clipped in the max norm", {.limiter = minmod_slope}),
                "order_at_least = 1"),
  };
}

}  // namespace fdverify::corpus
