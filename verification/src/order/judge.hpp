#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/lazy.hpp"
#include "model/rule.hpp"

namespace fdverify {

/// One level, as the judge sees it.
struct Sample {
  double spacing = not_measured;  ///< h or dt; only its ratios matter
  double error = not_measured;
  /// The largest error that round-off can account for. If it is not known, as for a bare table,
  /// the judge assumes double precision and a solution of size 1.
  double round_off = not_measured;
  std::size_t n = 0;           ///< intervals in each direction; 0 if unknown
  double rounding = 0;         ///< that of the values themselves: a smaller error is mere noise
  double size = not_measured;  ///< of the solution, in the same norm
  double shortened = 1;        ///< the spacing that dt stands for, over `spacing`
};

struct OrderClaim {
  std::optional<double> order{};  ///< without one, a pass means that the order has settled above 0
  bool at_least = false;          ///< a higher order passes too
  double tolerance = 0.15;
  double floor = 0;            ///< errors up to this are put down to a known floor
  std::string norm = "error";  ///< for messages: "max-norm" gives "max-norm order 1.00"
  bool rough = false;  ///< the solution has a jump, so errors scatter with its place in a cell
  bool differences = false;  ///< each error is the difference of two runs, so two make three levels
};

struct JudgedLevel {
  double order = not_measured;  ///< against the level before
  bool used = true;
  std::string note{};  ///< why not
};

/// Its causes are what the table alone shows. A pass may have one: `round-off`, if that ended the
/// ladder. A steady but low order has none, since only the solver can show why.
struct Judgement : Assessment {
  double order = not_measured;  ///< of the finest usable pair
  double fitted_order = not_measured;
  double fitted_order_low = not_measured;  ///< the fit's 95% confidence interval
  double fitted_order_high = not_measured;
  std::vector<JudgedLevel> levels{};  ///< one for each sample
  bool finer_would_help = false;      ///< whether one more level could make the verdict clear

  /// Whether round-off left too few levels to tell.
  [[nodiscard]] bool at_round_off() const {
    return verdict == Verdict::inconclusive &&
           (leads_with(CauseKind::exact) || leads_with(CauseKind::round_off));
  }
};

/// Chooses the usable levels, measures the order and judges it. The samples come coarsest first.
/// NaN, infinity, zero errors, repeated spacings and fewer than three levels never pass.
/// `within_a_cell` says that the errors have the claimed order but for a jump's place in its cell.
Judgement judge_order(std::span<const Sample> samples, const OrderClaim& claim,
                      Lazy<bool> within_a_cell = {});

/// Copies the orders and each level's use into a result that has one level for each sample.
void record_orders(const Judgement& judgement, CaseResult& result);

}  // namespace fdverify
