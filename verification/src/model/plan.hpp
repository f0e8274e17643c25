#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/limits.hpp"

namespace fdverify {

/// The resolution that the case's rule for dt and its map give for n intervals.
Resolution resolution_for(const Case& spec, std::size_t n);

/// The levels that the study starts with, coarsest first.
std::vector<Resolution> planned_levels(const Case& spec);

/// If a built-in scheme would need too much memory on this level, a sentence with the estimate.
std::optional<std::string> memory_excess(const Case& spec, const Resolution& level,
                                         const Limits& limits);

/// Throws InputError, naming the option that raises the limit, if the levels are too much work.
void check_limits(const Case& spec, const std::vector<Resolution>& levels, const Limits& limits);

}  // namespace fdverify
