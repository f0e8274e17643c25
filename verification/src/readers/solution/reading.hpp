#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "readers/formats/missing_output.hpp"

namespace fdverify {

enum class GridPlaces : std::uint8_t { not_given, centres, nodes };

/// What a case says about how its solver's output is read.
struct Reading {
  std::vector<std::string> columns{};  ///< method.columns
  /// method.fields: for an unknown, a coordinate or t, its name in the file.
  std::map<std::string, std::string> fields{};
  GridPlaces grid = GridPlaces::not_given;
  std::vector<std::size_t> may_be_absent{};  ///< the unknowns that are not judged
};

}  // namespace fdverify
