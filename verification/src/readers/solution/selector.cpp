#include "readers/solution/selector.hpp"

#include <fmt/core.h>

#include <charconv>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"

namespace fdverify {
namespace {

std::optional<std::size_t> place_on_axis(long index, std::size_t length) {
  const long place = index < 0 ? index + static_cast<long>(length) : index;
  if (place < 0 || static_cast<std::size_t>(place) >= length) return std::nullopt;
  return static_cast<std::size_t>(place);
}

}  // namespace

Selector parse_selector(std::string_view text) {
  const std::size_t open = text.rfind('[');
  if (open == text.npos || !text.ends_with(']')) return {std::string(text)};
  Selector selector{std::string(without_margins(text.substr(0, open)))};
  for (std::string_view list = text.substr(open + 1); !list.empty();) {
    const std::size_t length = list.find_first_of(",]");
    const std::string_view item = without_margins(list.substr(0, length));
    list.remove_prefix(length + 1);
    long index = 0;
    const auto [end, error] = std::from_chars(item.data(), item.data() + item.size(), index);
    const bool is_index = error == std::errc{} && end == item.data() + item.size();
    if (!is_index && item != ":") return {std::string(text)};
    selector.indices.push_back(is_index ? std::optional(index) : std::nullopt);
  }
  return selector;
}

std::vector<Array> selections(const Array& array, const Selector& selector) {
  const std::vector<std::optional<long>>& indices = selector.indices;
  const std::size_t rank = array.shape.size();
  const auto misfit = [&] {
    return InputError(fmt::format(
        "method.fields has an index that '{}' lacks: it is {}, counted from 0", array.data.name,
        array.centring == Centring::no_mesh ? shape_text(array.shape)
                                            : fmt::format("of {} components", array.shape[1])));
  };
  std::vector<Array> parts;
  if (indices.size() == 1 && indices[0] && rank > 1) {
    for (const std::size_t axis : {std::size_t{0}, rank - 1}) {
      const std::optional<std::size_t> place = place_on_axis(*indices[0], array.shape[axis]);
      if (place && (axis > 0 || array.centring == Centring::no_mesh)) {
        parts.push_back(slice(array, axis, *place));
      }
    }
    if (parts.empty()) throw misfit();
    return parts;
  }

  if (indices.size() > rank) throw misfit();
  if (array.centring != Centring::no_mesh && !indices.empty() && indices[0]) throw misfit();
  Array& part = parts.emplace_back(array);
  for (std::size_t axis = indices.size(); axis-- > 0;) {
    if (!indices[axis]) continue;
    const std::optional<std::size_t> place = place_on_axis(*indices[axis], array.shape[axis]);
    if (!place) throw misfit();
    part = slice(part, axis, *place);
  }
  return parts;
}

}  // namespace fdverify
