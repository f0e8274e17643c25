// u_t = dx(k*u_x) + r(u), with any convection, alone or in a system: the three classical schemes as
// central differences under Euler's methods and the trapezoid rule.
#include <fmt/core.h>

#include <algorithm>

#include "fdverify/error.hpp"
#include "schemes/lines/schemes.hpp"
#include "schemes/lines/space/line_operator.hpp"

namespace fdverify::lines {
namespace {

void check_reaction_diffusion(const Problem& problem) {
  const std::vector<Balance> balances = read_balances(problem);
  const std::string& u = problem.unknowns[0];
  if (balances[0].wave) throw InputError(fmt::format("it has no term like {}_tt", u));
  bool diffuses = false;
  for (std::size_t own = 0; own < balances.size(); ++own) {
    diffuses |= std::ranges::count(balances[own].diffusion, own, &DiffusionTerm::unknown) > 0;
  }
  if (!diffuses) throw InputError(fmt::format("it needs {0}_xx in the equation of {0}", u));
  check_space(find_space("central-2"), problem, balances);
}

/// The right side of the model at one time level, with the reaction frozen as k*u.
std::string frozen_rate(const std::string& level) {
  return fmt::format(
      "-a*(u[j+1,{0}] - u[j-1,{0}])/(2*h) + mu*(u[j+1,{0}] - 2*u[j,{0}] + u[j-1,{0}])/h^2"
      " + k*u[j,{0}] + f[j,{0}]",
      level);
}

Scheme by_integrator(const std::string& time, const std::string& rate, Scheme scheme) {
  scheme.family = "reaction-diffusion";
  scheme.model = "u_t + a*u_x = mu*u_xx + k*u";
  scheme.formula = "(u[j,n+1] - u[j,n])/dt = " + rate;
  scheme.frozen = true;
  scheme.time_order = find_integrator(time).order;
  scheme.space_order = 2;
  scheme.stability.number = std::string{"r"};
  scheme.objection = objection_by(check_reaction_diffusion);
  scheme.start = [time](const Problem& problem, const Resolution& resolution, const Method&) {
    return start_lines(problem, resolution, find_space("central-2"), find_integrator(time));
  };
  return scheme;
}

}  // namespace

std::vector<Scheme> reaction_diffusion_schemes() {
  return {by_integrator("forward-euler", frozen_rate("n"),
                        {.name = "ftcs",
                         .summary = "central differences and forward Euler",
                         .stability = {.highest = 0.5}}),
          by_integrator("backward-euler", frozen_rate("n+1"),
                        {.name = "btcs",
                         .summary = "central differences and backward Euler, by Newton's method"}),
          by_integrator(
              "trapezoid", fmt::format("({})/2 + ({})/2", frozen_rate("n"), frozen_rate("n+1")),
              {.name = "crank-nicolson",
               .summary = "central differences and the trapezoid rule, by Newton's method",
               .aliases = {"cn", "crank-nicholson"}})};
}

}  // namespace fdverify::lines
