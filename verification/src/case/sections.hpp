#pragma once

#include "case/entry.hpp"
#include "external/command.hpp"
#include "model/expectation.hpp"
#include "model/ladder.hpp"

// The readers that read_case calls. Each takes the case as far as it is read, and throws
// InputError.

namespace fdverify {

/// The solver for a [method] table that has `command`.
std::shared_ptr<const Solver> read_command(const Entry& method, const Case& spec,
                                           const CommandOptions& options);

Expectation read_expectation(const std::optional<Entry>& given, const Case& spec);

/// `marches` is false if no level will be run, so that any dt will do.
Ladder read_ladder(const std::optional<Entry>& refine, const Case& spec, bool marches);

}  // namespace fdverify
