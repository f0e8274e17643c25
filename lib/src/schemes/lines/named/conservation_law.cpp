// u_t + dx(f(u)) = source, for any flux:  u[j,n+1] = u[j,n] - dt/h*(F[j+1/2] - F[j-1/2]).
// The schemes differ in F, and both are the upwind scheme if f is linear.
#include <fmt/core.h>

#include "fdverify/error.hpp"
#include "schemes/lines/schemes.hpp"
#include "schemes/lines/space/line_operator.hpp"

namespace fdverify::lines {
namespace {

void check_conservation_law(const Problem& problem) {
  const std::vector<Balance> balances = read_balances(problem);
  const std::string& u = problem.unknowns[0];
  if (balances.size() > 1) throw ProblemClassError("it is for one unknown");
  if (balances[0].wave) throw InputError(fmt::format("it has no term like {}_tt", u));
  if (!balances[0].diffusion.empty()) throw InputError(fmt::format("it has no term like {}_xx", u));
  require_conservation_form(problem);
  check_space(find_space("upwind-1"), problem, balances);
}

Scheme by_flux(const std::string& flux, std::string summary, std::vector<std::string> aliases) {
  return {.name = flux,
          .family = "conservation-law",
          .summary = std::move(summary),
          .aliases = std::move(aliases),
          .model = "u_t + a*u_x = 0",
          .formula =
              "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j-1,n])/(2*h)"
              " = abs(a)*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/(2*h) + f[j,n]",
          .frozen = true,
          .time_order = 1,
          .space_order = 1,
          .stability = {.number = "courant", .highest = 1},
          .objection = objection_by(check_conservation_law),
          .start = [flux](const Problem& problem, const Resolution& resolution, const Method&) {
            return start_lines(problem, resolution, find_space("upwind-1"),
                               find_integrator("forward-euler"), {{"flux", flux}});
          }};
}

}  // namespace

std::vector<Scheme> conservation_law_schemes() {
  return {by_flux("godunov", "the flux of the exact Riemann solution, for any f(u)", {}),
          by_flux("rusanov", "the mean flux, damped by the fastest speed between the two states",
                  {"local-lax-friedrichs", "llf"})};
}

}  // namespace fdverify::lines
