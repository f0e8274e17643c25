// u_t = dx(k*u_x) + r(u), with any convection, alone or in a system: the three classical schemes as
// central differences under Euler's methods and the trapezoid rule.
#include <algorithm>

#include "fdverify/error.hpp"
#include "schemes/lines/list.hpp"
#include "schemes/lines/method_of_lines.hpp"
#include "schemes/lines/space/line_operator.hpp"

namespace fdverify::lines {
namespace {

void check_reaction_diffusion(const Problem& problem) {
  const std::vector<Balance> balances = read_balances(problem);
  const std::string& u = problem.unknowns[0];
  if (balances[0].wave) throw InputError("it has no term like " + u + "_tt");
  bool diffuses = false;
  for (std::size_t own = 0; own < balances.size(); ++own) {
    diffuses |= std::ranges::count(balances[own].diffusion, own, &DiffusionTerm::unknown) > 0;
  }
  if (!diffuses) throw InputError("it needs " + u + "_xx in the equation of " + u);
  check_space(find_space("central-2"), problem, balances);
}

Scheme by_integrator(const std::string& time, Scheme scheme) {
  scheme.family = "reaction-diffusion";
  scheme.model = "u_t = a*u_xx";
  scheme.frozen = true;
  scheme.time_order = find_integrator(time).order;
  scheme.space_order = 2;
  scheme.stability.number = "r";
  scheme.objection = objection_by(check_reaction_diffusion);
  scheme.start = [time](const Problem& problem, const Resolution& resolution, const Method&) {
    return start_lines(problem, resolution, find_space("central-2"), find_integrator(time));
  };
  return scheme;
}

}  // namespace

Scheme reaction_ftcs() {
  return by_integrator(
      "forward-euler",
      {.name = "ftcs",
       .summary = "central differences and forward Euler",
       .formula = "(u[j,n+1] - u[j,n])/dt = a*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n]",
       .stability = {.highest = 0.5}});
}

Scheme reaction_btcs() {
  return by_integrator(
      "backward-euler",
      {.name = "btcs",
       .summary = "central differences and backward Euler, by Newton's method",
       .formula =
           "(u[j,n+1] - u[j,n])/dt = a*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/h^2 + f[j,n+1]"});
}

Scheme reaction_crank_nicolson() {
  return by_integrator(
      "trapezoid",
      {.name = "crank-nicolson",
       .summary = "central differences and the trapezoid rule, by Newton's method",
       .aliases = {"cn", "crank-nicholson"},
       .formula = "(u[j,n+1] - u[j,n])/dt = a*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1]"
                  " + u[j+1,n] - 2*u[j,n] + u[j-1,n])/(2*h^2) + (f[j,n+1] + f[j,n])/2"});
}

}  // namespace fdverify::lines
