// A solver that chooses its own time steps.
#include <algorithm>
#include <cstdint>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

enum class LastStep : std::uint8_t { shortened, overshoots, overshoots_and_says_so, left_out };

/// u_t + u*u_x = f, periodic, by central differences and Runge-Kutta with dt = courant*h/max|u|,
/// for u = 1 + t + 0.3*sin(2*pi*(x - t)). Each default is right.
struct Stepper {
  double courant = 0.8;
  double first_share = 1;  ///< of the allowed step; the share then grows by a fifth each step
  LastStep last = LastStep::shortened;
  bool clock_first = false;  ///< the time is advanced before the step is taken
};

Specimen stepper(const std::string& name, const Stepper& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n);
    const std::size_t n = x.size();
    const auto rate = [&](const Values& u, double t) {
      Values r(n);
      for (std::size_t j = 0; j < n; ++j) {
        const double phase = 2 * pi * (x[j] - t);
        r[j] = 1 + (t + 0.3 * std::sin(phase)) * 0.6 * pi * std::cos(phase) -
               u[j] * (u[(j + 1) % n] - u[(j + n - 1) % n]) * request.n / 2;
      }
      return r;
    };
    Values u = sampled(x, [](double at) { return 1 + 0.3 * std::sin(2 * pi * at); });
    double t = 0;
    for (double share = s.first_share; t < request.end; share = std::min(1.0, 1.2 * share)) {
      double dt = share * s.courant / request.n / *std::max_element(u.begin(), u.end());
      if (s.last == LastStep::left_out && t + dt > request.end) break;
      if (s.last == LastStep::shortened) dt = std::min(dt, request.end - t);
      u = rk4_step(rate, u, s.clock_first ? t + dt : t, dt);
      t += dt;
    }
    return Output{{x}, u, s.last == LastStep::overshoots_and_says_so ? t - request.end : 0};
  };
  return {.name = "adaptive: " + name,
          .problem =
              "equation = 'u_t + u*u_x = 0'\nx = [0, 1]\nt = [0, 0.6]\nexact = '1 + t + "
              "0.3*sin(2*pi*(x - t))'\nboundary = 'periodic'",
          .code = code,
          .n = {16, 32, 64, 128, 256},
          .cause = cause,
          .takes_dt = false};
}

}  // namespace

std::vector<Specimen> adaptive_specimens() {
  return {
      stepper("overshoots the final time", {.last = LastStep::overshoots}, "final-time"),
      stepper("overshoots by short steps", {.courant = 0.2, .last = LastStep::overshoots},
              "final-time"),
      stepper("overshoots and says so", {.last = LastStep::overshoots_and_says_so}, "final-time"),
      stepper("last step left out", {.last = LastStep::left_out}, "final-time"),
      stepper("clock advanced before the step", {.clock_first = true}, "time"),

      stepper("last step shortened", {}),
      stepper("a cautious start", {.first_share = 0.01}),
      ladder(stepper("long steps, uneven ratios", {.courant = 2.5}), {20, 30, 50, 80, 130}),
  };
}

}  // namespace fdverify::corpus
