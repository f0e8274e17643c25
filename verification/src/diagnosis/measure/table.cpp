// The table of errors, for the judged unknowns together and for each.
#include <fmt/core.h>

#include <algorithm>

#include "diagnosis/measure/measurements.hpp"

namespace fdverify {
namespace {

Judgement judge_unknowns(const Case& spec, const Sequence& sequence,
                         std::span<const std::size_t> unknowns, OrderClaim claim) {
  const std::vector<Sample> samples = samples_of(spec, sequence, unknowns, spec.plan->expect.norm);
  Judgement judgement = judge_order(samples, claim);
  if (judgement.verdict == Verdict::pass || sequence.runs.size() < 3 || !claim.order)
    return judgement;
  claim.rough = std::any_of(unknowns.begin(), unknowns.end(), [&](std::size_t k) {
    return roughness_of(spec, sequence.runs, k) == Roughness::jump;
  });
  if (!claim.rough) return judgement;
  return judge_order(samples, claim,
                     [&] { return agrees_within_a_cell(spec, sequence, unknowns, claim); });
}

}  // namespace

JudgedErrors judge_errors(const Case& spec, const Sequence& sequence, const OrderClaim& claim) {
  const Expectation& expect = spec.plan->expect;
  JudgedErrors all{judge_unknowns(spec, sequence, expect.unknowns, claim), expect.unknowns[0]};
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
    Judgement alone = judge_unknowns(spec, sequence, std::span(&k, 1), each);
    if (alone.verdict >= all.judgement.verdict || alone.at_round_off()) continue;
    alone.message = fmt::format("in {}, {}", spec.problem.unknowns[k], alone.message);
    all = {std::move(alone), k};
  }
  return all;
}

}  // namespace fdverify
