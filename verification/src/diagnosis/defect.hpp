#pragma once

#include <optional>
#include <string>

#include "diagnosis/evidence.hpp"

namespace fdverify {

/// The part of the error that falls more slowly than claimed, as a field on one level.
struct Defect {
  Points points{};
  Field field{};
  double order = not_measured;
  std::size_t level = 0;
  double share = 1;     ///< its size over that of the whole error there
  bool steady = false;  ///< whether it has the same shape on the level before
};

/// The error of one run in a sequence, at these points.
Field error_at(const Run& run, std::size_t unknown, const Points& points);

/// The defect on the finest level that round-off has not reached. If no part of low order stands
/// out from the rest, it is the whole error. The sequence has two errors or more.
Defect find_defect(const Evidence& evidence);

struct HiddenError {
  Verdict verdict = Verdict::pass;  ///< inconclusive if one is suspected and cannot be confirmed
  std::string message{};
};

/// Whether errors that meet the claim, or nearly, hold a part of lower order that will take over.
/// Only a suspicion leads to an extra run.
HiddenError find_hidden_error(const Evidence& evidence);

}  // namespace fdverify
