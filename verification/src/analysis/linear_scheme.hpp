#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/exact_form.hpp"
#include "analysis/linearise.hpp"
#include "fdverify/method.hpp"

namespace fdverify::analysis {

/// The dimensionless time step: coefficient*dt/h^power.
struct StepNumber {
  double coefficient = 1;
  double power = 1;

  /// "courant" for power 1, "r" for 2, and otherwise "number".
  [[nodiscard]] std::string name() const;
  [[nodiscard]] double dt(double number, double h) const;
  [[nodiscard]] double of(double step, double h) const { return step / dt(1, h); }
};

/// A linear constant-coefficient scheme and its equation, as polynomials.
struct LinearScheme {
  std::string unknown{};
  std::size_t dimension = 1;
  Number aspect = 1;  ///< the spacing in y over h, which is that in x
  Symbols symbols{};
  /// In d_x, d_y and d_t, scaled so that pivot^pivot_order has the coefficient 1.
  Polynomial equation{};
  std::size_t pivot = slot::d_t;  ///< d_x if steady
  int pivot_order = 1;
  /// In h, dt and the shifts: update(u) = source(f), where equation(u) = f.
  Polynomial update{};
  Polynomial source{};  ///< zero if the formula does not say

  StepNumber number{};
  Polynomial number_coefficient{};  ///< that of `number` as a symbol; zero if it has no such form
  std::string frozen{};  ///< "u = 1", where coefficients were frozen; empty if they are exact
  std::vector<std::string> notes{};

  [[nodiscard]] bool steady() const { return pivot != slot::d_t; }
  /// The order of a monomial in h when dt shrinks with h at a fixed number.
  [[nodiscard]] double weight(const Powers& powers) const {
    return powers[slot::h] + number.power * powers[slot::dt];
  }
  /// An equation in the coordinate y/aspect, in which the cells are square.
  [[nodiscard]] Polynomial on_squares(const Polynomial& p) const {
    return substituted(p, slot::d_y, symbol(slot::d_y) * (1 / aspect));
  }
  /// The terms of the least weight.
  [[nodiscard]] Polynomial leading(const Polynomial& p) const;
};

struct SchemeRequest {
  Problem problem{};
  Method method{};
  Values point{};  ///< x, y, t and the unknown, where coefficients are frozen

  bool numeric = false;            ///< put in the parameters' values from the start
  std::optional<double> aspect{};  ///< the cells' height over their width, if not the domain's
};

/// The problem with the linear, constant-coefficient equation that is analysed.
Problem frozen_problem(const SchemeRequest& request);

/// Throws InputError if the method has no linear formula, or the equation is not scalar.
LinearScheme linear_scheme(const SchemeRequest& request);

/// The update of method.space with method.time or method.tableau, for the scheme's equation.
Polynomial lines_update(const Method& method, const LinearScheme& scheme);

}  // namespace fdverify::analysis
