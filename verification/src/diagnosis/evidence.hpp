#pragma once

#include "run/runner.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// What a diagnosis starts from: sound runs, and what the judge made of their errors.
struct Evidence {
  const Case& study;
  Runner& runner;
  const Sequence& sequence;
  std::size_t unknown;
  const OrderClaim& claim;
  const Judgement& judgement;

  /// The unknown's errors in these runs.
  [[nodiscard]] std::vector<Sample> samples(const Sequence& runs, const std::string& norm) const {
    return samples_of(study, runs, std::span(&unknown, 1), norm);
  }
  /// The same, with more runs.
  [[nodiscard]] Evidence about(const Sequence& longer) const {
    return {study, runner, longer, unknown, claim, judgement};
  }
};

}  // namespace fdverify
