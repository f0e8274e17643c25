#pragma once

#include <optional>
#include <vector>

#include "fdverify/internal/evaluation.hpp"
#include "schemes/lines/balance.hpp"
#include "schemes/lines/time/ode.hpp"

namespace fdverify::lines {

/// The side's condition on the unknown, or outflow if it has no other. In a system's list, the word
/// outflow thus serves the unknowns that the list does not name.
Condition condition_at(const Problem& problem, std::size_t side, std::size_t unknown);

/// Whether alpha and beta stay the same in time.
bool is_steady(const Condition& condition);

/// The condition alpha*u + beta*u_x = g(t) on one unknown at one end, as a stage must take it.
class WallCondition {
 public:
  WallCondition(const Problem& problem, Balance balance, std::size_t side, std::size_t unknown);

  [[nodiscard]] BoundaryKind kind() const { return condition_.kind; }
  /// u at a Dirichlet wall.
  double value(const Stage& stage);
  /// u_x at a Neumann or Robin wall, where u has this value.
  double slope(const Stage& stage, double u);

 private:
  double datum(const Stage& stage);
  [[nodiscard]] std::vector<Program> shift_programs() const;
  [[nodiscard]] Expr condition_on_j_u_tt() const;

  Condition condition_;
  Balance balance_;
  std::vector<std::string> unknowns_;
  Expr x_;
  double crossing_speed_;  // that of crossing the domain in the time span
  Program alpha_;
  Program beta_;
  Program g_;
  std::optional<std::vector<Program>> shifts_;  // for Stage's three factors; made if ever needed
};

}  // namespace fdverify::lines
