#pragma once

#include "fdverify/problem.hpp"
#include "readers/dataset/dataset.hpp"
#include "readers/formats/formats.hpp"
#include "readers/solution/reading.hpp"

// Output whose columns are told apart by their order.

namespace fdverify {

TextClues text_clues(const Problem& problem, const Reading& reading);

/// Splits a lone array into columns, and names columns by method.columns or, if they have no names,
/// as the coordinates and then the unknowns. Throws InputError if their number does not fit.
void name_columns(Dataset& dataset, const Problem& problem, const Reading& reading);

}  // namespace fdverify
