#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "readers/tables/reading.hpp"

namespace fdverify {
namespace {

/// For each pair of levels, the logarithm of the fall of the error, and the order. For a quantity,
/// its changes stand for the errors.
struct Falls {
  std::vector<double> logs{};
  std::vector<double> orders{};
};

Falls falls_of(const TableSeries& series, Sought sought) {
  const std::vector<SeriesPoint>& p = series.points;
  const auto error = [&](std::size_t i) {
    return std::abs(p[i].value - (sought == Sought::errors ? 0 : p[i - 1].value));
  };
  Falls falls;
  for (std::size_t i = sought == Sought::errors ? 1 : 2; i < p.size(); ++i) {
    falls.logs.push_back(std::log(error(i - 1) / error(i)));
    falls.orders.push_back(falls.logs.back() / std::log(p[i - 1].spacing / p[i].spacing));
  }
  return falls;
}

/// An instability grows ever faster. A steady negative order is what a sound method has when its
/// table is read the wrong way round.
bool converges_backwards(const Falls& falls) {
  constexpr double least_order = 0.4;
  constexpr double highest_order = 12;
  constexpr double steady = 3;  // the largest order over the smallest
  const auto finite = [](double order) { return std::isfinite(order); };
  if (falls.orders.empty() || !std::ranges::all_of(falls.orders, finite)) return false;
  const auto [low, high] = std::ranges::minmax(falls.orders);
  return high < -least_order && low > -highest_order && low > steady * high;
}

/// Errors fall as a power of a count, and by a constant factor with the number of the level.
bool falls_as_power(const Falls& falls) {
  if (falls.orders.size() < 2) return false;
  const auto drift = [](const std::vector<double>& v) {
    return std::abs(std::log(v.back() / v[0]));
  };
  return drift(falls.orders) < drift(falls.logs);
}

/// 2 if the counts are all squares, 3 if cubes, and otherwise 0.
int common_power(const TableColumn& counts, const RowGroup& group) {
  for (const int power : {2, 3}) {
    const auto is_power = [&](std::size_t row) {
      const double side = std::round(std::pow(counts.value(row), 1.0 / power));
      return std::pow(side, power) == counts.value(row);
    };
    if (group.rows.size() > 2 && std::ranges::all_of(group.rows, is_power)) return power;
  }
  return 0;
}

/// What a column of printed rates is to our orders of some column: 1 if it agrees, 2 or 3 if it is
/// that many times as large, and 0 if it is something else. Nothing if it holds the errors' ratios.
std::optional<int> printed_multiple(const TableColumn& printed, const ErrorTable& table,
                                    const TableColumn* x, const RowGroup& group,
                                    std::span<const double> spacings) {
  using Row = std::size_t;
  for (const int multiple : {1, 2, 3}) {
    for (const TableColumn& e : table.columns) {
      if (e.role != Role::error && e.role != Role::unknown) continue;
      const auto fall = [&](Row a, Row b) { return e.value(a) / e.value(b); };
      const auto holds = [&](const auto& rate) { return prints_rates(printed, group.rows, rate); };
      const auto ours = [&](Row a, Row b) {
        return multiple * std::log(fall(a, b)) / std::log(spacings[a] / spacings[b]);
      };
      // Against the count as it stands, be it of nodes or of the whole grid.
      const auto by_count = [&](Row a, Row b) {
        return multiple * std::log(fall(a, b)) / std::log(x->value(a) / x->value(b));
      };
      if (&e != x && (holds(ours) || (x != nullptr && holds(by_count)))) return multiple;
      if (multiple == 1 && (holds(fall) || holds([&](Row a, Row b) { return fall(b, a); })))
        return std::nullopt;
    }
  }
  return 0;
}

}  // namespace

bool prints_rates(const TableColumn& column, std::span<const std::size_t> rows,
                  const std::function<double(std::size_t, std::size_t)>& rate) {
  constexpr double from_rounded_errors = 0.03;
  for (const std::size_t shift : {0U, 1U}) {
    std::size_t compared = 0;
    std::size_t matched = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const double given = std::abs(column.value(rows[i - shift]));
      if (!std::isnormal(given)) continue;
      ++compared;
      const double slack = from_rounded_errors * std::max(given, 1.0);
      if (given > 2 * slack && std::abs(std::abs(rate(rows[i - 1], rows[i])) - given) <= slack)
        ++matched;
    }
    if (matched > 0 && 3 * matched >= 2 * compared) return true;
  }
  return false;
}

std::vector<std::string> check_reading(const ErrorTable& table, const Refinement& refinement,
                                       const RowGroup& group, std::span<const double> spacings,
                                       std::span<const TableSeries> series, Sought sought) {
  std::vector<std::string> warnings;
  const TableColumn* x = refinement.column;
  const auto ask_dimension = [&](const std::string& sign) {
    throw InputError(fmt::format(
        "{}, so {} may count over the whole grid. Give the dimension with --dim (1 if the count is "
        "along one side).",
        sign, x->title()));
  };
  bool side_confirmed = false;
  for (const TableColumn& column : table.columns) {
    if (x != nullptr && column.role == Role::spacing && column.is_inverse_of(*x))
      side_confirmed = true;
    // A rate that is the same on every row, the first too, is the one that theory gives.
    const auto printed = std::ranges::count_if(
        group.rows, [&](std::size_t row) { return std::isnormal(column.value(row)); });
    const bool nominal = std::ranges::all_of(group.rows, [&](std::size_t row) {
      return column.value(row) == column.value(group.rows[0]);
    });
    if (column.role != Role::rate || printed == 0 || nominal || sought != Sought::errors) continue;
    const std::optional<int> multiple = printed_multiple(column, table, x, group, spacings);
    side_confirmed = side_confirmed || multiple == 1;
    if (multiple > 1 && refinement.dimension_guessed)
      ask_dimension(fmt::format("the orders in {} are {} times ours", column.title(), *multiple));
    if (multiple > 1 || (multiple == 0 && role_of_name(column.name) == Role::rate)) {
      warnings.push_back(
          fmt::format("the orders printed in {} are not those of these errors and spacings; check "
                      "the line 'read', and how they were worked out",
                      column.title()));
    }
  }
  if (x == nullptr) return warnings;
  if (const int power =
          refinement.dimension_guessed && !side_confirmed ? common_power(*x, group) : 0)
    ask_dimension(power == 2 ? "the counts are all squares" : "the counts are all cubes");

  std::vector<Falls> falls(series.size());
  std::ranges::transform(series, falls.begin(), [&](const auto& s) { return falls_of(s, sought); });
  if (refinement.may_be_level && std::ranges::none_of(falls, falls_as_power)) {
    throw InputError(fmt::format(
        "{} may number the levels. Give the refinement ratio with --ratio, or say with --x-kind "
        "count that it counts cells.",
        x->title()));
  }
  if (refinement.kind_guessed && refinement.is_count && x->role == Role::size &&
      x->cells.front().number->dimension == 0 &&
      x->value(group.rows.front()) > x->value(group.rows.back())) {
    warnings.push_back(fmt::format(
        "{} was taken as a count, finest row first; if it is a length, give --x-kind spacing",
        x->title()));
  }
  const auto converges = [](const Falls& f) { return !f.orders.empty() && f.orders.back() > 0; };
  const auto backwards = std::ranges::find_if(falls, converges_backwards);
  if (!refinement.kind_stated && backwards != falls.end() &&
      std::ranges::none_of(falls, converges)) {
    const std::string doubt = fmt::format(
        "with {} as a {} the order is {:.2f}, and the two readings differ only in its sign. Say "
        "which is meant with --x-kind spacing or --x-kind count",
        x->title(), refinement.is_count ? "count" : "spacing", backwards->orders.back());
    // Any three values of a quantity that diverge would converge the other way round.
    const bool telling = sought == Sought::errors || x->role == Role::size;
    if (refinement.kind_guessed && telling) throw InputError(doubt + '.');
    if (refinement.kind_guessed || telling) warnings.push_back(doubt);
  }
  return warnings;
}

}  // namespace fdverify
