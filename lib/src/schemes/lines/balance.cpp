#include "schemes/lines/balance.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"

namespace fdverify::lines {
namespace {

constexpr Partials once_by_x{1, 0, 0, 0};
constexpr Partials twice_by_x{2, 0, 0, 0};
constexpr Partials once_by_t{0, 0, 0, 1};
constexpr Partials twice_by_t{0, 0, 0, 2};

bool is_derivative(const Expr& e) {
  return e->op == Op::derivative || (e->op == Op::unknown && e->partials != Partials{});
}

bool holds_derivative(const Expr& e) { return std::ranges::any_of(post_order({e}), is_derivative); }

bool is_partial(const Expr& e, const Partials& partials) {
  return e->op == Op::unknown && e->partials == partials;
}

/// Whether the factor may pass through dx(...).
bool same_along_x(const Expr& e) { return !e->has_unknown && !depends_on(e, "x"); }

[[noreturn]] void refuse_term(const Expr& atom) {
  throw InputError("it has no term like " + to_string(atom));
}

/// The term with one bare derivative for its atom, and all else in its coefficient.
Term peel(Term term, const Expr& shown) {
  while (!is_derivative(term.atom)) {
    const Expr e = term.atom;
    if (e->op != Op::multiply && e->op != Op::divide) refuse_term(shown);
    const std::size_t inner = e->op == Op::multiply && holds_derivative(e->args[1]) ? 1 : 0;
    const Expr& other = e->args[1 - inner];
    if (holds_derivative(other)) refuse_term(shown);
    term = {e->op == Op::multiply ? term.coefficient * other : term.coefficient / other,
            e->args[inner]};
  }
  return term;
}

/// Sorts the terms of one equation into a Balance.
class BalanceReader {
 public:
  BalanceReader(const Equation& equation, const std::vector<std::string>& unknowns)
      : unknowns_(unknowns) {
    const std::vector<Term> terms = split_terms(equation);
    find_time_derivative(terms, equation.text);
    balance_.source = equation.source / mass_;
    for (const Term& term : terms) add(term);
    join_uniform_advection_to_flux();
  }

  [[nodiscard]] const Balance& balance() const { return balance_; }
  [[nodiscard]] std::size_t unknown() const { return index_of(leading_); }

 private:
  [[nodiscard]] std::size_t index_of(const Expr& unknown) const {
    return static_cast<std::size_t>(std::ranges::find(unknowns_, unknown->name) -
                                    unknowns_.begin());
  }

  void find_time_derivative(const std::vector<Term>& terms, const std::string& text) {
    for (const Partials& order : {twice_by_t, once_by_t}) {
      for (const Term& term : terms) {
        if (!holds_derivative(term.atom)) continue;
        const auto [coefficient, derivative] = peel(term, term.atom);
        if (!is_partial(derivative, order)) continue;
        if (leading_->has_unknown && leading_ != derivative) refuse_term(term.atom);
        leading_ = derivative;
        mass_ = mass_ + coefficient;
      }
      balance_.wave = order == twice_by_t;
      if (leading_->has_unknown) return;
    }
    for (const Term& term : terms) {
      const Expr& e = term.atom;
      if (e->op == Op::derivative ? e->name == "t" : e->partials[3] > 0) refuse_term(e);
    }
    throw InputError(fmt::format("it needs a term like {}_t in '{}'", unknowns_.front(), text));
  }

  void add(const Term& term) {
    if (!holds_derivative(term.atom)) {
      Expr& sum = term.atom->has_unknown ? balance_.reaction : balance_.source;
      sum = sum - term.coefficient / mass_ * term.atom;
      return;
    }
    const auto [coefficient, derivative] = peel(term, term.atom);
    const Expr factor = simplify(coefficient / mass_);
    if (derivative == leading_) return;
    if (is_partial(derivative, once_by_t) && derivative->name == leading_->name) {
      balance_.damping = balance_.damping + factor;
    } else if (is_partial(derivative, once_by_x)) {
      add_advection(factor, index_of(derivative));
    } else if (is_partial(derivative, twice_by_x)) {
      add_diffusion({-factor, 1.0, index_of(derivative)});
    } else if (derivative->op == Op::derivative && derivative->name == "x") {
      add_divergence(factor, derivative);
    } else {
      refuse_term(term.atom);
    }
  }

  void add_divergence(const Expr& factor, const Expr& divergence) {
    const Expr inside = expand_derivatives(divergence->args[0]);
    if (!holds_derivative(inside)) return add_flux({factor, inside});
    for (const Term& part : split_terms(inside)) {
      if (!holds_derivative(part.atom)) {
        add_flux({factor, part.coefficient * part.atom});
        continue;
      }
      const auto [coefficient, derivative] = peel(part, divergence);
      if (!is_partial(derivative, once_by_x)) refuse_term(divergence);
      add_diffusion({-factor, coefficient, index_of(derivative)});
    }
  }

  void add_flux(FluxTerm term) {
    if (same_along_x(term.factor)) term = {1.0, term.factor * term.flux};
    if (constant_value(term.flux)) return;
    for (FluxTerm& like : balance_.fluxes) {
      if (like.factor != term.factor) continue;
      like.flux = like.flux + term.flux;
      return;
    }
    balance_.fluxes.push_back(term);
  }

  void add_advection(const Expr& speed, std::size_t unknown) {
    for (AdvectionTerm& like : balance_.advection) {
      if (like.unknown != unknown) continue;
      like.speed = like.speed + speed;
      return;
    }
    balance_.advection.push_back({speed, unknown});
  }

  void add_diffusion(DiffusionTerm term) {
    if (same_along_x(term.factor)) term = {1.0, term.factor * term.conductivity, term.unknown};
    if (constant_value(term.conductivity) == 0.0) return;
    balance_.diffusion.push_back(term);
  }

  /// a*u_x + dx(f) is dx(a*u + f), which has one direction of travel.
  void join_uniform_advection_to_flux() {
    if (balance_.fluxes.empty()) return;
    const auto uniform = std::ranges::find_if(balance_.advection, [&](const AdvectionTerm& term) {
      return term.unknown == unknown() && same_along_x(term.speed);
    });
    if (uniform == balance_.advection.end()) return;
    add_flux({uniform->speed, make_unknown(leading_->name)});
    balance_.advection.erase(uniform);
  }

  const std::vector<std::string>& unknowns_;
  Expr leading_;  // u_t or u_tt
  Expr mass_;     // its coefficient
  Balance balance_;
};

}  // namespace

void require_line_in_time(const Problem& problem) {
  if (problem.dimension() != 1) throw ProblemClassError("it is for one dimension");
  if (!problem.time) throw InputError("it steps in time, and this problem is steady");
  if (problem.equations.size() != problem.unknowns.size()) {
    throw InputError("it needs one equation for each unknown");
  }
}

std::vector<Balance> read_balances(const Problem& problem) {
  require_line_in_time(problem);
  std::vector<Balance> balances(problem.unknowns.size());
  std::vector<bool> read(balances.size());
  for (const Equation& equation : problem.equations) {
    const BalanceReader reader(equation, problem.unknowns);
    const std::string& name = problem.unknowns[reader.unknown()];
    if (read[reader.unknown()]) throw InputError(fmt::format("two equations give {}_t", name));
    if (reader.balance().wave && balances.size() > 1) {
      throw InputError(fmt::format("it has no term like {}_tt in a system", name));
    }
    read[reader.unknown()] = true;
    balances[reader.unknown()] = reader.balance();
  }
  return balances;
}

Expr rate_of(const Balance& balance, const std::vector<std::string>& unknowns) {
  const auto slope = [&](std::size_t unknown) {
    return make_unknown(unknowns[unknown], once_by_x);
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
