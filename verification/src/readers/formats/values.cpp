#include "readers/formats/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cfloat>
#include <charconv>
#include <cstdint>
#include <cstring>

#include "fdverify/error.hpp"
#include "readers/dataset/mesh.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/number.hpp"

namespace fdverify {
namespace {

template <class Stored>
void convert_stored(const char* bytes, std::size_t stride, bool big_endian,
                    std::vector<double>& values) {
  const bool swapped = big_endian != (std::endian::native == std::endian::big);
  std::array<char, sizeof(Stored)> bits{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::memcpy(bits.data(), bytes + i * stride, sizeof(Stored));
    if (swapped) std::ranges::reverse(bits);
    values[i] = static_cast<double>(std::bit_cast<Stored>(bits));
  }
}

auto converter_for(const NumberType& type) {
  if (type.kind == 'f') return type.size == 8 ? convert_stored<double> : convert_stored<float>;
  constexpr std::array with_sign{convert_stored<std::int8_t>, convert_stored<std::int16_t>,
                                 convert_stored<std::int32_t>, convert_stored<std::int64_t>};
  constexpr std::array without{convert_stored<std::uint8_t>, convert_stored<std::uint16_t>,
                               convert_stored<std::uint32_t>, convert_stored<std::uint64_t>};
  return (type.kind == 'i' ? with_sign : without)
      .at(static_cast<std::size_t>(std::countr_zero(type.size)));
}

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace

bool NumberType::is_readable() const {
  if (kind == 'f') return size == 4 || size == 8;
  return (kind == 'i' || kind == 'u') && size <= 8 && std::has_single_bit(size);
}

Rounding NumberType::rounding() const {
  return kind == 'f' && size == 4 ? Rounding{.relative = FLT_EPSILON} : Rounding{};
}

Column stored_values(std::string_view bytes, const NumberType& type, std::size_t stride) {
  if (!type.is_readable()) throw InputError("it has numbers of a type that cannot be read");
  if (stride == 0) stride = type.size;
  const std::size_t count = bytes.size() < type.size ? 0 : (bytes.size() - type.size) / stride + 1;
  Column column{.values = std::vector<double>(count), .rounding = type.rounding()};
  converter_for(type)(bytes.data(), stride, type.big_endian, column.values);
  return column;
}

std::string_view take_word(std::string_view& text) {
  const char* const end = text.data() + text.size();
  const char* first = text.data();
  while (first != end && is_blank(*first)) ++first;
  const char* last = first;
  while (last != end && !is_blank(*last)) ++last;
  text = {last, end};
  return {first, last};
}

double number_in(std::string_view word) {
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc{} && end == word.data() + word.size()) return value;
  const std::optional<PrintedNumber> number = parse_printed(word);
  if (number && number->mark != ',') return number->value;
  throw InputError(word.empty()
                       ? "a number is missing from it, or it is cut short"
                       : fmt::format("it has '{}' where a number belongs", word.substr(0, 30)));
}

std::size_t count_in(std::string_view word) { return whole_number(number_in(word)); }

Column take_printed_values(std::string_view& text, double count, const NumberType& type) {
  if (2 * count - 1 > static_cast<double>(text.size())) {
    throw InputError(fmt::format("it is cut short: {} numbers are promised, but {} bytes follow",
                                 count, text.size()));
  }
  Column column{.values = std::vector<double>(static_cast<std::size_t>(count)),
                .rounding = type.rounding()};
  for (double& value : column.values) value = number_in(take_word(text));
  return column;
}

Column printed_values(std::string_view text, const NumberType& type) {
  Column column{.rounding = type.rounding()};
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
    column.values.push_back(number_in(word));
  }
  return column;
}

std::vector<std::size_t> whole_numbers(const Column& column) {
  std::vector<std::size_t> numbers(column.values.size());
  std::ranges::transform(column.values, numbers.begin(), whole_number);
  return numbers;
}

Column printed_faces(double origin, double spacing, double first, std::size_t count) {
  Column faces = uniform_faces(origin, spacing, first, count);
  faces.rounding = coarser(lone_number(origin).rounding, lone_number(spacing).rounding);
  return faces;
}

}  // namespace fdverify
