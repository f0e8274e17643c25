#pragma once

#include "diagnosis/evidence.hpp"
#include "run/runner.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// Sound runs, and what the table makes of one unknown's errors in them.
struct Examination {
  const Case& spec;
  Runner& runner;
  Sequence sequence;
  std::size_t unknown;
  OrderClaim claim;
  Judgement table;

  /// The unknown's errors in these runs.
  [[nodiscard]] std::vector<Sample> samples(const Sequence& runs, const std::string& norm) const {
    return samples_of(spec, runs, std::span(&unknown, 1), norm);
  }
  /// The same, with more runs.
  [[nodiscard]] Examination about(const Sequence& longer) const {
    return {spec, runner, longer, unknown, claim, table};
  }
};

// Evidence refers to the case and the runner, and may run the solver again when it is read.
RunEvidence run_evidence(const Case& spec, Runner& runner, const Runs& runs, Refined refined);
Evidence error_evidence(const Examination& exam);

/// What the table of errors says, and of which unknown: the one that fared worst. It runs nothing.
struct JudgedErrors {
  Judgement judgement{};
  std::size_t unknown = 0;
};
JudgedErrors judge_errors(const Case& spec, const Sequence& sequence, const OrderClaim& claim);

/// Nothing unless there is a front on a line, and a place where it should be.
std::optional<FrontOffset> front_offset(const Case& spec, const Runs& runs, std::size_t unknown);

/// The width of the cell that holds x.
double cell_at(std::span<const double> nodes, double x);

}  // namespace fdverify
