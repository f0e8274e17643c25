#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/lazy.hpp"
#include "model/rule.hpp"
#include "model/thresholds.hpp"

namespace fdverify {

/// What the error's field says of a level's departure from the trend of the coarser ones.
enum class Departure : std::uint8_t {
  noise,     ///< none is smooth, or the field is not known: round-off may excuse the level
  faint,     ///< it is smooth, but too small to move the order
  unproven,  ///< it is smooth, and only single-precision arithmetic, of which nothing shows, could
             ///< excuse it
  signal,    ///< it is smooth, and no round-off
};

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
  Departure departure = Departure::noise;
};

struct OrderClaim {
  std::optional<double> order{};  ///< without one, a pass means that the order has settled above 0
  bool at_least = false;          ///< a higher order passes too
  std::optional<double> stated_tolerance{};
  double floor = 0;            ///< errors up to this are put down to a known floor
  std::string norm = "error";  ///< for messages: "max-norm" gives "max-norm order 1.00"
  bool rough = false;        ///< the mesh or the solution is rough, so errors are bound to scatter
  bool scatters = false;     ///< like series of the same table go up and down about the claim
  bool differences = false;  ///< each error is the difference of two runs, so two make three levels

  /// Unless it is stated, it shrinks with a claim below 1.
  [[nodiscard]] double tolerance() const {
    return stated_tolerance.value_or(threshold::tolerance * std::min(order.value_or(1), 1.0));
  }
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
  bool swings = false;                ///< whether the orders go up and down at all
  bool finer_would_help = false;      ///< whether one more level could make the verdict clear

  /// Whether round-off left too few levels to tell.
  [[nodiscard]] bool at_round_off() const {
    return verdict == Verdict::inconclusive && !finer_would_help &&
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
