#include "order/table_order.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/conclusion.hpp"
#include "order/fit.hpp"
#include "order/quantity.hpp"
#include "readers/number.hpp"
#include "readers/tables/roles.hpp"

namespace fdverify {

namespace {

// Unless the column has a fixed format, the digits are the fewest that give the value.
JudgedQuantity judge_values(const TableSeries& series, const OrderClaim& claim, double exact) {
  std::vector<QuantityLevel> levels;
  levels.reserve(series.points.size());
  for (const SeriesPoint& point : series.points) {
    const auto printed = parse_printed(fmt::format("{}", point.value));
    const double unit = series.last_decimal > 0 || !printed ? series.last_decimal : printed->unit();
    levels.push_back({point.spacing, point.n, point.value, unit / 2});
  }
  return judge_quantity(levels, {series.column.empty() ? "value" : series.column, exact,
                                 claim.order, claim.at_least, claim.stated_tolerance, claim.floor});
}

}  // namespace

bool scatter_about(std::span<const TableSeries> all, const std::string& column, double p) {
  const double clearly = threshold::tolerance / 4;
  int upward = 0;
  int downward = 0;
  for (const TableSeries& series : all) {
    bool low = false;
    bool high = false;
    bool rose = false;
    bool fell = false;
    for (std::size_t i = 1; series.column == column && i < series.points.size(); ++i) {
      const auto sample = [&](std::size_t at) {
        return Sample{series.points[at].spacing, std::abs(series.points[at].value)};
      };
      const double miss = pair_order(sample(i - 1), sample(i)) - p;
      rose = rose || (low && miss > clearly);
      fell = fell || (high && miss < -clearly);
      low = low || miss < -clearly;
      high = high || miss > clearly;
    }
    upward += rose ? 1 : 0;
    downward += fell ? 1 : 0;
  }
  return std::min(upward, downward) >= 2;
}

CaseResult judge_series(const TableSeries& series, OrderClaim claim, std::optional<double> exact) {
  CaseResult result{.name = series.name,
                    .method = series.reading,
                    .refined = series.in_time ? "dt" : "h",
                    .expected_order = claim.order,
                    .warnings = series.warnings};
  for (const std::string& name : {series.name, series.column}) {
    if (const std::string norm = norm_of_name(name); !norm.empty()) result.norm = norm;
  }

  // With more decimals than these the solver's own round-off is the larger, and fewer are not a
  // format but round numbers.
  const bool cut_off = series.last_decimal > 0.5e-11 && series.last_decimal < 2e-4;
  std::vector<Sample> samples;
  for (const SeriesPoint& point : series.points) {
    const double error = std::abs(point.value - exact.value_or(0));
    Sample& sample =
        samples.emplace_back(Sample{.spacing = point.spacing, .error = error, .n = point.n});
    if (cut_off) {
      sample.round_off = 0.75 * series.last_decimal;  // its own half, and a share of the trend's
      sample.rounding = series.last_decimal / 2;
    }
    Level& level = result.levels.emplace_back();
    (series.in_time ? level.dt : level.h) = point.spacing;
    (series.in_time ? level.steps : level.n) = point.n;
    (result.norm == "l1"   ? level.errors.l1
     : result.norm == "l2" ? level.errors.l2
                           : level.errors.max) = error;
  }
  if (!exact &&
      std::ranges::any_of(series.points, [](const SeriesPoint& p) { return p.value < 0; })) {
    result.warnings.emplace_back("some errors are negative; their sizes were used");
  }

  claim.norm = "observed";
  const Judgement judgement =
      exact ? judge_values(series, claim, *exact).judgement : judge_order(samples, claim);
  record_orders(judgement, result);
  conclude({{CheckKind::order, judgement}}, std::nullopt, result);
  if (series.lacks_finest && result.passed()) {
    add_check(simple_check(CheckKind::complete, Verdict::inconclusive,
                           "the finest level has no error, which is how a crashed run looks; "
                           "delete its row if it was never run"),
              result);
  }
  return result;
}

}  // namespace fdverify
