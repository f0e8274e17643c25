#pragma once

#include <memory>
#include <optional>

#include "model/case.hpp"
#include "case/entry.hpp"
#include "model/limits.hpp"

namespace fdverify {

/// Reads [refine] and [expect], either of which may be absent. All else in the case is filled in.
std::shared_ptr<const StudyPlan> read_plan(const std::optional<Entry>& refine,
                                           const std::optional<Entry>& expect, const Case& study);

/// The resolution that the case's rule for dt and its map give for n intervals.
Resolution resolution_for(const Case& study, std::size_t n);

/// The levels that the study starts with, coarsest first.
std::vector<Resolution> planned_levels(const Case& study);

/// Throws InputError, naming the option that raises the limit, if the levels are too much work.
void check_limits(const Problem& problem, const std::vector<Resolution>& levels,
                  const Limits& limits);

}  // namespace fdverify
