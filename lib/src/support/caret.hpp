#pragma once

#include <string>
#include <string_view>

namespace fdverify {

/// Two lines: the text after a label such as its line number, and carets under `length` bytes from
/// `offset`, followed by the hint. A long text is cut down to the part round the carets.
std::string caret_lines(std::string_view label, std::string_view text, std::size_t offset,
                        std::size_t length, std::string_view hint);

/// The number of UTF-8 characters.
std::size_t count_characters(std::string_view text);

/// The byte at which character `index` starts, or the size if there are fewer.
std::size_t character_offset(std::string_view text, std::size_t index);

}  // namespace fdverify
