#pragma once

#include "fdverify/result.hpp"
#include "order/judge.hpp"
#include "readers/tables/series.hpp"

namespace fdverify {

/// Judges a series of errors by the rules of a study. Errors whose name gives no norm are stored as
/// the max norm's.
CaseResult judge_series(const TableSeries& series, OrderClaim claim);

}  // namespace fdverify
