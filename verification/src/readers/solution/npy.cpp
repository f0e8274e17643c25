#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cfloat>
#include <charconv>
#include <cstdint>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/solution/formats.hpp"

// The format: "\x93NUMPY", two bytes of version, the header's length, a Python dictionary with the
// keys descr, fortran_order and shape, and then the elements.

namespace fdverify {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";
constexpr std::size_t most_npy_columns = 1000;

struct Element {
  std::string name{};
  char kind = 'f';
  std::size_t size = 8;
  bool big_endian = false;
};

[[noreturn]] void refuse_npy_header() { throw InputError("its .npy header is damaged"); }

std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bits = bits << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return bits;
}

double value_from(std::string_view bytes, const Element& element) {
  const std::uint64_t bits = unsigned_from(bytes, element.big_endian);
  if (element.kind == 'u') return static_cast<double>(bits);
  if (element.kind == 'i') {
    const std::size_t spare = 64 - 8 * element.size;
    return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
  }
  if (element.size == 8) return std::bit_cast<double>(bits);
  return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
}

/// The header from the key's value on.
std::string_view header_value(std::string_view header, std::string_view key) {
  const std::size_t at = header.rfind(fmt::format("'{}':", key));
  if (at == header.npos) refuse_npy_header();
  return without_margins(header.substr(at + key.size() + 3));
}

std::string_view take_quoted(std::string_view& text) {
  const std::size_t open = text.find('\'');
  const std::size_t close = open == text.npos ? open : text.find('\'', open + 1);
  if (close == text.npos) refuse_npy_header();
  const std::string_view quoted = text.substr(open + 1, close - open - 1);
  text.remove_prefix(close + 1);
  return quoted;
}

Element element_of(std::string_view type, std::string_view name) {
  const std::string_view code = type.substr(std::min<std::size_t>(1, type.size()));
  constexpr std::array known{"f8", "f4", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1"};
  if (std::ranges::find(known, code) == known.end() || !is_one_of(type[0], "<>|")) {
    throw InputError(fmt::format(
        "its array has the type '{}'. Save float64 or float32, with the real and imaginary parts "
        "of a complex solution as two unknowns.",
        type.substr(0, 20)));
  }
  return {std::string(name), code[0], static_cast<std::size_t>(code[1] - '0'), type[0] == '>'};
}

/// '<f8', or [('x', '<f8'), ('u', '<f4')] for a structured array.
std::vector<Element> elements_of(std::string_view descr) {
  if (!descr.starts_with('[')) return {element_of(take_quoted(descr), "")};
  std::vector<Element> fields;
  do {
    const std::string_view name = take_quoted(descr);
    fields.push_back(element_of(take_quoted(descr), name));
    if (!descr.starts_with(')')) throw InputError("a field of its array is itself an array");
  } while (!descr.starts_with(")]"));
  return fields;
}

/// Without the axes of size 1, which change nothing in the layout.
std::vector<std::size_t> shape_of(std::string_view text) {
  if (!text.starts_with('(') || !has_text(text, ")")) refuse_npy_header();
  std::vector<std::size_t> shape;
  for (text = text.substr(1, text.find(')') - 1); !text.empty();) {
    std::size_t size = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), size);
    if (error != std::errc{}) refuse_npy_header();
    if (size != 1) shape.push_back(size);
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    text.remove_prefix(std::min(text.find_first_not_of("L, "), text.size()));
  }
  return shape;
}

Column column_from(std::string_view data, std::size_t stride, std::size_t rows,
                   const Element& element) {
  Column column{.name = element.name, .values = std::vector<double>(rows)};
  for (std::size_t row = 0; row < rows; ++row) {
    column.values[row] = value_from(data.substr(row * stride, element.size), element);
  }
  if (element.kind == 'f' && element.size == 4) column.rounding.relative = FLT_EPSILON;
  return column;
}

}  // namespace

bool is_npy(std::string_view bytes) { return bytes.starts_with(npy_magic); }

std::vector<Column> read_npy_columns(std::string_view bytes, std::size_t likely_columns) {
  constexpr std::size_t version_end = npy_magic.size() + 2;
  if (!is_npy(bytes) || bytes.size() < version_end + 4) refuse_npy_header();
  const std::size_t length_size = bytes[npy_magic.size()] == 1 ? 2 : 4;
  const std::size_t length = unsigned_from(bytes.substr(version_end, length_size), false);
  bytes.remove_prefix(version_end + length_size);
  if (length > bytes.size()) refuse_npy_header();
  const std::string_view header = bytes.substr(0, length);
  const std::string_view data = bytes.substr(length);

  const std::vector<Element> elements = elements_of(header_value(header, "descr"));
  const std::vector<std::size_t> shape = shape_of(header_value(header, "shape"));
  std::size_t item_size = 0;
  for (const Element& element : elements) item_size += element.size;
  auto promised = static_cast<double>(item_size);  // a double cannot wrap round
  for (const std::size_t size : shape) promised *= static_cast<double>(size);
  if (promised != static_cast<double>(data.size())) {
    throw InputError(fmt::format("its .npy header promises {:.0f} bytes of data, but {} follow",
                                 promised, data.size()));
  }
  if (data.empty()) throw InputError("its array is empty");
  const std::size_t items = data.size() / item_size;

  std::vector<Column> columns;
  if (!elements.front().name.empty() || elements.size() > 1 || shape.size() < 2) {
    std::size_t offset = 0;
    for (const Element& element : elements) {
      columns.push_back(column_from(data.substr(offset), item_size, items, element));
      offset += element.size;
    }
    return columns;
  }

  const bool first_axis = shape.back() != likely_columns &&
                          (shape.front() == likely_columns || shape.front() < shape.back());
  const std::size_t width = first_axis ? shape.front() : shape.back();
  if (width > most_npy_columns) {
    throw InputError(
        fmt::format("its array has {} columns, but {} were expected: the coordinates, "
                    "then the values",
                    width, likely_columns));
  }
  const std::size_t rows = items / width;
  const bool contiguous = first_axis != header_value(header, "fortran_order").starts_with("True");
  for (std::size_t c = 0; c < width; ++c) {
    columns.push_back(column_from(data.substr(c * item_size * (contiguous ? rows : 1)),
                                  item_size * (contiguous ? 1 : width), rows, elements.front()));
  }
  return columns;
}

}  // namespace fdverify
