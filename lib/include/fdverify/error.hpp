#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>

namespace fdverify {

/// Where in the user's input something is wrong. Every part is optional.
struct Place {
  std::string key{};   ///< the case-file key, such as "problem.equation[1]"
  std::string text{};  ///< the expression that offset and length count bytes in
  std::size_t offset = 0;
  std::size_t length = 0;
  std::string hint{};        ///< shown beside the caret, such as "did you mean 'a'?"
  bool unknown_key = false;  ///< the key itself is wrong, rather than its value
};

/// Bad input. Divergence is a result and never throws.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message, Place place = {});
  [[nodiscard]] const Place& place() const { return *place_; }

 private:
  std::shared_ptr<const Place> place_;  // shared, so that copying the exception cannot throw
};

/// The message, followed by the text with a caret under the place if there is one.
std::string describe(const InputError& error);

}  // namespace fdverify
