#include "fdverify/error.hpp"

#include <fmt/core.h>

#include "fdverify/internal/text.hpp"

namespace fdverify {

InputError::InputError(const std::string& message, Place place)
    : std::runtime_error(message), place_(std::make_shared<const Place>(std::move(place))) {}

std::string describe(const InputError& error) {
  const Place& place = error.place();
  if (!place.text.empty()) {
    return fmt::format("{}\n{}", error.what(),
                       caret_lines("", place.text, place.offset, place.length, place.hint));
  }
  return place.hint.empty() ? error.what() : fmt::format("{}; {}", error.what(), place.hint);
}

}  // namespace fdverify
