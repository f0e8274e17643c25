#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "diagnosis/evidence.hpp"

namespace fdverify {

/// Why runs are not worth judging. These fail a case whatever it expects.
std::span<const Rule<RunEvidence>> run_rules();

/// What the errors' fields add to the table's verdict.
std::span<const Rule<Evidence>> error_rules();

/// For each run, what the rules found wrong with it, if anything; and the run that shows it best.
struct BrokenLevels {
  std::vector<std::string> notes{};
  std::size_t clearest = 0;
};
BrokenLevels broken_levels(const RunEvidence& evidence, CauseKind found);

/// `shock-speed`, if the front's offset does not shrink with h. A jump in the initial data is known
/// only to half a cell; `cautious` allows for that, as is due to a run that passes otherwise.
std::optional<Explanation> wrong_front_speed(const std::optional<FrontOffset>& front,
                                             bool cautious);

/// How far from its place a captured front may lie on one level.
double front_leeway(double width, double cell);

}  // namespace fdverify
