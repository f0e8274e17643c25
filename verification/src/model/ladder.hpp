#pragma once

#include <optional>
#include <vector>

#include "model/case.hpp"
#include "case/entry.hpp"

namespace fdverify {

/// The [refine] table.
struct Ladder {
  std::vector<Resolution> levels{};  ///< coarsest first; never empty
  std::optional<Expr> dt{};          ///< in h and n; absent if steady or if the steps are listed
  double power = 0;                  ///< dt is in proportion to h^power
  bool in_time = false;              ///< one n, and dt alone is refined
  bool chosen_dt = false;            ///< the case gives no rule for dt
  bool open_ended = false;           ///< the case gives no n
  std::size_t max_n = 0;
};

/// `marches` is false if no level will be run, so that any dt will do.
Ladder read_ladder(const std::optional<Entry>& refine, const Case& study, bool marches);

Resolution resolution_on(const Ladder& ladder, const Problem& problem, std::size_t n);

/// The same grid with another number of steps.
Resolution with_steps(const Problem& problem, Resolution resolution, std::size_t steps);

/// The h for which the ladder's rule gives this level's dt, over the level's own h. It is below 1
/// where dt was shortened to end on the final time.
double shortening(const Ladder& ladder, const Resolution& level);

double node_count(const Problem& problem, const Resolution& level);
double update_count(const Problem& problem, const Resolution& level);

}  // namespace fdverify
