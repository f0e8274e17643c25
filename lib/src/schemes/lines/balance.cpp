#include "schemes/lines/balance.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "problem/pde.hpp"

namespace fdverify::lines {
namespace {

/// Whether the factor may pass through dx(...).
bool same_along_x(const Expr& e) { return !e->has_unknown && !depends_on(e, "x"); }

std::size_t unknown_index(const Expr& e, const Problem& problem) {
  return static_cast<std::size_t>(std::ranges::find(problem.unknowns, e->name) -
                                  problem.unknowns.begin());
}

void add_flux(Balance& balance, FluxTerm term) {
  if (same_along_x(term.factor)) term = {1.0, term.factor * term.flux};
  if (constant_value(term.flux)) return;
  const auto like = std::ranges::find(balance.fluxes, term.factor, &FluxTerm::factor);
  if (like == balance.fluxes.end()) return balance.fluxes.push_back(term);
  like->flux = like->flux + term.flux;
}

void add_advection(Balance& balance, const AdvectionTerm& term) {
  const auto like = std::ranges::find(balance.advection, term.unknown, &AdvectionTerm::unknown);
  if (like == balance.advection.end()) return balance.advection.push_back(term);
  like->speed = like->speed + term.speed;
}

void add_diffusion(Balance& balance, DiffusionTerm term) {
  if (same_along_x(term.factor)) term = {1.0, term.factor * term.conductivity, term.unknown};
  if (!vanishes(term.conductivity)) balance.diffusion.push_back(term);
}

/// Divides by the mass, and joins the terms that are to be differenced as one.
Balance balance_of(const Pde& pde, const Problem& problem) {
  const Expr u = make_unknown(pde.leading->name);
  Balance balance{.wave = pde.time_order() == 2, .source = pde.source / pde.mass};
  for (const PdeTerm& term : pde.terms) {
    if (term.operand == pde.leading) continue;
    const Expr factor = simplify(-term.outer / pde.mass);  // on the left side
    if (term.kind == TermKind::reaction) {
      balance.reaction = balance.reaction + term.outer / pde.mass * term.operand;
    } else if (term.kind == TermKind::advection) {
      add_advection(balance, {factor, unknown_index(term.operand, problem)});
    } else if (term.kind == TermKind::flux) {
      add_flux(balance, {factor, term.inner * term.operand});
    } else if (term.kind == TermKind::diffusion) {
      add_diffusion(balance, {-factor, term.inner, unknown_index(term.operand, problem)});
    } else if (term.operand == differentiate(u, "t")) {
      balance.damping = balance.damping + factor;
    } else {
      throw InputError(no_such_term(term.written.atom));
    }
  }
  // a*u_x + dx(f) is dx(a*u + f), which has one direction of travel.
  const auto uniform = std::ranges::find_if(balance.advection, [&](const AdvectionTerm& term) {
    return term.unknown == unknown_index(u, problem) && same_along_x(term.speed);
  });
  if (!balance.fluxes.empty() && uniform != balance.advection.end()) {
    add_flux(balance, {uniform->speed, u});
    balance.advection.erase(uniform);
  }
  return balance;
}

}  // namespace

void require_line_in_time(const Problem& problem) {
  if (problem.dimension() != 1) throw ProblemClassError("it is for one dimension");
  if (const auto why = time_objection(problem, false)) throw InputError(why->reason);
  if (problem.equations.size() != problem.unknowns.size()) {
    throw InputError("it needs one equation for each unknown");
  }
}

std::vector<Balance> read_balances(const Problem& problem) {
  require_line_in_time(problem);
  std::vector<Balance> balances(problem.unknowns.size());
  std::vector<bool> read(balances.size());
  for (const Equation& equation : problem.equations) {
    const Pde pde = recognise(equation, WorkOut::none);
    for (const PdeTerm& term : pde.terms) {
      if (term.kind != TermKind::other && !term.along(1) && !term.along(2)) continue;
      throw InputError(no_such_term(term.written.atom));
    }
    if (pde.time_order() == 0) {
      throw InputError(
          fmt::format("it needs a term like {}_t in '{}'", problem.unknowns[0], equation.text));
    }
    const std::size_t own = unknown_index(pde.leading, problem);
    const std::string& name = pde.leading->name;
    balances[own] = balance_of(pde, problem);
    if (read[own]) throw InputError(fmt::format("two equations give {}_t", name));
    if (balances[own].wave && balances.size() > 1) {
      throw InputError(fmt::format("it has no term like {}_tt in a system", name));
    }
    read[own] = true;
  }
  return balances;
}

void require_conservation_form(const Problem& problem) {
  for (const Balance& balance : read_balances(problem)) {
    for (const auto& [speed, unknown] : balance.advection) {
      if (!depends_on(speed, problem.unknowns[unknown])) continue;
      const Expr term = speed * make_unknown(problem.unknowns[unknown], {1, 0, 0, 0});
      throw InputError(fmt::format("a Riemann flux needs {} written as dx(...)", to_string(term)));
    }
  }
}

Expr rate_of(const Balance& balance, const std::vector<std::string>& unknowns) {
  const auto slope = [&](std::size_t unknown) {
    return make_unknown(unknowns[unknown], {1, 0, 0, 0});
  };
  Expr rate = balance.reaction + balance.source;
  for (const auto& [factor, flux] : balance.fluxes) rate = rate - factor * differentiate(flux, "x");
  for (const auto& [speed, unknown] : balance.advection) rate = rate - speed * slope(unknown);
  for (const auto& [factor, conductivity, unknown] : balance.diffusion) {
    rate = rate + factor * differentiate(conductivity * slope(unknown), "x");
  }
  return rate;
}

bool is_linear_and_steady(const std::vector<Balance>& balances,
                          const std::vector<std::string>& unknowns) {
  const auto steady = [](const Expr& e) { return !e->has_unknown && !depends_on(e, "t"); };
  // By terms and not by derivatives, which are blind to a jump such as if(u > 0, 1, 0).
  const auto linear = [&](const Expr& e) {
    return std::ranges::all_of(split_terms(e), [&](const Term& term) {
      return !term.atom->has_unknown || (term.atom->op == Op::unknown && steady(term.coefficient));
    });
  };
  return std::ranges::all_of(balances, [&](const Balance& balance) {
    return steady(balance.damping) && linear(rate_of(balance, unknowns)) &&
           std::ranges::all_of(balance.fluxes, linear, &FluxTerm::flux);
  });
}

std::function<std::optional<Objection>(const Problem&)> objection_by(
    std::function<void(const Problem&)> check) {
  return [check = std::move(check)](const Problem& problem) -> std::optional<Objection> {
    try {
      check(problem);
      return std::nullopt;
    } catch (const ProblemClassError& error) {
      return other_class(error.what());
    } catch (const InputError& error) {
      return error.what();
    }
  };
}

}  // namespace fdverify::lines
