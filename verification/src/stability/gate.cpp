#include "stability/gate.hpp"

#include <fmt/core.h>

#include "stability/measure.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {

struct StabilityExpectation {
  analysis::Ranges stable{};
  double tolerance = limit_tolerance;
};

namespace {

double positive_limit(const Entry& entry, const Case& study) {
  constexpr double smallest = 1e-4;  // beyond these the runs would be too long
  constexpr double largest = 1e4;
  const double value = entry.number(study.problem.parameters);
  if (value < smallest || value > largest) {
    entry.fail(fmt::format("a stability limit must lie between {:g} and {:g}, not {:g}", smallest,
                           largest, value),
               R"(or write "always" or "never")");
  }
  return value;
}

StabilityExpectation read_limit_table(const Entry& entry, const Case& study) {
  entry.allow_only({"min", "max", "tolerance"});
  StabilityExpectation expected{.stable = {{}}};
  analysis::Range& range = expected.stable[0];
  if (const auto min = entry.find("min")) range.lowest = positive_limit(*min, study);
  if (const auto max = entry.find("max")) range.highest = positive_limit(*max, study);
  if (analysis::kind_of(expected.stable) == "always") entry.fail("give min, max or both");
  if (range.lowest >= range.highest) entry.fail("min must be less than max");
  if (const auto tolerance = entry.find("tolerance")) {
    expected.tolerance = tolerance->number();
    if (expected.tolerance < 1e-4 || expected.tolerance > 0.5) {
      tolerance->fail("the tolerance is relative, and must lie between 0.0001 and 0.5");
    }
  }
  return expected;
}

StabilityExpectation read_limit_value(const Entry& entry, const Case& study) {
  if (entry.is_table()) return read_limit_table(entry, study);
  const std::string word = entry.is_text() ? lower_case(entry.text()) : "";
  if (word == "always") return {.stable = {{}}};
  if (word == "never") return {};
  if (const std::string hint = did_you_mean(word, {"always", "never"});
      word.size() > 3 && !hint.empty() && !study.problem.parameters.contains(entry.text())) {
    entry.fail(fmt::format("'{}' is no stability limit", entry.text()), hint);
  }
  return {.stable = {{.highest = positive_limit(entry, study)}}};
}

std::string measurement_text(const MeasuredLimit& limit, const std::string& name) {
  std::string text = stable_text(measured_ranges(limit), name);
  if (limit.kind != "conditional") return fmt::format("{} ({})", text, limit.evidence);
  const MeasuredEdge& edge = limit.highest ? *limit.highest : *limit.lowest;
  return fmt::format("{} (± {:.1f}%, from runs of up to {} steps at n = {}{})", text,
                     100 * edge.uncertainty, edge.size.steps, edge.size.n,
                     limit.crashes ? "; a crash counts as unstable" : "");
}

}  // namespace

std::shared_ptr<const StabilityExpectation> read_stability_limit(const Entry& entry,
                                                                 const Case& study) {
  if (!study.problem.time) entry.fail("a steady problem has no stability limit");
  if (!study.solver->takes_dt()) {
    entry.fail("the solver chooses its own time step, so its limit cannot be measured",
               "pass {dt} or {steps} to the command");
  }
  return std::make_shared<const StabilityExpectation>(read_limit_value(entry, study));
}

Check check_stability_limit(const Case& study, const StabilityExpectation& expected,
                            const Resolution& resolution) {
  const std::optional<StepRate> rate = step_rate(study.problem, study.exact, resolution);
  if (!rate) {
    throw InputError(
        "the problem has no Courant or diffusion number: that needs a time derivative of every "
        "unknown, and a derivative in space whose coefficient is not zero",
        {.key = "expect.stability_limit"});
  }
  const std::unique_ptr<Trials> trials = make_trials(study, *rate, resolution);
  const MeasuredLimit limit = measure_limit(*trials, expected.stable, expected.tolerance);
  Check check{.name = "stability_limit"};
  if (limit.kind.empty()) {
    check.verdict = limit.crashes ? Verdict::fail : Verdict::inconclusive;
    check.message = "the stability limit could not be measured: " + limit.evidence;
    return check;
  }
  const std::optional<bool> agreement = agrees(limit, expected.stable, expected.tolerance);
  check.verdict = !agreement ? Verdict::inconclusive : *agreement ? Verdict::pass : Verdict::fail;
  check.message = fmt::format("{}; expected {}", measurement_text(limit, rate->name()),
                              stable_text(expected.stable, rate->name()));
  if (!agreement) check.message += "; the runs are too short to decide";
  if (check.verdict == Verdict::pass && limit.highest && limit.highest->size.n != resolution.n &&
      !rate->scale_free) {
    // The limit may depend on h, and the runs needed a finer grid than the case's own.
    const Trial own = trials->run(limit.highest->number * (1 - 2 * expected.tolerance),
                                  {resolution.n, limit.highest->size.steps});
    if (own.outcome != Trial::Outcome::grew) return check;
    check.verdict = Verdict::fail;
    check.message +=
        fmt::format("; but at n = {} it already blows up at {:.4g}", resolution.n, own.number);
  }
  return check;
}

}  // namespace fdverify
