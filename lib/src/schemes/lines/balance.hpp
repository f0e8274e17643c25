#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/problem.hpp"
#include "schemes/core/objections.hpp"

namespace fdverify::lines {

struct FluxTerm {
  Expr factor{1.0};
  Expr flux{};
};

struct AdvectionTerm {
  Expr speed{};
  std::size_t unknown = 0;
};

struct DiffusionTerm {
  Expr factor{1.0};
  Expr conductivity{};
  std::size_t unknown = 0;
};

/// The equation of one unknown u, with its form kept. Each kind of term may come several times, w
/// stands for any unknown, and every part but the source may depend on x, t and the unknowns:
///
///     u_t + factor*dx(flux) + speed*w_x = factor*dx(conductivity*w_x) + reaction + source
///
/// A wave equation has u_tt + damping*u_t in place of u_t.
struct Balance {
  bool wave = false;
  Expr damping{};
  std::vector<FluxTerm> fluxes{};
  std::vector<AdvectionTerm> advection{};
  std::vector<DiffusionTerm> diffusion{};
  Expr reaction{};
  Expr source{};

  [[nodiscard]] bool convects() const { return !fluxes.empty() || !advection.empty(); }
};

/// One for each unknown, in the unknowns' order. Throws InputError, naming the term, unless the
/// problem is in x and t and can be put in this form.
std::vector<Balance> read_balances(const Problem& problem);

/// Throws InputError unless the problem is in x and t.
void require_line_in_time(const Problem& problem);

/// Throws InputError if a Riemann flux has a term that it cannot act on, such as u*u_x.
void require_conservation_form(const Problem& problem);

/// What the balance gives for u_t (or u_tt + damping*u_t), with every dx(...) worked out.
Expr rate_of(const Balance& balance, const std::vector<std::string>& unknowns);

/// Whether every rate is linear in the unknowns, with coefficients that do not change in time.
bool is_linear_and_steady(const std::vector<Balance>& balances,
                          const std::vector<std::string>& unknowns);

/// Thrown by a check for an objection of the kind problem_class.
struct ProblemClassError : InputError {
  using InputError::InputError;
};

/// A Scheme::objection from a check that throws InputError.
std::function<std::optional<Objection>(const Problem&)> objection_by(
    std::function<void(const Problem&)> check);

}  // namespace fdverify::lines
