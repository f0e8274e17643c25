#pragma once

#include "fdverify/result.hpp"
#include "order/judge.hpp"
#include "readers/tables/series.hpp"

namespace fdverify {

/// Judges a series of errors by the rules of a study. Errors whose name gives no norm are stored as
/// the max norm's. With `exact`, the series holds the values of a quantity that has this limit.
CaseResult judge_series(const TableSeries& series, OrderClaim claim,
                        std::optional<double> exact = {});

/// Whether the series of this column scatter about the order p: two or more cross it upward, and
/// two or more downward. A term of the error that they share would take them all the same way.
bool scatter_about(std::span<const TableSeries> all, const std::string& column, double p);

}  // namespace fdverify
