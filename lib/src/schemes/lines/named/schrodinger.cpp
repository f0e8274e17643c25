// i*psi_t = H*psi with H = -a*d_xx + V, as the real pair u_t = H*v, v_t = -H*u for psi = u + i*v.
// Crank-Nicolson is the Cayley transform of the symmetric discrete H, so it keeps the norm:
//
//     (1 + i*dt*H/2)*psi[n+1] = (1 - i*dt*H/2)*psi[n]
//
// A potential that depends on t or on psi is taken at the middle of the step, which keeps it too.
#include "fdverify/error.hpp"
#include "schemes/lines/schemes.hpp"
#include "schemes/lines/space/line_operator.hpp"

namespace fdverify::lines {
namespace {

void check_schrodinger(const Problem& problem) {
  const std::vector<Balance> balances = read_balances(problem);
  const auto takes_other = [&](std::size_t own) {
    const std::vector<DiffusionTerm>& terms = balances[own].diffusion;
    return terms.size() == 1 && terms[0].unknown != own;
  };
  if (balances.size() != 2 || !takes_other(0) || !takes_other(1)) {
    throw InputError("it needs a pair like u_t = -v_xx + V*v, v_t = u_xx - V*u");
  }
  check_space(find_space("central-2"), problem, balances);
}

std::unique_ptr<Stepper> start_schrodinger(const Problem& problem, const Resolution& resolution,
                                           const Method& /*method*/) {
  const Integrator midpoint{.tableau = {.a = {{"1/2"}}, .b = {"1"}}};
  const bool fixed = is_linear_and_steady(read_balances(problem), problem.unknowns);
  return start_lines(problem, resolution, find_space("central-2"),
                     fixed ? find_integrator("trapezoid") : midpoint);
}

}  // namespace

Scheme schrodinger_crank_nicolson() {
  return {.name = "crank-nicolson",
          .family = "schrodinger",
          .summary = "for the real pair u_t = -v_xx + V*v, v_t = u_xx - V*u; keeps the norm",
          .aliases = {"cn", "crank-nicholson"},
          .time_order = 2,
          .space_order = 2,
          .stability = {.number = "r"},
          .objection = objection_by(check_schrodinger),
          .start = start_schrodinger};
}

}  // namespace fdverify::lines
