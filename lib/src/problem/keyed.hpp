#pragma once

#include <string>

#include "fdverify/error.hpp"

namespace fdverify {

/// Calls `read`, and gives this key to any InputError from it that has none.
template <class Read>
auto at_key(const std::string& key, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    if (!error.place().key.empty()) throw;
    Place place = error.place();
    place.key = key;
    throw InputError(error.what(), place);
  }
}

/// "problem.equation[1]". Item 0 of a value that is not a list is the value itself.
inline std::string item_key(const std::string& key, std::size_t index) {
  return key + "[" + std::to_string(index) + "]";
}

}  // namespace fdverify
