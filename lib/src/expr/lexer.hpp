#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fdverify {

struct Token {
  enum class Kind : std::uint8_t { number, name, sign, end };
  Kind kind = Kind::end;
  std::string text{};  ///< in its plain spelling: "-" for a pasted minus, "^" for "**"
  double value = 0;
  std::size_t offset = 0;  ///< bytes in the original
  std::size_t length = 0;
};

/// The last token is always an `end`. Throws InputError on a stray character or too long a text.
std::vector<Token> tokenize(std::string_view text);

}  // namespace fdverify
