#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "readers/formats/formats.hpp"

namespace fdverify {

/// The names that a line gives to `width` columns, or nothing if it is not their header. They may
/// be numbered, as in "# 1:x 2:y". If one is missing, the first column is an index and its name is
/// empty.
std::vector<std::string> header_names(std::string_view line, char separator, std::size_t width,
                                      const TextClues& clues);

}  // namespace fdverify
