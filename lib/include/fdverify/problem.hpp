#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/expression.hpp"

namespace fdverify {

struct Interval {
  double lo = 0;
  double hi = 1;
  [[nodiscard]] double length() const { return hi - lo; }
};

/// lhs = rhs + source. The form is kept: dx(u^2/2) is not rewritten as u*u_x.
struct Equation {
  Expr lhs{};
  Expr rhs{};
  Expr source{};
  std::string text{};  ///< as the user wrote it
};

enum class BoundaryKind : std::uint8_t { dirichlet, neumann, robin, periodic, outflow };

/// alpha*u + beta*u_d = value, where u_d is the derivative along the side's axis (u_x on the left
/// and on the right alike, not the outward one). Dirichlet has alpha = 1 and beta = 0, Neumann the
/// reverse. The side's own coordinate is already put in. Periodic and outflow carry no data.
struct Condition {
  BoundaryKind kind = BoundaryKind::dirichlet;
  std::size_t unknown = 0;
  Expr alpha{1.0};
  Expr beta{};
  Expr value{};
};

/// Side 2d is the low end of axis d, and side 2d + 1 its high end.
inline constexpr std::array<const char*, 6> side_names{"left", "right", "bottom",
                                                       "top",  "back",  "front"};
inline constexpr std::array<const char*, 3> axis_names{"x", "y", "z"};

/// All that a solver may know. The exact solution is not part of it.
struct Problem {
  std::vector<std::string> unknowns{};
  std::vector<Equation> equations{};
  Values parameters{};
  std::vector<Interval> space{};     ///< x, then y, then z; none for an ODE
  std::optional<Interval> time{};    ///< absent when steady
  std::vector<Expr> initial{};       ///< for each unknown; empty when steady or not given
  std::vector<Expr> initial_rate{};  ///< u_t at the start, for equations that hold u_tt
  /// For each side, the conditions on every unknown (two when clamped). Empty if none was given.
  std::vector<std::vector<Condition>> boundary{};
  /// The first unknown at the lowest corner, should steady conditions leave a constant free.
  double anchor = 0;
  Substitutions definitions{};  ///< the parameters that vary, which the equations hold written out
  /// What the user calls x, y and z, if anything else. The expressions still hold x, y and z.
  std::vector<std::string> coordinates{};

  [[nodiscard]] std::size_t dimension() const { return space.size(); }
  /// The name to show and to read for an axis.
  [[nodiscard]] std::string axis_name(std::size_t axis) const {
    return axis < coordinates.size() ? coordinates[axis] : axis_names.at(axis);
  }
  [[nodiscard]] bool periodic(std::size_t axis) const;
  /// The side's first condition on the unknown. Throws InputError if the side has none.
  [[nodiscard]] const Condition& condition(std::size_t side, std::size_t unknown = 0) const;
};

/// A problem as text, key for key like the [problem] table of a case file.
struct ProblemText {
  /// By unknown, in order. A scalar problem has one entry, whose name may be empty.
  using Named = std::vector<std::pair<std::string, std::string>>;

  std::vector<std::string> equations{};
  std::vector<std::string> unknowns{};  ///< needed only where the equations do not show them
  /// Numbers, or expressions in x, y, z, t and other parameters.
  std::map<std::string, std::string> parameters{};
  std::vector<std::array<std::string, 2>> space{};
  std::optional<std::array<std::string, 2>> time{};
  Named exact{};
  Named initial{};
  Named initial_rate{};
  std::vector<std::string> source{};  ///< for each equation
  /// By side name; the key "all" serves the sides that have no entry.
  std::map<std::string, std::vector<std::string>> boundary{};
  std::vector<std::string>
      coordinates{};  ///< names in place of x, y and z, one for each of `space`
  /// Accepts a condition that a Condition cannot hold, such as u_t + u_x = 0, for a solver that
  /// imposes it itself. It is recorded as `outflow`, which carries no data.
  bool any_condition = false;
};

struct PosedProblem {
  Problem problem{};
  std::vector<Expr> exact{};  ///< for each unknown; empty if none is known
};

/// Parses the text and derives source, initial and boundary data from the exact solution.
/// Throws InputError, with the key at fault.
PosedProblem pose(const ProblemText& text);

}  // namespace fdverify
