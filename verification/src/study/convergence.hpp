#pragma once

#include "run/runner.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// A judged order, with the reasons for any doubt.
struct OrderFinding {
  Judgement judgement{};
  std::size_t unknown = 0;  ///< the one that fared worst
  std::string remark{};     ///< set if the evidence singles out no cause
};

/// What the table of errors says, for the judged unknowns together and for each. It runs nothing.
OrderFinding judge_errors(const Case& study, const Sequence& sequence, const OrderClaim& claim);

/// The same, and then what the error's profile says. Anything short of a clean pass is diagnosed.
OrderFinding examine(const Case& study, Runner& runner, const Sequence& sequence,
                     const OrderClaim& claim);

}  // namespace fdverify
