// Solutions of Burgers' equation u_t + dx(u^2/2) = mu*u_xx.

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>
#include <limits>

#include "expr/exact/solutions.hpp"

namespace fdverify::exact_solutions {
namespace {

// A shock at the mean of the two speeds if they collide, and the fan u = x/t if they part.
Expr burgers_riemann(Args args) {
  const Expr &x = args[0], &t = args[1], &left = args[2], &right = args[3];
  if (constant_argument(left, "burgers_riemann", "left") >=
      constant_argument(right, "burgers_riemann", "right")) {
    return if_less(x, (left + right) / 2 * t, left, right);
  }
  return if_less(x, left * t, left, if_less(x, right * t, x / started(t), right));
}

Expr burgers_front(Args args) {
  const Expr &x = args[0], &t = args[1], &left = args[2], &right = args[3], &mu = args[4];
  positive_argument(left - right, "burgers_front", "left - right");
  positive_argument(mu, "burgers_front", "mu");
  const Expr speed = (left + right) / 2;
  return speed - (left - right) / 2 * call("tanh", (left - right) * (x - speed * t) / (4 * mu));
}

// u = g(x - u*t) for a sine g is Kepler's equation for the phase at the characteristic's foot.
Expr burgers_sine(Args args) {
  const Expr &x = args[0], &t = args[1], &mean = args[2], &amplitude = args[3], &k = args[4];
  const Expr foot = make_call(*find_function("kepler_"), {k * (x - mean * t), k * amplitude * t});
  return mean + amplitude * call("sin", foot);
}

// The root of foot + e*sin(foot) = phase. For |e| > 1 characteristics have crossed, in a shock that
// stays at a multiple of pi; the entropy solution has the root that has not run into it.
double kepler(std::span<const double> args) {
  constexpr double half_turn = std::numbers::pi;
  const double e = std::abs(args[1]);
  const double phase = std::remainder(args[0] + (args[1] < 0 ? half_turn : 0), 2 * half_turn);
  if (!std::isfinite(phase + e)) return std::numeric_limits<double>::quiet_NaN();
  const double target = std::abs(phase);
  if (e == 0 || target == 0) return args[0];
  const double fold = e > 1 ? std::acos(-1 / e) : half_turn;
  const auto residual = [&](double foot) {
    return std::pair(foot + e * std::sin(foot) - target, 1 + e * std::cos(foot));
  };
  const double foot = boost::math::tools::newton_raphson_iterate(
      residual, target / (1 + e), 0.0, fold, std::numeric_limits<double>::digits - 4);
  return args[0] - phase + std::copysign(foot, phase);
}

Expr kepler_partial(Args args, std::size_t k) {
  const Expr foot = make_call(*find_function("kepler_"), {args[0], args[1]});
  return (k == 0 ? Expr(1) : -call("sin", foot)) / (1 + args[1] * call("cos", foot));
}

}  // namespace

std::vector<Function> burgers_solutions() {
  return {
      {.name = "burgers_riemann",
       .arguments = {"x", "t", "left", "right"},
       .summary = "u_t + dx(u^2/2) = 0 from a jump at x = 0: a shock if left > right, else a fan",
       .expand = burgers_riemann},
      {.name = "burgers_front",
       .arguments = {"x", "t", "left", "right", "mu"},
       .summary = "u_t + dx(u^2/2) = mu*u_xx: the travelling tanh front from left down to right",
       .expand = burgers_front},
      {.name = "burgers_sine",
       .arguments = {"x", "t", "mean", "amplitude", "k"},
       .summary = "u_t + dx(u^2/2) = 0 from mean + amplitude*sin(k*x): smooth until "
                  "t = 1/|amplitude*k|, and with a shock after",
       .expand = burgers_sine},
      {.name = "kepler_",
       .arguments = {"phase", "e"},
       .summary = "the root of s + e*sin(s) = phase",
       .value = kepler,
       .partial = kepler_partial},
  };
}

}  // namespace fdverify::exact_solutions
