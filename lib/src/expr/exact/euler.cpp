// The Riemann problem of the Euler equations for an ideal gas. A shock or a fan runs into each of
// the two states, and between them lies a contact with one pressure and velocity. That pressure is
// the root of gain_left(p) + gain_right(p) + u_right - u_left. Once it is known the solution is a
// formula, so it differentiates and prints like any other.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/math/tools/roots.hpp>
#include <cmath>

#include "expr/exact/solutions.hpp"
#include "fdverify/error.hpp"

namespace fdverify::exact_solutions {
namespace {

struct Gas {
  double density = 0;
  double velocity = 0;
  double pressure = 0;
  double gamma = 0;

  [[nodiscard]] double sound_speed() const { return std::sqrt(gamma * pressure / density); }
};

// Density, velocity and pressure.
using Primitives = std::array<Expr, 3>;

// The mass that crosses a shock up to the pressure p in unit time.
double shock_mass_flux(const Gas& gas, double p) {
  return std::sqrt(gas.density * ((gas.gamma + 1) * p + (gas.gamma - 1) * gas.pressure) / 2);
}

// The velocity that the gas gains, in the direction of the wave that takes it to the pressure p.
double velocity_gain(const Gas& gas, double p) {
  if (p > gas.pressure) return (p - gas.pressure) / shock_mass_flux(gas, p);
  const double exponent = (gas.gamma - 1) / (2 * gas.gamma);
  return 2 * gas.sound_speed() / (gas.gamma - 1) * (std::pow(p / gas.pressure, exponent) - 1);
}

double contact_pressure(const Gas& left, const Gas& right) {
  const auto mismatch = [&](double p) {
    return velocity_gain(left, p) + velocity_gain(right, p) + right.velocity - left.velocity;
  };
  if (!(mismatch(0) < 0)) {
    throw InputError(
        fmt::format("the two gases part at {:.6g}, and from {:.6g} on they leave a vacuum, which "
                    "has no velocity",
                    right.velocity - left.velocity,
                    2 * (left.sound_speed() + right.sound_speed()) / (left.gamma - 1)));
  }
  double above = std::max(left.pressure, right.pressure);
  while (mismatch(above) < 0) above *= 2;
  if (!std::isfinite(mismatch(above))) {
    throw InputError("the pressure between the two gases overflows");
  }
  return boost::math::tools::bisect(mismatch, 0.0, above, [](double, double) { return false; })
      .first;
}

// One side of the contact: the direction is -1 on the left and 1 on the right.
Primitives gas_side(const Gas& gas, double direction, double p, double u, const Expr& x,
                    const Expr& t) {
  const auto across = [&](double speed, const Primitives& inner, const Primitives& outer) {
    const Primitives& low = direction < 0 ? outer : inner;
    const Primitives& high = direction < 0 ? inner : outer;
    Primitives joined;
    for (std::size_t i = 0; i < joined.size(); ++i) {
      joined[i] = if_less(x, speed * t, low[i], high[i]);
    }
    return joined;
  };
  const Primitives undisturbed{gas.density, gas.velocity, gas.pressure};
  if (p > gas.pressure) {
    const double flux = shock_mass_flux(gas, p);
    const double speed = gas.velocity + direction * flux / gas.density;
    return across(speed, {flux / std::abs(speed - u), u, p}, undisturbed);
  }
  const double g = gas.gamma;
  const double c = gas.sound_speed();
  const Gas behind{gas.density * std::pow(p / gas.pressure, 1 / g), u, p, g};
  const Expr ray = x / started(t);
  const Expr sound = (2 * c + direction * (g - 1) * (ray - gas.velocity)) / (g + 1);
  const Primitives fan{gas.density * pow(sound / c, 2 / (g - 1)), ray - direction * sound,
                       gas.pressure * pow(sound / c, 2 * g / (g - 1))};
  return across(gas.velocity + direction * c,
                across(u + direction * behind.sound_speed(), {behind.density, u, p}, fan),
                undisturbed);
}

Expr gas_field(std::size_t field, const Expr& x, const Expr& t, const Gas& left, const Gas& right) {
  const double p = contact_pressure(left, right);
  const double u =
      (left.velocity + right.velocity + velocity_gain(right, p) - velocity_gain(left, p)) / 2;
  return if_less(x, u * t, gas_side(left, -1, p, u, x, t)[field],
                 gas_side(right, 1, p, u, x, t)[field]);
}

template <std::size_t field>
Expr euler_riemann(Args args) {
  constexpr std::string_view name = "the Euler Riemann problem";
  positive_argument(args[8] - 1, name, "gamma - 1");
  const auto gas = [&](Args state, const std::string& side) {
    return Gas{positive_argument(state[0], name, "rho" + side),
               constant_argument(state[1], name, "u" + side),
               positive_argument(state[2], name, "p" + side),
               constant_argument(args[8], name, "gamma")};
  };
  const Gas left = gas(args.subspan(2), "_l");
  return gas_field(field, args[0], args[1], left, gas(args.subspan(5), "_r"));
}

template <std::size_t field>
Expr sod(Args args) {
  return gas_field(field, args[0], args[1], {1, 0, 1, 1.4}, {0.125, 0, 0.1, 1.4});
}

template <std::size_t field>
void add_gas_field(const std::string& name, std::vector<Function>& functions) {
  functions.push_back(
      {.name = "euler_riemann_" + name,
       .arguments = {"x", "t", "rho_l", "u_l", "p_l", "rho_r", "u_r", "p_r", "gamma"},
       .summary = "the Euler equations of an ideal gas from a jump at x = 0: the " + name,
       .expand = euler_riemann<field>});
  functions.push_back(
      {.name = "sod_" + name,
       .arguments = {"x", "t"},
       .summary = "Sod's shock tube, (1, 0, 1) against (0.125, 0, 0.1) at x = 0 with gamma = 1.4: "
                  "the " +
                  name,
       .expand = sod<field>});
}

}  // namespace

std::vector<Function> euler_solutions() {
  std::vector<Function> functions;
  add_gas_field<0>("density", functions);
  add_gas_field<1>("velocity", functions);
  add_gas_field<2>("pressure", functions);
  return functions;
}

}  // namespace fdverify::exact_solutions
