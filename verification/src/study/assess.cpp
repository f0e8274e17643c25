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

JudgedErrors assess_order(const Case& spec, Runner& runner, const Sequence& sequence,
                          const OrderClaim& claim, std::span<const double> own_orders,
                          const Lazy<std::optional<MixedTerms>>& mixed_terms) {
  JudgedErrors judged = judge_errors(spec, sequence, claim, own_orders);
  const auto assess = [&](std::size_t unknown, const OrderClaim& claimed, Judgement& judgement) {
    Evidence evidence = error_evidence({spec, runner, sequence, unknown, claimed, judgement});
    evidence.mixed_terms = mixed_terms;
    evidence.system_passes =
        judged.each.size() > 1 && judged.together_binds && judged.together.verdict == Verdict::pass;
    static_cast<Assessment&>(judgement) = combine(error_rules(), evidence, judgement);
    judgement.finer_would_help = judgement.verdict == Verdict::inconclusive &&
                                 (evidence.table.verdict == Verdict::inconclusive
                                      ? judgement.finer_would_help
                                      : judgement.leads_with(CauseKind::pre_asymptotic));
  };
  for (JudgedUnknown& one : judged.each) assess(one.unknown, one.claim, one.judgement);
  if (&judged.deciding() == &judged.together && judged.together.verdict != Verdict::pass) {
    assess(judged.worst().unknown, claim, judged.together);
  }
  return judged;
}

}  // namespace fdverify
