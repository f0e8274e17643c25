#include "results/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/conclusion.hpp"
#include "model/thresholds.hpp"

namespace fdverify {
namespace {

/// Grown round-off and pure round-off are noise, and do not repeat.
bool errors_repeat(const CaseResult& result) {
  const auto noisy = [](const std::string& word) {
    const auto kind = cause_named(word);
    return kind == CauseKind::unstable || kind == CauseKind::non_finite || kind == CauseKind::exact;
  };
  return std::none_of(result.causes.begin(), result.causes.end(),
                      [&](const Cause& c) { return noisy(c.cause); }) &&
         std::none_of(result.checks.begin(), result.checks.end(),
                      [](const Check& c) { return c.name == check_name(CheckKind::exact); });
}

bool same_level(const Level& a, const Level& b) {
  return a.n == b.n && a.steps == b.steps && (a.n != 0 || a.steps != 0 || a.h == b.h);
}

std::string baseline_level_name(const Level& level) {
  return level.n > 0 ? fmt::format("n = {}", level.n) : fmt::format("{} steps", level.steps);
}

AssessedCheck regression(const std::string& message) {
  return simple_check(CheckKind::baseline, Verdict::fail, message,
                      {{CauseKind::regression, message}});
}

// Without an exact value, a quantity has regressed if it has moved by more than it was uncertain.
std::optional<std::string> quantity_change(const QuantityResult& is, std::size_t level,
                                           const QuantityResult& was, std::size_t old) {
  if (level >= is.values.size() || old >= was.values.size() || was.round_off.empty())
    return std::nullopt;
  const double noise = was.round_off[std::min(old, was.round_off.size() - 1)];
  if (!was.exact && old + 1 == was.values.size() &&
      std::abs(is.values[level] - was.values[old]) > was.uncertainty + noise) {
    return fmt::format("moved from {:.8g} ± {:.2g} in the baseline to {:.8g}", was.values[old],
                       was.uncertainty, is.values[level]);
  }
  if (was.exact && is.exact && level < is.errors.size() && old < was.errors.size() &&
      is.errors[level] > was.errors[old] * threshold::error_growth + noise) {
    return fmt::format("has an error of {:.4e}, and had {:.4e} in the baseline", is.errors[level],
                       was.errors[old]);
  }
  return std::nullopt;
}

std::optional<AssessedCheck> compare_quantities(const CaseResult& now, const CaseResult& before) {
  for (const QuantityResult& was : before.quantities) {
    const auto is = std::ranges::find(now.quantities, was.name, &QuantityResult::name);
    if (is == now.quantities.end())
      return regression(fmt::format("the baseline has {}, but the run does not", was.name));
    for (std::size_t old = before.levels.size(); old-- > 0;) {
      const auto level = std::ranges::find_if(
          now.levels, [&](const Level& other) { return same_level(other, before.levels[old]); });
      if (level == now.levels.end()) continue;
      const auto index = static_cast<std::size_t>(level - now.levels.begin());
      if (const auto change = quantity_change(*is, index, was, old))
        return regression(
            fmt::format("at {}, {} {}", baseline_level_name(*level), was.name, *change));
    }
  }
  return std::nullopt;
}

AssessedCheck compare_levels(const CaseResult& now, const CaseResult& before) {
  std::size_t compared = 0;
  for (auto old = before.levels.rbegin(); old != before.levels.rend(); ++old) {
    const auto level = std::find_if(now.levels.begin(), now.levels.end(),
                                    [&](const Level& other) { return same_level(other, *old); });
    if (level == now.levels.end()) continue;
    ++compared;
    for (const auto& [name, norm] : {std::pair("max", &Errors::max),
                                     {"l1", &Errors::l1},
                                     {"l2", &Errors::l2},
                                     {"h1", &Errors::h1}}) {
      const double was = old->errors.*norm;
      const double is = level->errors.*norm;
      if (!std::isfinite(was) ||
          is <= was * (old->used ? threshold::error_growth : threshold::round_off_growth))
        continue;
      return regression(fmt::format("the {} error at {} grew from {:.4e} in the baseline to {:.4e}",
                                    name, baseline_level_name(*level), was, is));
    }
  }
  if (compared == 0) {
    return simple_check(
        CheckKind::baseline, Verdict::inconclusive,
        "no level has the n and steps of one in the baseline; store a new baseline");
  }
  if (now.norm == before.norm && std::isfinite(before.order) &&
      !(now.order >= before.order - threshold::order_drop)) {
    return regression(fmt::format("the order fell from {:.2f} in the baseline to {:.2f}",
                                  before.order, now.order));
  }
  return simple_check(CheckKind::baseline, Verdict::pass,
                      fmt::format("no worse than the baseline on {} levels", compared));
}

}  // namespace

void compare_with_baseline(CaseResult& result, const CaseResult& before) {
  if (result.verdict == Verdict::error || before.levels.empty() || !errors_repeat(before)) return;
  add_check(compare_quantities(result, before).value_or(compare_levels(result, before)), result);
}

CaseResult vanished_case(const CaseResult& before) {
  CaseResult result{.name = before.name, .title = before.title, .tags = before.tags};
  conclude(
      {simple_check(CheckKind::baseline, Verdict::fail,
                    "the baseline has this case, but the run does not",
                    {{CauseKind::regression,
                      "Restore the case, or store a new baseline if it was removed on purpose."}})},
      std::nullopt, result);
  return result;
}

}  // namespace fdverify
