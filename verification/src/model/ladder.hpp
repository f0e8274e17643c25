#pragma once

#include <optional>
#include <vector>

#include "model/case.hpp"

namespace fdverify {

/// The [refine] table.
struct Ladder {
  std::vector<Resolution> levels{};  ///< coarsest first; never empty
  std::optional<Expr> dt{};          ///< in h and n; absent if steady or if the steps are listed
  double power = 0;                  ///< dt is in proportion to h^power
  bool in_time = false;              ///< dt alone is refined: at one n, or for an ODE
  bool chosen_dt = false;            ///< the case gives no rule for dt
  bool open_ended = false;           ///< the case gives no n
  bool extends = true;               ///< an inconclusive study may add a level
  std::size_t max_n = 0;
};

/// The h of n equal intervals along x.
double spacing_of(const Problem& problem, std::size_t n);

/// The value of a rule for dt, which is an expression in h and n.
double rule_dt(const Expr& rule, double h, std::size_t n);

/// As resolution_with_dt, but throws InputError at refine.dt if dt cannot be used.
Resolution with_dt(const Problem& problem, std::size_t n, double dt);

Resolution resolution_on(const Ladder& ladder, const Problem& problem, std::size_t n);

/// The same grid with another number of steps.
Resolution with_steps(const Problem& problem, Resolution resolution, std::size_t steps);

/// The h for which the ladder's rule gives this level's dt, over the level's own h. It is below 1
/// where dt was shortened to end on the final time.
double shortening(const Ladder& ladder, const Resolution& level);

double node_count(const Problem& problem, const Resolution& level);
double update_count(const Problem& problem, const Resolution& level);

}  // namespace fdverify
