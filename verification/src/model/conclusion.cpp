#include "model/conclusion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

bool concerns_front(CheckKind check) {
  return check == CheckKind::conservation || check == CheckKind::shock_position ||
         check == CheckKind::away_from_front;
}

bool accounts_for(CauseKind cause, CheckKind check) {
  if (check == CheckKind::stability_limit) return false;
  if (cause == CauseKind::unstable) return true;
  if (concerns_front(check))
    return cause == CauseKind::shock_speed || cause == CauseKind::inconsistent;
  return check != CheckKind::bounds && check != CheckKind::total_variation;
}

// A front that is out of place explains a low order too, so it comes first.
void list_check(const AssessedCheck& check, CaseResult& result) {
  const Assessment& found = check.assessment;
  result.checks.push_back({check_name(check.kind), found.verdict, found.message});
  result.trace.insert(result.trace.end(), found.trace.begin(), found.trace.end());
  std::vector<Cause>& causes = result.causes;
  for (const Explanation& cause : found.causes) {
    const std::string name = to_string(cause.kind);
    const auto known = std::ranges::find(causes, name, &Cause::cause);
    if (concerns_front(check.kind)) {
      if (known != causes.end()) causes.erase(known);
      causes.insert(causes.begin(), {name, cause.message});
    } else if (known == causes.end()) {
      causes.push_back({name, cause.message});
    }
  }
  if (!found.warning.empty()) result.warnings.insert(result.warnings.begin(), found.warning);
}

const AssessedCheck* worst_of(const std::vector<AssessedCheck>& checks) {
  const auto worst = std::ranges::min_element(
      checks, {}, [](const AssessedCheck& check) { return check.assessment.verdict; });
  return worst == checks.end() ? nullptr : &*worst;
}

AssessedCheck check_cause(CauseKind expected, const CaseResult& result,
                          const AssessedCheck* worst) {
  std::vector<std::string> found(result.causes.size());
  std::ranges::transform(result.causes, found.begin(), &Cause::cause);
  const std::string name = to_string(expected);
  const std::string outcome = worst != nullptr ? ": " + worst->assessment.message : "";
  if (contains(found, name)) {
    return simple_check(CheckKind::cause, Verdict::pass,
                        fmt::format("{}, as expected{}", name, outcome));
  }
  return simple_check(CheckKind::cause, Verdict::fail,
                      fmt::format("expected the cause {}, but found {}{}", name,
                                  found.empty() ? "none" : join(found), outcome));
}

}  // namespace

std::string to_string(Verdict verdict) {
  constexpr std::array names{"error", "fail", "inconclusive", "pass"};
  return names.at(static_cast<std::size_t>(verdict));
}

const char* check_name(CheckKind kind) {
  static constexpr std::array names{
      "run",          "stable",          "order",          "space_order",     "time_order",
      "quantity",     "consistency",     "exact",          "max_error",       "bounds",
      "conservation", "total_variation", "shock_position", "away_from_front", "stability_limit",
      "complete",     "baseline",        "cause"};
  return names.at(static_cast<std::size_t>(kind));
}

AssessedCheck simple_check(CheckKind kind, Verdict verdict, std::string message,
                           std::vector<Explanation> causes) {
  return {kind, assessment_of(check_name(kind), {verdict, std::move(message), std::move(causes)})};
}

void conclude(const std::vector<AssessedCheck>& checks, std::optional<CauseKind> expected,
              CaseResult& result) {
  for (const AssessedCheck& check : checks) list_check(check, result);
  std::vector<AssessedCheck> binding = checks;
  if (expected) {
    std::erase_if(binding, [&](const auto& check) { return accounts_for(*expected, check.kind); });
    binding.insert(binding.begin(), check_cause(*expected, result, worst_of(checks)));
    list_check(binding.front(), result);
  }
  const AssessedCheck* worst = worst_of(binding);
  result.verdict = worst != nullptr ? worst->assessment.verdict : Verdict::inconclusive;
  result.message = worst != nullptr ? worst->assessment.message
                   : std::isnan(result.order)
                       ? "the case expects nothing: add an [expect] table"
                       : fmt::format("order {:.2f}, but the case expects nothing: add expect.order",
                                     result.order);
}

void add_check(const AssessedCheck& check, CaseResult& result) {
  list_check(check, result);
  if (check.assessment.verdict >= result.verdict) return;
  result.verdict = check.assessment.verdict;
  result.message = check.assessment.message;
}

}  // namespace fdverify
