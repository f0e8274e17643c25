#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/tables/reading.hpp"

namespace fdverify {
namespace {

using Groups = std::vector<RowGroup>;

/// An empty cell repeats the one above.
Groups split_by_column(const RowGroup& group, const TableColumn& column) {
  Groups groups;
  std::map<std::string, std::size_t> places;
  std::string label;
  for (const std::size_t row : group.rows) {
    const TableCell& cell = column.cells[row];
    if (cell.number) {
      label = fmt::format("{}={:g}", column.name.empty() ? column.title() : column.name,
                          cell.number->value);
    } else if (!cell.text.empty()) {
      label = readable_name(cell.text);
    }
    const auto [place, added] = places.try_emplace(label, groups.size());
    if (added) {
      groups.push_back({std::string(without_margins(group.name + ' ' + label)), {}, group.labels});
      groups.back().labels.push_back(&column);
    }
    groups[place->second].rows.push_back(row);
  }
  return groups;
}

bool has_repeats(const RowGroup& group, const TableColumn& x) {
  std::set<double> seen;
  return std::ranges::any_of(group.rows,
                             [&](std::size_t row) { return !seen.insert(x.value(row)).second; });
}

/// Whether the resolution at this row turns back, against the way that the group has gone.
bool turns_back(const RowGroup& group, std::size_t row, const TableColumn& x) {
  if (group.rows.size() < 2) return false;
  const double last = x.value(group.rows.back());
  return (x.value(row) - last) * (last - x.value(group.rows.front())) < 0;
}

Groups split_at_titles(const ErrorTable& table, const TableColumn* x) {
  Groups groups;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    // A title where the resolution carries on is only a remark.
    const bool titled = !table.titles[row].empty();
    if (row == 0 || (titled && (x == nullptr || turns_back(groups.back(), row, *x)))) {
      groups.push_back({table.titles[row]});
    }
    groups.back().rows.push_back(row);
  }
  if (groups.size() == 1) groups.front().name.clear();
  return groups;
}

Groups split_at_restarts(const RowGroup& group, const TableColumn& x) {
  Groups groups;
  for (const std::size_t row : group.rows) {
    if (groups.empty() || turns_back(groups.back(), row, x)) {
      const std::string name = fmt::format("{} series {}", group.name, groups.size() + 1);
      groups.push_back({std::string(without_margins(name))});
    }
    groups.back().rows.push_back(row);
  }
  return groups;
}

bool all_have_rows(const Groups& groups, std::size_t least) {
  return std::ranges::all_of(groups, [&](const RowGroup& g) { return g.rows.size() >= least; });
}

Groups split_unaided(RowGroup whole, const ErrorTable& table, const TableColumn* x) {
  Groups groups{std::move(whole)};
  const auto repeating = [&](const RowGroup& g) { return x != nullptr && has_repeats(g, *x); };
  // Words name the series. Numbers, such as a degree, do so only where something must.
  for (const bool numeric : {false, true}) {
    for (const TableColumn& column : table.columns) {
      if (&column == x || column.is_numeric() != numeric) continue;
      const bool needed = std::ranges::any_of(groups, repeating);
      if (numeric && (!needed || column.role == Role::error)) continue;
      Groups parts;
      for (const RowGroup& group : groups) {
        std::ranges::move(split_by_column(group, column), std::back_inserter(parts));
      }
      const bool helps = parts.size() > groups.size() && all_have_rows(parts, needed ? 2 : 3);
      const auto fixed_x = [&](const RowGroup& g) {
        return x != nullptr && std::ranges::all_of(g.rows, [&](std::size_t r) {
                 return x->value(r) == x->value(g.rows[0]);
               });
      };
      if (helps && std::ranges::none_of(parts, fixed_x)) groups = std::move(parts);
    }
  }
  if (groups.size() > 1 || !repeating(groups.front())) return groups;
  const Groups runs = split_at_restarts(groups.front(), *x);
  return runs.size() > 1 && all_have_rows(runs, 2) ? runs : groups;
}

}  // namespace

std::vector<RowGroup> group_rows(const ErrorTable& table, const TableColumn* x,
                                 const TableColumn* by) {
  Groups groups;
  for (RowGroup& section : split_at_titles(table, x)) {
    std::ranges::move(
        by != nullptr ? split_by_column(section, *by) : split_unaided(std::move(section), table, x),
        std::back_inserter(groups));
  }
  for (const RowGroup& group : groups) {
    if (x == nullptr || !x->varies() || !has_repeats(group, *x)) continue;
    throw InputError(fmt::format(
        "{} has the same value on several rows of {}. Name the column that tells the series apart "
        "with --by, or another resolution with --x.",
        x->title(), group.name.empty() ? "the table" : "'" + group.name + "'"));
  }
  return groups;
}

}  // namespace fdverify
