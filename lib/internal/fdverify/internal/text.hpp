#pragma once

#include <string>
#include <string_view>
#include <vector>

// Names, lists of words and carets under a text, for messages.

namespace fdverify {

/// "did you mean 'a'?" for the nearest known name, or empty if none is near.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& known);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// ASCII only, whatever the locale.
std::string lower_case(std::string_view text);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// In lower case, with "-" for a space, "_" or a dash: names that differ in no more are the same.
std::string plain_name(std::string_view name);

bool contains(const std::vector<std::string>& words, std::string_view word);

/// Two lines: the text after a label such as its line number, and carets under `length` bytes from
/// `offset`, followed by the hint. A long text is cut down to the part round the carets.
std::string caret_lines(std::string_view label, std::string_view text, std::size_t offset,
                        std::size_t length, std::string_view hint);

/// The number of UTF-8 characters.
std::size_t count_characters(std::string_view text);

/// The byte at which character `index` starts, or the size if there are fewer.
std::size_t character_offset(std::string_view text, std::size_t index);

}  // namespace fdverify
