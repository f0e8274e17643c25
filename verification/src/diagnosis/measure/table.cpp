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
  const auto any = [&](auto test) { return std::ranges::any_of(unknowns, test); };
  claim.rough = any([&](std::size_t k) { return is_bound_to_scatter(spec, sequence.runs, k); });
  if (!claim.rough) return judgement;
  return judge_order(samples, claim, [&] {
    return any([&](std::size_t k) {
             return roughness_of(spec, sequence.runs, k) == Roughness::jump;
           }) &&
           agrees_within_a_cell(spec, sequence, unknowns, claim);
  });
}

double relative_error(const Sequence& sequence, std::size_t unknown) {
  if (sequence.errors.empty()) return 0;
  const Run& run = *sequence.errors.back();
  return run.errors[unknown].max /
         std::max(run.round_off[unknown].size, run.round_off[unknown].bound);
}

}  // namespace

// A large unknown must not hide a small one. Unless it has an order of its own, each may do better
// than the claim.
JudgedErrors judge_errors(const Case& spec, const Sequence& sequence, const OrderClaim& claim,
                          std::span<const double> own_orders) {
  const auto& unknowns = spec.plan->expect.unknowns;
  JudgedErrors judged{.together = judge_unknowns(spec, sequence, unknowns, claim),
                      .together_binds = own_orders.empty()};
  for (const std::size_t k : unknowns) {
    JudgedUnknown& one = judged.each.emplace_back(
        JudgedUnknown{k, claim, judged.together, relative_error(sequence, k)});
    if (unknowns.size() == 1) break;
    if (own_orders.empty()) {
      one.claim.at_least = true;
    } else {
      one.claim.order = own_orders[k];
    }
    one.judgement = judge_unknowns(spec, sequence, std::span(&k, 1), one.claim);
    one.judgement.message =
        fmt::format("in {}, {}", spec.problem.unknowns[k], one.judgement.message);
  }
  return judged;
}

// An unknown that is exact tests nothing, and objects to nothing.
const JudgedUnknown& JudgedErrors::worst() const {
  return *std::ranges::min_element(each, {}, [&](const JudgedUnknown& one) {
    return std::tuple(together_binds && one.judgement.at_round_off(), one.judgement.verdict,
                      -one.relative_error);
  });
}

const Judgement& JudgedErrors::deciding() const {
  const Judgement& one = worst().judgement;
  if (!together_binds || each.size() == 1) return one;
  return one.verdict == Verdict::pass || one.at_round_off() || together.verdict < one.verdict
             ? together
             : one;
}

}  // namespace fdverify
