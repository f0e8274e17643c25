#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "readers/dataset/column.hpp"

// Runs of numbers, stored or printed. Nothing is allocated that the bytes do not account for.

namespace fdverify {

struct NumberType {
  char kind = 'f';  ///< f, i or u
  std::size_t size = 8;
  bool big_endian = false;

  [[nodiscard]] bool is_readable() const;
  [[nodiscard]] Rounding rounding() const;
};

/// One number every `stride` bytes, as many as there are; with no stride they are packed.
Column stored_values(std::string_view bytes, const NumberType& type, std::size_t stride = 0);

/// Takes the next word off the text, passing over spaces and line ends. Empty at the end.
std::string_view take_word(std::string_view& text);

/// Throws InputError unless the word is a number; for the second, a whole one from 0 up.
double number_in(std::string_view word);
std::size_t count_in(std::string_view word);

/// Takes so many numbers off the text. Throws InputError if there are fewer.
Column take_printed_values(std::string_view& text, double count, const NumberType& type = {});
/// All the numbers of a text.
Column printed_values(std::string_view text, const NumberType& type = {});

std::vector<std::size_t> whole_numbers(const Column& column);

/// origin + j*spacing, with the rounding that the digits of those two show.
Column printed_faces(double origin, double spacing, double first, std::size_t count);

}  // namespace fdverify
