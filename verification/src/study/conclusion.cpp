#include "study/conclusion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

// An expected cause excuses the checks that it would break, and no other.
bool accounts_for(const std::string& cause, const Check& check) {
  if (check.name == "stability_limit") return false;
  if (check.name == "bounds" || check.name == "total_variation") return cause == "unstable";
  if (check.name == "conservation" || check.name == "shock_position" ||
      check.name == "away_from_front") {
    return contains({"unstable", "shock-speed", "inconsistent"}, cause);
  }
  return true;
}

std::vector<std::string> cause_names(const CaseResult& result) {
  std::vector<std::string> names;
  names.reserve(result.causes.size());
  for (const Cause& cause : result.causes) names.push_back(cause.cause);
  return names;
}

Check check_cause(const std::string& expected, const CaseResult& result, const Check* worst) {
  const std::vector<std::string> found = cause_names(result);
  const std::string outcome = worst != nullptr ? ": " + worst->message : "";
  if (contains(found, expected)) {
    return {"cause", Verdict::pass, fmt::format("{}, as expected{}", expected, outcome)};
  }
  return {"cause", Verdict::fail,
          fmt::format("expected the cause {}, but found {}{}", expected,
                      found.empty() ? "none" : join(found), outcome)};
}

const Check* worst_of(const std::vector<Check>& checks) {
  const auto worst =
      std::min_element(checks.begin(), checks.end(),
                       [](const Check& a, const Check& b) { return a.verdict < b.verdict; });
  return worst == checks.end() ? nullptr : &*worst;
}

}  // namespace

void conclude(const Expectation& expect, CaseResult& result) {
  std::vector<std::string> seen;
  std::erase_if(result.causes, [&](const Cause& cause) {
    seen.push_back(cause.cause);
    return std::count(seen.begin(), seen.end(), cause.cause) > 1;
  });

  std::vector<Check> binding = result.checks;
  if (!expect.cause.empty()) {
    result.checks.push_back(check_cause(expect.cause, result, worst_of(result.checks)));
    std::erase_if(binding, [&](const Check& check) { return accounts_for(expect.cause, check); });
    binding.insert(binding.begin(), result.checks.back());
  }
  if (const Check* worst = worst_of(binding)) {
    result.verdict = worst->verdict;
    result.message = worst->message;
    return;
  }
  result.verdict = Verdict::inconclusive;
  result.message = std::isnan(result.order)
                       ? "the case expects nothing: add an [expect] table"
                       : fmt::format("order {:.2f}, but the case expects nothing: add expect.order",
                                     result.order);
}

}  // namespace fdverify
