#pragma once

#include "study/runner.hpp"
#include "study/sequence.hpp"

namespace fdverify {

/// What a diagnosis starts from: sound runs, and what the judge made of their errors.
struct Evidence {
  const Case& study;
  Runner& runner;
  const Sequence& sequence;
  std::size_t unknown;
  const OrderClaim& claim;
  const Judgement& judgement;

  /// The same, with more runs.
  [[nodiscard]] Evidence about(const Sequence& longer) const {
    return {study, runner, longer, unknown, claim, judgement};
  }
};

}  // namespace fdverify
