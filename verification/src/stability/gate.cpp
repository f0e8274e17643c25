#include "stability/gate.hpp"

#include <fmt/core.h>

#include "stability/measure.hpp"

namespace fdverify {

namespace {

std::string measurement_text(const MeasuredLimit& limit, const std::string& name) {
  std::string text = stable_text(measured_ranges(limit), name);
  if (!limit.highest && !limit.lowest) return fmt::format("{} ({})", text, limit.evidence);
  const MeasuredEdge& edge = limit.highest ? *limit.highest : *limit.lowest;
  return fmt::format("{} (± {:.1f}%, from runs of up to {} steps at n = {}{})", text,
                     100 * edge.uncertainty, edge.size.steps, edge.size.n,
                     limit.crashes ? "; a crash counts as unstable" : "");
}

}  // namespace

Check check_stability_limit(const Case& spec, const StabilityExpectation& expected,
                            const Resolution& resolution) {
  const std::optional<StepRate> rate = step_rate(spec.problem, spec.exact, resolution);
  if (!rate) {
    throw InputError(
        "the problem has no Courant or diffusion number: that needs a time derivative of every "
        "unknown, and a derivative in space whose coefficient is not zero",
        {.key = "expect.stability_limit"});
  }
  analysis::Ranges stable;
  if (expected.stable) stable = {{expected.stable->lo, expected.stable->hi}};
  const std::unique_ptr<Trials> trials = make_trials(spec, *rate, resolution);
  const MeasuredLimit limit = measure_limit(*trials, stable, expected.tolerance);
  Check check{.name = "stability_limit"};
  if (!limit.kind) {
    check.verdict = limit.crashes ? Verdict::fail : Verdict::inconclusive;
    check.message = "the stability limit could not be measured: " + limit.evidence;
    return check;
  }
  const std::optional<bool> agreement = agrees(limit, stable, expected.tolerance);
  check.verdict = !agreement ? Verdict::inconclusive : *agreement ? Verdict::pass : Verdict::fail;
  check.message = fmt::format("{}; expected {}", measurement_text(limit, rate->name()),
                              stable_text(stable, rate->name()));
  if (!agreement) check.message += "; the runs are too short to decide";
  if (check.verdict == Verdict::pass && limit.highest && limit.highest->size.n != resolution.n &&
      !rate->scale_free) {
    // The limit may depend on h, and the runs needed a finer grid than the case's own.
    const Trial own = trials->run(limit.highest->number * (1 - 2 * expected.tolerance),
                                  {resolution.n, limit.highest->size.steps});
    if (own.outcome != TrialOutcome::grew) return check;
    check.verdict = Verdict::fail;
    check.message +=
        fmt::format("; but at n = {} it already blows up at {:.4g}", resolution.n, own.number);
  }
  return check;
}

}  // namespace fdverify
