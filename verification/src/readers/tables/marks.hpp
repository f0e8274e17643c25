#pragma once

#include "readers/tables/blocks.hpp"

namespace fdverify {

/// Decides from the rest of the table whether the mark in 1,024 or 1.024 separates thousands, and
/// corrects the numbers where it does. Throws InputError if nothing tells.
void settle_marks(RowBlock& block, char separator);

}  // namespace fdverify
