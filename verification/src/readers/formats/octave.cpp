#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "readers/characters.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/values.hpp"

// What Octave's `save` writes by default. Each variable has lines such as "# type: matrix", and
// then its numbers: by rows after "# rows:", or after "# ndims:" the shape and then by columns.

namespace fdverify {
namespace {

Array octave_variable(std::string_view text, Source& source) {
  std::map<std::string, std::string, std::less<>> header;
  while (text.starts_with('#')) {
    std::string_view line = take_line(text).substr(1);
    const std::string key(take_word(line));
    header[key] = without_margins(line.substr(0, line.find('\r')));
  }
  const std::string type = with_replaced(header["type:"], {{"global ", ""}});
  const NumberType stored{.size = type.starts_with("float") ? 4U : 8U};

  Array array;
  if (type.ends_with("range")) {
    const std::vector<double> range = take_printed_values(text, 3).values;  // base, limit, step
    constexpr double just_short = 1e-9;  // of a step, as rounding leaves the limit
    const std::size_t count =
        whole_number(std::max(std::floor((range[1] - range[0]) / range[2] + just_short) + 1, 0.0));
    source.spend_on_values(static_cast<double>(count));
    array = {.data = uniform_faces(range[0], range[2], 0, count), .shape = {count}};
  } else if (contains({"scalar", "matrix", "float scalar", "float matrix"}, type)) {
    const bool by_columns = header.contains("ndims:");
    if (by_columns) {
      array.shape =
          whole_numbers(take_printed_values(text, static_cast<double>(count_in(header["ndims:"]))));
    } else if (header.contains("rows:")) {
      array.shape = {count_in(header["rows:"]), count_in(header["columns:"])};
    }
    array.data = take_printed_values(text, count_of(array.shape), stored);
    if (by_columns) from_column_major(array);
  } else {
    array.unreadable = fmt::format("of the type '{}'", type);
  }
  array.data.name = header["name:"];
  return array;
}

}  // namespace

void read_octave_text(std::string_view bytes, Source& source, Dataset& dataset) {
  constexpr std::string_view start = "# name: ";
  for (std::size_t at = bytes.find(start); at != bytes.npos;) {
    const std::size_t next = bytes.find(start, at + 1);
    dataset.arrays.push_back(octave_variable(bytes.substr(at, next - at), source));
    at = next;
  }
}

}  // namespace fdverify
