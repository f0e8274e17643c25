#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/tables/reading.hpp"

namespace fdverify {
namespace {

template <class Test>
ColumnList numeric_columns(const ErrorTable& table, const TableOptions& options, Test test) {
  ColumnList found;
  for (const TableColumn& column : table.columns) {
    const auto is_this = [&](const std::string& name) { return table.find(name) == &column; };
    if (!column.is_numeric() || is_this(options.by) || std::ranges::any_of(options.y, is_this))
      continue;
    if (test(column)) found.push_back(&column);
  }
  return found;
}

/// A label such as the polynomial degree stays the same from some row to the next.
bool repeats(const TableColumn& column) {
  for (std::size_t i = 1; i < column.cells.size(); ++i) {
    if (column.value(i) == column.value(i - 1) || column.cells[i].is_blank()) return true;
  }
  return false;
}

const TableColumn& likeliest_resolution(const ErrorTable& table, const TableOptions& options,
                                        Sought sought) {
  ColumnList named =
      numeric_columns(table, options, [](const TableColumn& c) { return is_resolution(c.role); });
  const ColumnList unknown = numeric_columns(table, options, [](const TableColumn& c) {
    return c.role == Role::unknown && c.varies() && !(c.is_whole() && repeats(c));
  });
  // 4, 5, 6 may be counts after all, which the errors will have to bear out.
  const ColumnList consecutive = numeric_columns(table, options, [](const TableColumn& c) {
    const Role role = role_of_name(c.name);
    const double least = std::min(c.value(0), c.value(c.cells.size() - 1));
    return c.role == Role::index && role != Role::index && least > (is_resolution(role) ? 0 : 1);
  });
  if (!consecutive.empty() && is_resolution(role_of_name(consecutive.back()->name)) &&
      std::ranges::none_of(named, &TableColumn::varies) &&
      std::ranges::none_of(unknown, &TableColumn::is_whole)) {
    return *consecutive.back();
  }
  if (!named.empty()) {
    // --dim is given for the sake of a total count.
    const auto rank = [&](const TableColumn* c) {
      const bool wanted = options.dimension && c->role == Role::total;
      return std::tuple{!c->varies(), wanted ? Role::spacing : c->role, c->place};
    };
    std::ranges::sort(named, {}, rank);
    const auto first_of = [&](Role role) {
      return std::ranges::find(named, role, &TableColumn::role);
    };
    const auto h = first_of(Role::spacing);
    const auto n = first_of(Role::count);
    if (h == named.end() || !(*h)->varies()) return *named.front();
    // h is often printed to few digits, and n is exact.
    const bool rounded = n != named.end() && !options.dimension && (*h)->is_inverse_of(**n) &&
                         std::ranges::any_of((*h)->cells, [&](const TableCell& cell) {
                           const double product = (*h)->value(0) * (*n)->value(0);
                           const double count = product / cell.number->value;
                           return std::abs(count - std::round(count)) > 1e-9 * count;
                         });
    return rounded ? **n : **h;
  }

  const bool has_values =
      !options.y.empty() || !numeric_columns(table, options, [&](const TableColumn& c) {
                               return c.role == Role::error ||
                                      (sought == Sought::quantity && c.role > Role::error &&
                                       c.role != Role::index && c.role != Role::unknown);
                             }).empty();
  if (unknown.size() < (has_values ? 1U : 2U)) {
    if (!consecutive.empty()) return *consecutive.back();
    throw InputError(
        "no column gives the resolution (h, dt, n, cells or dofs). Give the refinement ratio from "
        "each row to the next with --ratio, or name the column with --x.");
  }
  const TableColumn& first = *unknown.front();
  const bool counts_follow = unknown.size() == 2 && !has_values && unknown[1]->is_whole();
  const bool unopposed = has_values && unknown.size() == 1;
  if (!first.is_whole() && (counts_follow || (!first.name.empty() && !unopposed))) {
    throw InputError(fmt::format(
        "it is not clear whether {} is the spacing. Name the resolution's column with --x, or give "
        "the refinement ratio with --ratio.",
        first.title()));
  }
  return first;
}

/// For a column whose name does not say. The errors must not decide this: those of an unstable
/// scheme, read the wrong way round, would converge.
bool holds_counts(const TableColumn& column) {
  if (!column.is_whole()) return false;
  const auto one = std::ranges::find_if(
      column.cells, [](const TableCell& c) { return c.number && c.number->value == 1; });
  if (one == column.cells.end()) return true;
  if (!one->number->is_integer()) return false;  // 1.0, 2.0, 4.0: relative to the finest
  throw InputError(fmt::format(
      "{} may be a spacing or a count of cells. Say which with --x-kind spacing or --x-kind count.",
      column.title()));
}

/// Errors that have blown up are whole numbers too, and errors that are stuck do not vary either,
/// but neither are short.
bool is_count_or_setting(const TableColumn& column) {
  constexpr double largest_count = 1e9;
  constexpr int round_number = 3;  // digits
  const bool whole = column.is_whole();
  const bool constant = !column.varies();
  return std::ranges::all_of(column.cells, [&](const TableCell& cell) {
    if (!cell.number) return cell.is_blank();
    return std::abs(cell.number->value) < largest_count &&
           (whole || (constant && cell.number->digits <= round_number));
  });
}

/// 2 for counts that are all written as 32x32 or 32^2; otherwise 0.
std::size_t written_dimension(const TableColumn& column) {
  const int first = column.cells.front().number.value_or(PrintedNumber{}).dimension;
  const bool same = std::ranges::all_of(
      column.cells, [&](const TableCell& c) { return c.number && c.number->dimension == first; });
  return same ? static_cast<std::size_t>(first) : 0;
}

}  // namespace

std::string list_columns(const ColumnList& columns) {
  std::vector<std::string> titles;
  titles.reserve(columns.size());
  for (const TableColumn* column : columns) titles.push_back(column->title());
  return join(titles);
}

Refinement choose_refinement(const ErrorTable& table, const TableOptions& options, Sought sought) {
  if (options.ratio) return {};
  const TableColumn& column =
      options.x.empty() ? likeliest_resolution(table, options, sought) : *table.find(options.x);
  const Role role = column.role;
  Refinement refinement{.column = &column,
                        .in_time = role == Role::time_step || role == Role::steps};
  if (options.x_is_count.has_value()) {
    refinement.is_count = *options.x_is_count;
    refinement.kind_stated = true;
  } else if (role == Role::spacing || role == Role::time_step) {
    refinement.is_count = false;
  } else if (role == Role::count || role == Role::total || role == Role::steps) {
    refinement.is_count = true;
  } else if (role == Role::index && role_of_name(column.name) == Role::index) {
    throw InputError(fmt::format(
        "{} numbers the rows. Give the refinement ratio with --ratio, or say with --x-kind that it "
        "is a spacing or a count.",
        column.title()));
  } else {
    const bool named_count = role_of_name(column.name) == Role::count;
    refinement.is_count = named_count || holds_counts(column);
    refinement.kind_guessed = !named_count;
    refinement.may_be_level = role == Role::index && (options.x.empty() || !named_count);
  }
  if (!refinement.is_count || refinement.in_time) return refinement;

  const std::size_t written = written_dimension(column);
  // nx counts along one side whatever the dimension; N may count all cells.
  const bool one_side = role == Role::count && squeezed_name(column.name).size() > 1;
  if (written == 0 && role == Role::total && !options.dimension) {
    throw InputError(fmt::format(
        "{} counts over the whole grid, so the order depends on the dimension. Give it with --dim "
        "(1 if the count is along one side).",
        column.title()));
  }
  refinement.dimension = written > 0 ? written : one_side ? 1 : options.dimension.value_or(1);
  refinement.dimension_guessed = written == 0 && !one_side && !options.dimension;
  return refinement;
}

ColumnList choose_values(const ErrorTable& table, const TableOptions& options,
                         const Refinement& refinement, Sought sought) {
  ColumnList chosen;
  for (const std::string& name : options.y) chosen.push_back(table.find(name));
  if (!chosen.empty()) return chosen;

  const TableColumn* x = refinement.column;
  const auto with_role = [&](Role role) {
    return numeric_columns(table, options,
                           [&](const TableColumn& c) { return &c != x && c.role == role; });
  };
  const auto drop_unless_all = [&](const auto& test) {
    if (!std::ranges::all_of(chosen, test)) std::erase_if(chosen, test);
  };
  if (sought == Sought::errors) chosen = with_role(Role::error);
  if (!chosen.empty()) return chosen;

  chosen = with_role(Role::unknown);
  drop_unless_all([](const TableColumn* c) { return is_count_or_setting(*c); });
  // h beside n, for a domain that is not as small as an error. Under a header, which would have
  // said so, only 1/n is taken for it: errors of first order look the same.
  drop_unless_all([&](const TableColumn* c) {
    constexpr double shortest_domain = 0.5;
    constexpr double rounding = 0.01;
    if (x == nullptr || c->place != x->place + 1 || !c->is_inverse_of(*x)) return false;
    const double length = c->value(0) * x->value(0);
    return c->name.empty() && table.doubt.empty() ? length >= shortest_domain
                                                  : std::abs(length - 1) < rounding;
  });
  if (sought == Sought::quantity) {
    for (const Role role : {Role::error, Role::rate, Role::other, Role::index}) {
      if (chosen.empty()) chosen = with_role(role);
    }
  }
  if (chosen.empty()) {
    throw InputError(fmt::format("no column looks like {}. Name one with --y.",
                                 sought == Sought::errors ? "an error" : "a computed quantity"));
  }
  if (chosen.size() > 1 && (sought == Sought::quantity || !table.doubt.empty())) {
    throw InputError(fmt::format("{}there are several columns of values: {}. Choose with --y.",
                                 table.doubt.empty() ? "" : table.doubt + ", and ",
                                 list_columns(chosen)));
  }
  return chosen;
}

}  // namespace fdverify
