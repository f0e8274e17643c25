#include "results/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace fdverify {
namespace {

/// Truncation errors repeat to many digits on another machine or compiler, so 1% is a real change.
constexpr double allowed_growth = 1.01;
/// A level that the verdict left out may be at round-off, which differs severalfold between
/// machines.
constexpr double allowed_growth_unused = 10;
/// What 1% in two errors can do to an order at ratio 2 is 0.03.
constexpr double allowed_order_drop = 0.05;

/// Grown round-off and pure round-off are noise, and do not repeat.
bool errors_repeat(const CaseResult& result) {
  const auto noisy = [](const std::string& word) {
    return word == "unstable" || word == "non-finite" || word == "exact";
  };
  return std::none_of(result.causes.begin(), result.causes.end(),
                      [&](const Cause& c) { return noisy(c.cause); }) &&
         std::none_of(result.checks.begin(), result.checks.end(),
                      [](const Check& c) { return c.name == "exact"; });
}

bool same_level(const Level& a, const Level& b) {
  return a.n == b.n && a.steps == b.steps && (a.n != 0 || a.h == b.h);
}

Check compare_levels(const CaseResult& now, const CaseResult& before) {
  std::size_t compared = 0;
  for (auto old = before.levels.rbegin(); old != before.levels.rend(); ++old) {
    const auto level = std::find_if(now.levels.begin(), now.levels.end(),
                                    [&](const Level& other) { return same_level(other, *old); });
    if (level == now.levels.end()) continue;
    ++compared;
    for (const auto& [name, norm] :
         {std::pair("max", &Errors::max), {"l1", &Errors::l1}, {"l2", &Errors::l2}}) {
      const double was = old->errors.*norm;
      const double is = level->errors.*norm;
      if (!std::isfinite(was) || is <= was * (old->used ? allowed_growth : allowed_growth_unused))
        continue;
      return {"baseline", Verdict::fail,
              fmt::format("the {} error at n = {} grew from {:.4e} in the baseline to {:.4e}", name,
                          level->n, was, is)};
    }
  }
  if (compared == 0) {
    return {"baseline", Verdict::inconclusive,
            "no level has the n and steps of one in the baseline; store a new baseline"};
  }
  if (now.norm == before.norm && std::isfinite(before.order) &&
      !(now.order >= before.order - allowed_order_drop)) {
    return {"baseline", Verdict::fail,
            fmt::format("the order fell from {:.2f} in the baseline to {:.2f}", before.order,
                        now.order)};
  }
  return {"baseline", Verdict::pass,
          fmt::format("no worse than the baseline on {} levels", compared)};
}

}  // namespace

void compare_with_baseline(CaseResult& result, const CaseResult& before) {
  if (result.verdict == Verdict::error || before.levels.empty() || !errors_repeat(before)) return;
  const Check check = compare_levels(result, before);
  result.checks.push_back(check);
  if (check.verdict == Verdict::fail) result.causes.push_back({"regression", check.message});
  if (check.verdict < result.verdict) {
    result.verdict = check.verdict;
    result.message = check.message;
  }
}

CaseResult vanished_case(const CaseResult& before) {
  const std::string message = "the baseline has this case, but the run does not";
  return {.name = before.name,
          .title = before.title,
          .tags = before.tags,
          .verdict = Verdict::fail,
          .message = message,
          .checks = {{"baseline", Verdict::fail, message}},
          .causes = {{"regression",
                      "Restore the case, or store a new baseline if it was removed on purpose."}}};
}

}  // namespace fdverify
