#pragma once

#include "fdverify/verify.hpp"
#include "model/meaning.hpp"
#include "readers/solution/output.hpp"

namespace fdverify {

/// What a callable returned, as a file's reader would give it. Throws InputError if its sizes
/// disagree.
SolverOutput as_output(Solution solution, const Problem& problem, const Resolution& resolution,
                       ValueKind kind);

}  // namespace fdverify
