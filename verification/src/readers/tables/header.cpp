#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/tables/blocks.hpp"

namespace fdverify {
namespace {

using NameCells = std::vector<TableCell>;
using Columns = std::span<const TableColumn>;

/// The characters from the leftmost of the column's cells to the rightmost.
std::pair<std::size_t, std::size_t> extent_of(const TableColumn& column) {
  std::pair<std::size_t, std::size_t> extent{std::string::npos, 0};
  for (const TableCell& cell : column.cells) {
    if (cell.end > 0)
      extent = {std::min(extent.first, cell.begin), std::max(extent.second, cell.end)};
  }
  return extent;
}

bool stands_over(const TableCell& cell, std::pair<std::size_t, std::size_t> extent) {
  return cell.begin < extent.second && extent.first < cell.end;
}

NameCells names_split(std::string_view line, char separator) {
  NameCells names = cells_of(line, separator);
  for (TableCell& name : names) name.text = readable_name(name.text);
  return names;
}

template <class Test>
NameCells joined_where(const NameCells& words, Test belong_together) {
  NameCells names;
  for (const TableCell& word : words) {
    if (names.empty() || !belong_together(names.back(), word)) {
      names.push_back(word);
    } else {
      names.back().text += ' ' + word.text;
      names.back().end = word.end;
    }
  }
  return names;
}

/// "L2 error", "mesh size", "delta x", "error L2"
bool form_phrase(const TableCell& name, const TableCell& next) {
  const std::string first = lower_case(name.text);
  const std::string second = lower_case(next.text);
  const Role role = role_of_name(first);
  return (contains({"error", "err", "err.", "norm"}, second) &&
          (role == Role::error || role == Role::unknown)) ||
         contains({"size", "spacing"}, second) ||
         contains({"#", "delta", "rel.", "no.", "conv."}, first) ||
         (first == "error" && !norm_of_name(second).empty());
}

/// The ways in which a line may list names. Between spaces, a name may itself have spaces.
std::vector<NameCells> readings_of(std::string_view line, char separator, std::size_t width) {
  std::vector<NameCells> readings;
  for (const char other : {separator, ';', '|', ',', '\t'}) {
    if (other == ' ' || !is_one_of(other, line)) continue;
    NameCells& names = readings.emplace_back(names_split(line, other));
    while (names.size() > width && names.back().text.empty()) names.pop_back();
    if (other == separator && names.size() > 1) return readings;
    if (other == '\t') std::erase_if(names, [](const TableCell& c) { return c.text.empty(); });
  }
  const NameCells words = names_split(line, ' ');
  const auto one_space_apart = [](const TableCell& a, const TableCell& b) {
    return b.begin == a.end + 1;
  };
  readings.insert(readings.end(),
                  {joined_where(words, one_space_apart), words, joined_where(words, form_phrase)});
  return readings;
}

bool any_name(const NameCells& names, bool (*wanted)(Role)) {
  return std::ranges::any_of(names,
                             [&](const TableCell& n) { return wanted(role_of_name(n.text)); });
}

bool is_rate(Role role) { return role == Role::rate; }

/// Prose can have as many words as there are columns, so a header has to look like one.
bool reads_as_header(const NameCells& names, bool commented, bool nearest,
                     const std::vector<std::string>& wanted) {
  const std::ptrdiff_t longest_name = commented ? 4 : 8;  // in words
  const auto assigns = [](const TableCell& name) { return has_text(name.text, "="); };
  if (std::ranges::all_of(names, assigns)) return false;
  std::size_t known = 0;
  for (const TableCell& name : names) {
    if (name.text == "=" || std::ranges::count(name.text, ' ') >= longest_name) return false;
    if (!name.number && !name.text.empty() && contains(wanted, name.text)) known += names.size();
    if (role_of_name(name.text) != Role::unknown) ++known;
  }
  if (any_name(names, is_resolution)) return true;
  // "Poisson 2D, degree 2" is a title.
  if (names.back().number &&
      std::ranges::count_if(names, [](const TableCell& n) { return n.number.has_value(); }) == 1)
    return false;
  const bool mostly_known = names.size() > 2 ? 2 * known >= names.size() : known > 2;
  return nearest && (!commented || any_name(names, is_rate) ||
                     (mostly_known && role_of_name(names[0].text) != Role::error));
}

/// One way to give the names to the columns.
struct NameFit {
  std::vector<std::string> names{};
  bool in_position = true;  ///< each name stands over its column
  bool by_count = true;     ///< every column has a name
};

/// By count. `lead` names go to the first column, which may be an index that has none or several
/// words of labels; the columns of rates may have none either.
std::optional<NameFit> fit_by_count(const NameCells& names, Columns columns, std::size_t lead,
                                    bool skip_rates) {
  NameFit fit{std::vector<std::string>(columns.size()), true, lead > 0 && !skip_rates};
  std::size_t next = 0;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const std::size_t taken = c == 0 ? lead : skip_rates && is_rate(columns[c].role) ? 0 : 1;
    for (const std::size_t end = next + taken; next < end; ++next) {
      if (next == names.size()) return std::nullopt;
      fit.names[c] += (fit.names[c].empty() ? "" : " ") + names[next].text;
      fit.in_position = fit.in_position && stands_over(names[next], extent_of(columns[c]));
    }
  }
  return next == names.size() ? std::optional{fit} : std::nullopt;
}

/// The fits by count, likeliest first.
std::vector<NameFit> fits_by_count(const NameCells& names, Columns columns) {
  std::vector<NameFit> fits;
  const auto add = [&](std::size_t lead, bool skip_rates) {
    if (auto fit = fit_by_count(names, columns, lead, skip_rates)) fits.push_back(std::move(*fit));
  };
  const TableColumn& first = columns.front();
  const bool labels = !first.is_numeric();
  const bool indented = names.front().begin >= extent_of(first).second;
  const Role first_name = role_of_name(names.front().text);
  const bool rates_unnamed = !any_name(names, is_rate) && names.size() < columns.size();
  add(1, false);
  // An index takes no name such as h, which would shift all the others.
  const bool suits = labels ? first_name == Role::unknown
                            : first.role != Role::index ||
                                  (first_name != Role::spacing && first_name != Role::time_step);
  if (rates_unnamed && suits) add(1, true);
  if (labels || indented || first.role == Role::index) {
    const auto before = static_cast<std::ptrdiff_t>(fits.size());
    add(0, false);
    if (rates_unnamed && names.size() + 1 < columns.size()) add(0, true);
    if (!labels && first.role != Role::index) {  // the position is the only sign
      fits.erase(std::remove_if(fits.begin() + before, fits.end(),
                                [](const NameFit& fit) { return !fit.in_position; }),
                 fits.end());
    }
  }
  const auto words = static_cast<std::size_t>(std::ranges::count(first.cells[0].text, ' ')) + 1;
  if (labels && words > 1) add(words, false);
  return fits;
}

/// The names that the line gives to the columns; none if it is no header, or if it fits in two ways
/// and its position does not tell which.
std::vector<std::string> names_from(const std::string& line, const TableRow& first, Columns columns,
                                    bool nearest, const std::vector<std::string>& wanted) {
  const char separator = first.separator;
  const bool padded = separator == ' ' && has_text(line, "  ");
  std::vector<std::string> counted;
  std::vector<std::string> placed;
  std::tuple<bool, bool, bool> best;
  for (const NameCells& names : readings_of(line, separator, columns.size())) {
    if (names.empty() || !reads_as_header(names, is_comment(line), nearest, wanted)) continue;
    const std::vector<NameFit> fits = fits_by_count(names, columns);
    for (const NameFit& fit : fits) {
      const bool sure = fit.by_count || fits.size() == 1 || !columns.front().is_numeric() ||
                        (fit.in_position && padded);
      // A comment mark may have pushed the names out of position.
      const bool placed_well = fit.in_position || (fit.by_count && is_comment(line));
      const std::tuple rank{any_name(names, is_resolution), placed_well,
                            placed_well && fit.by_count};
      if (!sure || (!counted.empty() && rank <= best)) continue;
      counted = fit.names;
      best = rank;
    }
    if (!placed.empty() || !any_name(names, is_resolution)) continue;
    if (separator != ' ' && names.size() > columns.size() && is_one_of(separator, line)) {
      // The last columns have no values. Only rates and the like may lack their separators too.
      for (const TableCell& name : names) placed.push_back(name.text);
      for (std::size_t c = std::max(columns.size(), first.cells.size()); c < names.size(); ++c) {
        const Role role = role_of_name(names[c].text);
        if (role != Role::rate && role != Role::other) placed.clear();
      }
    } else if (const auto places = columns_by_position(names, columns);
               padded && !places.empty() &&
               (places.size() == 1 || places.back() + 1 == columns.size())) {
      placed.resize(columns.size());
      for (std::size_t i = 0; i < names.size(); ++i) placed[places[i]] = names[i].text;
    }
  }
  return counted.empty() ? placed : counted;
}

/// Two rows of header: the upper one gives the names that the lower one lacks, or tells apart those
/// that it repeats.
bool qualify(std::vector<std::string>& names, const std::string& upper_line, char separator,
             Columns columns) {
  bool unclear = false;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const bool lacking = names[c].empty() || std::ranges::count(names, names[c]) > 1;
    const bool matters = columns[c].is_numeric() && columns[c].role == Role::unknown &&
                         !is_rate(role_of_name(names[c]));
    unclear = unclear || (lacking && matters);
  }
  if (!unclear) return false;
  const auto errors = [](const std::string& name) { return role_of_name(name) == Role::error; };
  const auto unnamed = [](const std::string& name) { return name.empty(); };
  const auto all = [](const std::string&) { return true; };
  const bool only_index = std::all_of(names.begin() + 1, names.end(), unnamed);
  for (const NameCells& upper : only_index ? readings_of(upper_line, separator, names.size())
                                           : std::vector(1, names_split(upper_line, separator))) {
    for (const auto test : {+all, only_index ? +unnamed : +errors}) {
      if (std::cmp_not_equal(std::ranges::count_if(names, test), upper.size())) continue;
      if (upper.size() < 2 && !only_index) continue;
      auto next = upper.begin();
      for (std::string& name : names) {
        if (test(name)) name = without_margins(fmt::format("{} {}", (next++)->text, name));
      }
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<std::size_t> columns_by_position(std::span<const TableCell> cells, Columns columns) {
  std::vector<std::pair<std::size_t, std::size_t>> extents(columns.size());
  std::ranges::transform(columns, extents.begin(), extent_of);
  std::vector<std::size_t> places;
  for (const TableCell& cell : cells) {
    const auto under = [&](const auto& extent) { return stands_over(cell, extent); };
    if (std::ranges::count_if(extents, under) != 1) return {};
    const auto extent = std::ranges::find_if(extents, under);
    const auto c = static_cast<std::size_t>(extent - extents.begin());
    if (cell.begin != extent->first && cell.end != extent->second) return {};
    if (!places.empty() && places.back() >= c) return {};
    places.push_back(c);
  }
  return places;
}

TableHeader find_header(const TableRow& first, Columns columns,
                        const std::vector<std::string>& wanted) {
  constexpr std::size_t furthest = 4;  // units or remarks may stand between header and rows
  const std::vector<std::string>& above = first.above;
  TableHeader best{.names = std::vector<std::string>(columns.size())};
  for (std::size_t up = 1; up <= std::min(furthest, above.size()); ++up) {
    const std::string& line = above[above.size() - up];
    if (common_exponent(line)) continue;
    TableHeader header{names_from(line, first, columns, up == 1, wanted), {line}};
    if (header.names.empty()) continue;
    if (up < above.size() &&
        qualify(header.names, above[above.size() - up - 1], first.separator, columns))
      header.lines.push_back(above[above.size() - up - 1]);
    const auto resolution = [](const std::string& n) { return is_resolution(role_of_name(n)); };
    if (std::ranges::any_of(header.names, resolution)) return header;
    if (best.lines.empty()) best = std::move(header);
  }
  if (!best.lines.empty() || above.empty() || is_comment(above.back())) return best;
  const NameCells words = names_split(above.back(), first.separator);
  if (words.size() > 1 && any_name(words, is_resolution)) {
    best.doubt = fmt::format("the header has {} names but the rows have {} columns", words.size(),
                             columns.size());
  }
  return best;
}

}  // namespace fdverify
