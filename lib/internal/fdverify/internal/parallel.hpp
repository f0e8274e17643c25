#pragma once

#include <cstddef>
#include <functional>

// Threads.

namespace fdverify {

/// Runs the work with this many threads for the parallel loops inside it; 0 means one a core.
void with_jobs(std::size_t jobs, const std::function<void()>& work);

/// How many threads a parallel loop started here may use.
std::size_t available_jobs();

/// Calls body(0) ... body(count - 1), starting them in that order, so put the longest first. Loops
/// may nest. If any throw, the exception of the lowest index is rethrown once all have ended.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace fdverify
