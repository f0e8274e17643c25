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

struct JudgedUnknown {
  std::size_t unknown = 0;
  OrderClaim claim{};
  Judgement judgement{};
  double relative_error = 0;  ///< on the finest level
};

struct JudgedErrors {
  Judgement together{};  ///< of the judged unknowns as one vector
  bool together_binds = true;
  std::vector<JudgedUnknown> each{};

  [[nodiscard]] const JudgedUnknown& worst() const;
  /// The judgement with the worst verdict that counts.
  [[nodiscard]] const Judgement& deciding() const;
};

/// What the table of errors says; it runs nothing. `own_orders` is empty, or has one for each
/// unknown.
JudgedErrors judge_errors(const Case& spec, const Sequence& sequence, const OrderClaim& claim,
                          std::span<const double> own_orders = {});

/// The level after a sequence's last. Nothing if dt is held, since a finer grid may then be
/// unstable through no fault of the solver's.
std::optional<Resolution> next_resolution(const Case& spec, const Sequence& sequence);

/// Nothing unless there is a front on a line, and a place where it should be.
std::optional<FrontOffset> front_offset(const Case& spec, const Runs& runs, std::size_t unknown);

/// The width of the cell that holds x.
double cell_at(std::span<const double> nodes, double x);

}  // namespace fdverify
