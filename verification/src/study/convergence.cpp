#include "study/convergence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/diagnose.hpp"
#include "diagnosis/hidden.hpp"
#include "diagnosis/jumps.hpp"
#include "diagnosis/scatter.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

Judgement judge_unknowns(const Case& study, const Sequence& sequence,
                         std::span<const std::size_t> unknowns, OrderClaim claim) {
  const std::vector<Sample> samples =
      samples_of(study, sequence, unknowns, study.plan->expect.norm);
  Judgement judgement = judge_order(samples, claim);
  if (judgement.verdict == Verdict::pass || sequence.runs.size() < 3 || !claim.order)
    return judgement;
  claim.rough = std::any_of(unknowns.begin(), unknowns.end(), [&](std::size_t k) {
    return roughness_of(study, sequence.runs, k) == Roughness::jump;
  });
  if (!claim.rough) return judgement;
  judgement = judge_order(samples, claim);
  if (judgement.verdict != Verdict::pass && !std::isnan(judgement.fitted_order) &&
      agrees_within_a_cell(study, sequence, unknowns, claim)) {
    judgement.verdict = Verdict::pass;
    judgement.message +=
        "; all levels agree with it, given where the jump lies in its cell on each";
    judgement.causes.clear();
    judgement.finer_would_help = false;
  }
  return judgement;
}

bool ran_into_round_off(const Judgement& judgement) {
  return judgement.verdict == Verdict::inconclusive && !judgement.causes.empty() &&
         (judgement.causes[0].cause == "exact" || judgement.causes[0].cause == "round-off");
}

// The two finest usable pairs meet the claim, so only their drift can be held against it.
bool only_drifts(const Judgement& judgement, const OrderClaim& claim) {
  std::size_t agreeing = 0;
  for (const JudgedLevel& level : judgement.levels) {
    if (level.used)
      agreeing = std::abs(level.order - *claim.order) <= claim.tolerance ? agreeing + 1 : 0;
  }
  return judgement.verdict == Verdict::inconclusive && agreeing >= 2;
}

// The error of a spacing that is held makes the orders drift, and is in no difference.
bool differences_agree(const Case& study, const Sequence& sequence, OrderClaim claim) {
  claim.differences = true;
  const Sequence differences = by_differences(study, sequence.runs, sequence.refined);
  return judge_errors(study, differences, claim).judgement.verdict == Verdict::pass;
}

void withdraw_doubt(Judgement& judgement) {
  judgement.verdict = Verdict::pass;
  std::erase_if(judgement.causes,
                [](const Cause& cause) { return cause.cause == "pre-asymptotic"; });
}

}  // namespace

OrderFinding judge_errors(const Case& study, const Sequence& sequence, const OrderClaim& claim) {
  const Expectation& expect = study.plan->expect;
  OrderFinding all{judge_unknowns(study, sequence, expect.unknowns, claim), expect.unknowns[0]};
  if (expect.unknowns.size() == 1 || sequence.errors.empty()) return all;

  const auto& errors = sequence.errors.back()->errors;
  all.unknown =
      *std::max_element(expect.unknowns.begin(), expect.unknowns.end(), [&](auto a, auto b) {
        return in_norm(errors[a], expect.norm) < in_norm(errors[b], expect.norm);
      });
  // A large unknown must not hide a small one. Each may do better than the claim, or be exact.
  OrderClaim each = claim;
  each.at_least = true;
  for (const std::size_t k : expect.unknowns) {
    Judgement alone = judge_unknowns(study, sequence, std::span(&k, 1), each);
    if (alone.verdict >= all.judgement.verdict || ran_into_round_off(alone)) continue;
    alone.message = fmt::format("in {}, {}", study.problem.unknowns[k], alone.message);
    all = {std::move(alone), k};
  }
  return all;
}

OrderFinding examine(const Case& study, Runner& runner, const Sequence& sequence,
                     const OrderClaim& claim) {
  OrderFinding found = judge_errors(study, sequence, claim);
  Judgement& judgement = found.judgement;
  std::optional<HiddenFault> hidden;
  if (claim.order && holds_a_spacing(study, sequence)) {
    if (only_drifts(judgement, claim) && differences_agree(study, sequence, claim))
      withdraw_doubt(judgement);
  } else if (claim.order && judgement.verdict != Verdict::fail) {
    for (const std::size_t k : study.plan->expect.unknowns) {
      hidden = find_hidden_fault({study, runner, sequence, k, claim, judgement});
      if (!hidden) continue;
      found.unknown = k;
      judgement.verdict = hidden->verdict;
      judgement.message = std::isnan(judgement.fitted_order)
                              ? hidden->message
                              : judgement.message + ", but " + hidden->message;
      judgement.causes.clear();
      if (hidden->cause) judgement.causes = {*hidden->cause};
      break;
    }
  }
  if (judgement.verdict == Verdict::pass || (hidden && hidden->cause)) return found;

  Diagnosis diagnosis = diagnose(
      {study, runner, hidden ? hidden->sequence : sequence, found.unknown, claim, judgement});
  judgement.verdict = diagnosis.verdict;
  judgement.causes = std::move(diagnosis.causes);
  found.remark = std::move(diagnosis.remark);
  return found;
}

}  // namespace fdverify
