#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "readers/bytes.hpp"
#include "readers/characters.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/values.hpp"
#include "readers/zip.hpp"

// The format: "\x93NUMPY", two bytes of version, the header's length, a Python dictionary with the
// keys descr, fortran_order and shape, and then the elements. A .npz is a zip archive of these.

namespace fdverify {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

/// An array's elements, or one field of a structured array's.
struct NpyField {
  std::string name{};
  std::string code{};  ///< such as <f8
  NumberType type{};
  double bytes = 0;
};

[[noreturn]] void refuse_npy_header() { throw InputError("its .npy header is damaged"); }

/// The header from the key's value on.
std::string_view header_value(std::string_view header, std::string_view key) {
  const std::size_t at = header.rfind(fmt::format("'{}':", key));
  if (at == header.npos) refuse_npy_header();
  return without_margins(header.substr(at + key.size() + 3));
}

std::string_view take_quoted(std::string_view& text) {
  const std::size_t open = text.find_first_of("'\"");
  const std::size_t close = open == text.npos ? open : text.find(text[open], open + 1);
  if (close == text.npos) refuse_npy_header();
  const std::string_view quoted = text.substr(open + 1, close - open - 1);
  text.remove_prefix(close + 1);
  return quoted;
}

Shape take_npy_shape(std::string_view& text) {
  if (!text.starts_with('(')) refuse_npy_header();
  Shape shape;
  for (text.remove_prefix(1); !text.starts_with(')');) {
    constexpr std::size_t most_axes = 64;  // as in NumPy
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), shape.emplace_back());
    if (error != std::errc{} || shape.size() > most_axes) refuse_npy_header();
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    text.remove_prefix(std::min(text.find_first_not_of("L, "), text.size()));
  }
  text.remove_prefix(1);
  return shape;
}

NpyField npy_field(std::string_view code, std::string_view name) {
  if (code.size() < 2 || !is_one_of(code[0], "<>|")) refuse_npy_header();
  NpyField field{std::string(name),
                 std::string(code.substr(0, 20)),
                 {.kind = code[1] == 'b' ? 'u' : code[1], .size = 0, .big_endian = code[0] == '>'}};
  std::from_chars(code.data() + 2, code.data() + code.size(), field.type.size);
  field.bytes = static_cast<double>(field.type.size) * (field.type.kind == 'U' ? 4 : 1);
  return field;
}

/// '<f8', or [('x', '<f8'), ('', '|V4'), ('u', '<f4', (2,))] for a structured array.
std::vector<NpyField> npy_fields(std::string_view descr, const std::string& name) {
  if (!descr.starts_with('[')) return {npy_field(take_quoted(descr), name)};
  std::vector<NpyField> fields;
  do {
    const std::string_view field_name = take_quoted(descr);
    if (descr.starts_with(", [")) throw InputError("a field of its array has fields of its own");
    NpyField& field = fields.emplace_back(npy_field(take_quoted(descr), field_name));
    if (descr.starts_with(", ")) {
      descr.remove_prefix(2);
      const Shape inner = take_npy_shape(descr);
      field.bytes *= count_of(inner);
      field.code = fmt::format("{} of {}", shape_text(inner), field.code);
      field.type.kind = 'V';
    }
    if (!descr.starts_with(')')) refuse_npy_header();
  } while (!descr.starts_with(")]"));
  return fields;
}

/// Returns whether the array is structured. Otherwise it gets the name.
bool add_npy(std::string_view bytes, const std::string& name, Source& source, Dataset& dataset) {
  constexpr std::size_t version_end = npy_magic.size() + 2;
  if (!bytes.starts_with(npy_magic) || bytes.size() < version_end + 4) refuse_npy_header();
  const std::size_t length_size = bytes[npy_magic.size()] == 1 ? 2 : 4;
  const std::size_t length = unsigned_from(bytes.substr(version_end, length_size));
  bytes.remove_prefix(version_end + length_size);
  if (length > bytes.size()) refuse_npy_header();
  const std::string_view header = take_bytes(bytes, length);

  const std::string_view descr = header_value(header, "descr");
  const std::vector<NpyField> fields = npy_fields(descr, name);
  std::string_view shape_value = header_value(header, "shape");
  const Shape shape = take_npy_shape(shape_value);
  const bool pickled = std::ranges::any_of(fields, [](auto& f) { return f.type.kind == 'O'; });
  double item_size = 0;
  for (const NpyField& field : fields) item_size += field.bytes;
  const double promised = item_size * count_of(shape);
  if (!pickled && promised != static_cast<double>(bytes.size())) {
    throw InputError(fmt::format("its .npy header promises {:.0f} bytes of data, but {} follow",
                                 promised, bytes.size()));
  }

  double offset = 0;
  for (const NpyField& field : fields) {
    Array array{.shape = shape};
    if (pickled || !field.type.is_readable()) {
      array.unreadable =
          pickled ? "of Python objects" : fmt::format("of the type '{}'", field.code);
    } else if (bytes.empty()) {
      array.unreadable = "empty";
    } else {
      source.spend_on_values(count_of(shape));
      array.data = stored_values(bytes.substr(static_cast<std::size_t>(offset)), field.type,
                                 static_cast<std::size_t>(item_size));
      if (header_value(header, "fortran_order").starts_with("True")) from_column_major(array);
    }
    offset += field.bytes;
    array.data.name = field.name;
    const bool padding = field.name.empty() && field.type.kind == 'V' && fields.size() > 1;
    if (!padding) dataset.arrays.push_back(std::move(array));
  }
  return descr.starts_with('[');
}

}  // namespace

void read_npy(std::string_view bytes, Source& source, Dataset& dataset) {
  add_npy(bytes, "", source, dataset);
  dataset.is_table = true;
}

void read_npz(std::string_view bytes, Source& source, Dataset& dataset) {
  const std::vector<ZipMember> members = zip_members(bytes);
  for (const ZipMember& member : members) {
    if (!member.name.ends_with(".npy")) continue;
    Source(source).spend(static_cast<double>(member.size));  // only while it is read
    const std::string name = member.name.substr(0, member.name.size() - 4);
    const bool structured = add_npy(unzipped(member, source.left()), name, source, dataset);
    dataset.is_table = structured && members.size() == 1;
  }
  if (dataset.arrays.empty()) throw InputError("it is a zip archive with no .npy arrays in it");

  // numpy.savez numbers the arrays that it is given without names.
  if (std::ranges::all_of(dataset.arrays,
                          [](auto& a) { return a.data.name.starts_with("arr_"); })) {
    for (Array& array : dataset.arrays) array.data.name.clear();
    dataset.is_table = true;
  }
}

}  // namespace fdverify
