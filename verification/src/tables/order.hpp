#pragma once

#include "fdverify/result.hpp"
#include "judge/judge.hpp"
#include "tables/series.hpp"

namespace fdverify {

/// Judges a series of errors by the rules of a study. Errors whose name gives no norm are stored as
/// the max norm's.
CaseResult judge_series(const Series& series, OrderClaim claim);

}  // namespace fdverify
