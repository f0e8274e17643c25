#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "readers/dataset/dataset.hpp"

namespace fdverify {

/// A part of an array, as method.fields writes it: U, U[0] or q[:, :, -1].
struct Selector {
  std::string name{};
  std::vector<std::optional<long>> indices{};  ///< nothing for a colon; negative from the end
};

/// Brackets that hold anything but indices, such as a unit, are part of the name.
Selector parse_selector(std::string_view text);

/// What the indices may mean, the likeliest first: a single one counts the components of a mesh's
/// array, and otherwise the first axis or the last. Throws InputError if they fit no axis.
std::vector<Array> selections(const Array& array, const Selector& selector);

}  // namespace fdverify
