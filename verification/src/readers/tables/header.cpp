#include "readers/tables/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/text.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"

namespace fdverify {
namespace {

using NameList = std::vector<std::string>;

NameList names_split(std::string_view line, char separator) {
  std::vector<std::string_view> fields;
  split_fields(line, separator, fields);
  NameList names;
  for (const std::string_view field : fields) names.push_back(readable_name(field));
  return names;
}

/// "N L2 error order" as N, "L2 error" and order.
NameList with_phrases_joined(const NameList& words) {
  NameList names;
  for (const std::string& word : words) {
    const std::string lower = lower_case(word);
    const Role before = names.empty() ? Role::rate : role_of_name(names.back());
    const bool ends_phrase = contains({"error", "err", "err.", "norm"}, lower) &&
                             (before == Role::error || before == Role::unknown);
    const bool follows_noun = !names.empty() && (lower == "size" || lower == "spacing");
    const bool follows_lead = !names.empty() && contains({"#", "delta", "rel.", "no.", "conv."},
                                                         lower_case(names.back()));
    const bool names_norm =
        !names.empty() && lower_case(names.back()) == "error" && !norm_of_name(word).empty();
    if (ends_phrase || follows_noun || follows_lead || names_norm) {
      names.back() += ' ' + word;
    } else {
      names.push_back(word);
    }
  }
  return names;
}

/// The ways in which a line may list names. Between spaces, a name may itself have spaces.
std::vector<NameList> readings_of(std::string_view line, char separator, std::size_t width) {
  line = comment_text(line);
  std::vector<NameList> readings{names_split(line, separator)};
  if (separator != ' ') {
    // The last columns may have a name but no values.
    NameList& names = readings[0];
    while (names.size() > width &&
           (names.back().empty() || role_of_name(names.back()) != Role::unknown)) {
      names.pop_back();
    }
    if (names.size() > 1) return readings;
  }
  NameList wide = names_split(with_replaced(without_margins(line), {{"  ", "\t"}}), '\t');
  std::erase(wide, "");
  const NameList words = names_split(line, ' ');
  readings = {wide, words, with_phrases_joined(words)};
  for (const char other : {',', '|', ';'}) {
    if (is_one_of(other, line)) readings.insert(readings.begin(), names_split(line, other));
  }
  return readings;
}

/// The names spread over the columns that they are meant for; empty if they do not fit.
NameList spread_names(const NameList& names, const std::vector<Role>& shown) {
  for (const auto& [skip_rates, skip_index] :
       {std::pair{false, false}, {true, false}, {false, true}, {true, true}}) {
    NameList spread(shown.size());
    std::size_t next = 0;
    for (std::size_t c = 0; c < shown.size(); ++c) {
      if ((skip_rates && shown[c] == Role::rate) || (skip_index && shown[c] == Role::index))
        continue;
      if (next < names.size()) spread[c] = names[next];
      ++next;
    }
    if (next == names.size()) return spread;
  }
  return {};
}

bool any_role(const NameList& names, bool (*wanted)(Role)) {
  return std::ranges::any_of(names, [&](const std::string& n) { return wanted(role_of_name(n)); });
}

/// Prose can have as many words as there are columns, so a header has to look like one.
bool reads_as_header(const NameList& names, bool commented, bool nearest) {
  const std::ptrdiff_t longest_name = commented ? 4 : 8;  // in words
  if (std::ranges::any_of(names, [&](const std::string& name) {
        return name == "=" || std::ranges::count(name, ' ') >= longest_name;
      })) {
    return false;
  }
  if (any_role(names, is_resolution)) return true;
  return nearest && (!commented || any_role(names, [](Role role) { return role == Role::rate; }));
}

/// Two rows of header: the upper one tells apart the names that the lower one repeats.
void qualify(TableHeader& header, const std::string& upper_line, char separator) {
  NameList& names = header.names;
  const NameList upper = names_split(comment_text(upper_line), separator);
  const bool repeats = std::ranges::any_of(names, [&](const std::string& name) {
    return name.empty() || std::ranges::count(names, name) > 1;
  });
  if (!repeats) return;
  std::vector<std::size_t> errors;
  for (std::size_t c = 0; c < names.size(); ++c) {
    if (upper.size() == names.size() || role_of_name(names[c]) == Role::error) errors.push_back(c);
  }
  if (errors.size() != upper.size() || upper.size() < 2) return;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    names[errors[i]] = without_margins(upper[i] + ' ' + names[errors[i]]);
  }
  header.lines.push_back(upper_line);
}

}  // namespace

TableHeader find_header(const std::vector<std::string>& above, char separator,
                        const std::vector<Role>& shown, bool labelled) {
  constexpr std::size_t furthest = 4;  // units or remarks may stand between header and rows
  TableHeader best{.names = NameList(shown.size())};
  for (std::size_t up = 1; up <= std::min(furthest, above.size()); ++up) {
    const std::string& line = above[above.size() - up];
    for (NameList& reading : readings_of(line, separator, shown.size())) {
      TableHeader header{.lines = {line}};
      if (labelled && reading.size() > 1 &&
          (reading.size() > shown.size() || role_of_name(reading[0]) == Role::unknown)) {
        header.label = reading[0];
        reading.erase(reading.begin());
      }
      header.names = spread_names(reading, shown);
      if (header.names.empty() || !reads_as_header(header.names, is_comment(line), up == 1))
        continue;
      if (up < above.size()) qualify(header, above[above.size() - up - 1], separator);
      if (any_role(header.names, is_resolution)) return header;
      if (best.lines.empty()) best = std::move(header);
    }
  }
  if (!best.lines.empty() || above.empty() || is_comment(above.back())) return best;
  const NameList words = names_split(above.back(), separator);
  if (words.size() > 1 && any_role(words, is_resolution)) {
    best.doubt = fmt::format("the header has {} names but the rows have {} columns", words.size(),
                             shown.size() + (labelled ? 1 : 0));
  }
  return best;
}

}  // namespace fdverify
