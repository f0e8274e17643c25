// Solutions of u_t + a*u_x = mu*u_xx on the whole line: the initial shape, moved by a*t and
// convolved with the heat kernel exp(-(x/s)^2)/(s*sqrt(pi)), where s = sqrt(4*mu*t).

#include "expr/exact/solutions.hpp"

namespace fdverify::exact_solutions {
namespace {

bool diffuses(const Expr& mu, std::string_view function) {
  return constant_value(mu) != 0.0 && positive_argument(mu, function, "mu") > 0;
}

Expr spread(const Expr& t, const Expr& mu) { return call("sqrt", 4 * mu * started(t)); }

// With diffusion the jump itself holds 1/2, as it does at every later time. Any other value would
// shift the sampled step by a fraction of a cell, and hold every scheme to first order.
Expr step_solution(Args args) {
  const Expr &x = args[0], &t = args[1], &a = args[2], &mu = args[3];
  if (!diffuses(mu, "step_solution")) return if_less(x, a * t, 0, 1);
  return if_less(0, t, call("erfc", (a * t - x) / spread(t, mu)) / 2,
                 if_less(x, 0, 0, if_less(0, x, 1, 0.5)));
}

// The triangle is the second difference of the ramp max(z, 0). It is even, and on the side z <= 0
// the three ramps are small in the tail and do not cancel.
Expr triangle_solution(Args args) {
  const Expr &x = args[0], &t = args[1], &a = args[2], &mu = args[3];
  const Expr z = if_less(x, a * t, x - a * t, a * t - x);
  Expr sharp = if_less(-1, z, 1 + z, 0);
  if (!diffuses(mu, "triangle_solution")) return sharp;
  const Expr s = spread(t, mu);
  const auto ramp = [&](const Expr& at) {
    return (at * call("erfc", -at / s) + s * call("exp", -square(at / s)) / call("sqrt", pi())) / 2;
  };
  return if_less(0, t, ramp(z + 1) - 2 * ramp(z) + ramp(z - 1), sharp);
}

Expr gaussian_solution(Args args) {
  const Expr &x = args[0], &t = args[1], &a = args[2], &mu = args[3], &width = args[4];
  positive_argument(width, "gaussian_solution", "width");
  if (!diffuses(mu, "gaussian_solution")) return call("exp", -square((x - a * t) / width));
  const Expr width_squared = square(width) + 4 * mu * t;
  return width / call("sqrt", width_squared) * call("exp", -square(x - a * t) / width_squared);
}

}  // namespace

std::vector<Function> linear_solutions() {
  return {
      {.name = "step_solution",
       .arguments = {"x", "t", "a", "mu"},
       .summary = "u_t + a*u_x = mu*u_xx from a step, 0 for x < 0 and 1 beyond; mu may be 0",
       .expand = step_solution},
      {.name = "triangle_solution",
       .arguments = {"x", "t", "a", "mu"},
       .summary = "u_t + a*u_x = mu*u_xx from the triangle max(0, 1 - |x|); mu may be 0",
       .expand = triangle_solution},
      {.name = "gaussian_solution",
       .arguments = {"x", "t", "a", "mu", "width"},
       .summary = "u_t + a*u_x = mu*u_xx from exp(-(x/width)^2); mu may be 0",
       .expand = gaussian_solution},
  };
}

}  // namespace fdverify::exact_solutions
