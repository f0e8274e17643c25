#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/schemes.hpp"
#include "grid/mesh.hpp"

// What typed formulas share in one dimension and in two. Each has its new level at n + 1.

namespace fdverify::typed {

/// A linear scalar equation with its derivatives worked out: the sum of
/// coefficient*(a derivative of u) equals the source.
struct LinearEquation {
  std::map<Partials, Expr> coefficients{};
  Expr source{};
  int time_order = 0;
  int space_order = 0;
  Partials leading{};                      ///< a derivative in space of that order
  bool mixed = false;                      ///< a term is differentiated in both space and time
  std::optional<std::string> nonlinear{};  ///< a term that does not fit

  [[nodiscard]] Expr coefficient(const Partials& partials) const;
  [[nodiscard]] Partials highest_in_time() const { return {0, 0, 0, time_order}; }
};

/// The problem must have one equation.
LinearEquation read_linear_equation(const Problem& problem);

/// The Taylor polynomial in t of the solution about the start, from the initial data and the
/// equation, which must not be mixed.
Expr initial_polynomial(const LinearEquation& equation, const Problem& problem, int degree);

/// For an equation in u_tt, (u(t + dt) - u(t - dt))/(2 dt) at the start, to this order in dt.
Expr central_initial_rate(const LinearEquation& equation, const Problem& problem, double dt,
                          int order);

/// method.formula, with its levels renumbered so that the newest is n + 1.
Formula read_formula(const std::string& text, const Problem& problem);

/// The earliest level: 0 for a formula on two.
int oldest_level(const Formula& formula);

/// Why the formula cannot stand for the equation, whatever the boundaries.
std::optional<Objection> mismatch(const Formula& formula, const LinearEquation& equation,
                                  const Problem& problem);

/// A typed formula as a scheme. A steady formula is one step of the stepper, from nothing.
Scheme formula_scheme(const Method& method, const Problem& problem,
                      std::optional<Objection> (*objection)(const Formula&, const Problem&),
                      const decltype(Scheme::start)& start);

/// coefficient*f(x + space[0]*h, y + space[1]*h, t + time*dt).
struct SourceTerm {
  std::array<int, 2> space{};
  double time = 0;
  Expr coefficient{};  ///< in x, y and t
};

/// The highest order in h that a formula of this shape can have.
int order_bound(const Formula& formula, const Mesh& mesh);

/// The source terms that the formula shows, or else where it must take the source, and at what
/// scale, to keep its order. Throws InputError if it lacks the derivative that would set the scale.
std::vector<SourceTerm> place_source(const Formula& formula, const LinearEquation& equation,
                                     const Mesh& mesh);

/// A coefficient with the mesh's h and dt put in.
Expr on_mesh(const Expr& coefficient, const Mesh& mesh);

}  // namespace fdverify::typed
