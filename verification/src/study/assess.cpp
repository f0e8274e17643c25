#include "study/assess.hpp"

#include "model/study_plan.hpp"

namespace fdverify {

std::optional<Breakdown> find_breakdown(const Case& spec, Runner& runner, const Runs& runs,
                                        Refined refined) {
  const RunEvidence evidence = run_evidence(spec, runner, runs, refined);
  Assessment found = combine(run_rules(), evidence);
  if (found.causes.empty()) return std::nullopt;
  const CauseKind cause = found.causes[0].kind;
  const bool grew = cause == CauseKind::unstable || cause == CauseKind::non_finite;
  return Breakdown{{grew ? CheckKind::stable : CheckKind::run, std::move(found)},
                   broken_levels(evidence, cause)};
}

// A fault may hide behind the order of any unknown, so each is examined until one fails.
JudgedErrors assess_order(const Case& spec, Runner& runner, const Sequence& sequence,
                          const OrderClaim& claim,
                          const Lazy<std::optional<MixedTerms>>& mixed_terms) {
  const JudgedErrors table = judge_errors(spec, sequence, claim);
  const auto assess = [&](std::size_t unknown) {
    Evidence evidence = error_evidence({spec, runner, sequence, unknown, claim, table.judgement});
    evidence.mixed_terms = mixed_terms;
    JudgedErrors found{table.judgement, unknown};
    static_cast<Assessment&>(found.judgement) = combine(error_rules(), evidence, table.judgement);
    return found;
  };
  JudgedErrors worst = assess(table.unknown);
  if (table.judgement.verdict == Verdict::fail) return worst;
  for (const std::size_t unknown : spec.plan->expect.unknowns) {
    if (unknown == table.unknown || worst.judgement.verdict == Verdict::fail) continue;
    JudgedErrors found = assess(unknown);
    if (found.judgement.verdict < worst.judgement.verdict) worst = std::move(found);
  }
  return worst;
}

}  // namespace fdverify
