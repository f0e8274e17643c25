#include <fmt/core.h>

#include <cmath>

#include "case/sections.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

double positive_limit(const Entry& entry, const Case& spec) {
  constexpr double smallest = 1e-4;  // beyond these the runs would be too long
  constexpr double largest = 1e4;
  const double value = entry.number(spec.problem.parameters);
  if (value < smallest || value > largest) {
    entry.fail(fmt::format("a stability limit must lie between {:g} and {:g}, not {:g}", smallest,
                           largest, value),
               R"(or write "always" or "never")");
  }
  return value;
}

StabilityExpectation read_limit_table(const Entry& entry, const Case& spec) {
  entry.allow_only({"min", "max", "tolerance"});
  const auto min = entry.find("min");
  const auto max = entry.find("max");
  if (!min && !max) entry.fail("give min, max or both");
  const Interval range{min ? positive_limit(*min, spec) : 0,
                       max ? positive_limit(*max, spec) : HUGE_VAL};
  if (range.lo >= range.hi) entry.fail("min must be less than max");
  StabilityExpectation expected{.stable = range};
  if (const auto tolerance = entry.find("tolerance")) {
    expected.tolerance = tolerance->number();
    if (expected.tolerance < 1e-4 || expected.tolerance > 0.5) {
      tolerance->fail("the tolerance is relative, and must lie between 0.0001 and 0.5");
    }
  }
  return expected;
}

StabilityExpectation read_limit_value(const Entry& entry, const Case& spec) {
  if (entry.is_table()) return read_limit_table(entry, spec);
  const std::string word = entry.is_text() ? lower_case(entry.text()) : "";
  if (word == "always") return {.stable = Interval{0, HUGE_VAL}};
  if (word == "never") return {};
  if (const std::string hint = did_you_mean(word, {"always", "never"});
      word.size() > 3 && !hint.empty() && !spec.problem.parameters.contains(entry.text())) {
    entry.fail(fmt::format("'{}' is no stability limit", entry.text()), hint);
  }
  return {.stable = Interval{0, positive_limit(entry, spec)}};
}

}  // namespace

StabilityExpectation read_stability_limit(const Entry& entry, const Case& spec) {
  if (!spec.problem.time) entry.fail("a steady problem has no stability limit");
  if (!spec.solver->takes_dt()) {
    entry.fail("the solver chooses its own time step, so its limit cannot be measured",
               "pass {dt} or {steps} to the command");
  }
  return read_limit_value(entry, spec);
}

}  // namespace fdverify
