// Operator splitting and an implicit-explicit Runge-Kutta method.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t = 0.1*u_xx - u^2 + f between insulated walls, by Strang splitting. Each default is right.
struct Split {
  bool imex = false;         ///< the implicit-explicit midpoint rule instead
  double first_share = 0.5;  ///< of the step, taken by the reaction before the diffusion
  double second_share = 0.5;
  double second_start = 0.5;  ///< the time of the second reaction, or of the IMEX stage, in steps
  double implicitness = 0.5;
  bool euler_reaction = false;
};

Specimen split(const std::string& name, const Split& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n, 0.5);
    const Values mode = sampled(x, [](double at) { return 0.5 * std::cos(pi * at); });
    const std::size_t n = x.size();
    const double dt = request.end / request.steps;
    const double d = 0.1 * request.n * request.n;
    Bands diffusion(n);
    for (std::size_t j = 0; j < n; ++j) diffusion.set(j, d, j == 0 || j == n - 1 ? -d : -2 * d, d);
    const auto reaction = [&](Values u, double t) {
      const double sine = std::sin(3 * t);
      const double cosine = std::cos(3 * t);
      for (std::size_t j = 0; j < n; ++j) {
        const double exact = 1 + mode[j] * cosine;
        u[j] = exact * exact - u[j] * u[j] + mode[j] * (0.1 * pi * pi * cosine - 3 * sine);
      }
      return u;
    };
    const auto react = [&](const Values& u, double t, double span) {
      return s.euler_reaction ? plus(u, span, reaction(u, t)) : heun_step(reaction, u, t, span);
    };
    Values u = plus(Values(n, 1), 1, mode);
    for (int step = 0; step < request.steps; ++step) {
      const double t = step * dt;
      if (s.imex) {
        const Values stage = diffusion.implicit(dt / 2, plus(u, dt / 2, reaction(u, t)));
        u = plus(plus(u, dt, diffusion.times(stage)), dt, reaction(stage, t + s.second_start * dt));
      } else {
        u = react(u, t, s.first_share * dt);
        u = diffusion.implicit(s.implicitness * dt,
                               plus(u, (1 - s.implicitness) * dt, diffusion.times(u)));
        u = react(u, t + s.second_start * dt, s.second_share * dt);
      }
    }
    return Output{{x}, u};
  };
  return {"splitting: " + name,
          "equation = 'u_t = 0.1*u_xx - u^2'\nx = [0, 1]\nt = [0, 0.8]\nexact = '1 + "
          "0.5*cos(pi*x)*cos(3*t)'\nboundary = 'neumann'",
          code,
          {10, 20, 40, 80, 160},
          "0.5*h",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> splitting_specimens() {
  return {
      split("Lie for Strang", {.first_share = 1, .second_share = 0}, "time"),
      split("second half at the old time", {.second_start = 0}, "time"),
      split("reaction by Euler", {.euler_reaction = true}, "time"),
      split("diffusion by backward Euler", {.implicitness = 1}, "time"),
      split("a whole step in each half", {.first_share = 1, .second_share = 1}, "inconsistent"),
      split("IMEX stage at the new time", {.imex = true, .second_start = 1}, "time"),

      split("Strang", {}),
      with(split("Strang, long steps", {}), &Specimen::dt, "2*h"),
      split("IMEX midpoint", {.imex = true}),
      expecting(split("Lie, as claimed", {.first_share = 1, .second_share = 0}), "order = 1"),
  };
}

}  // namespace fdverify::corpus
