#pragma once

#include <functional>
#include <span>

#include "order/judge.hpp"

namespace fdverify {

/// log(e0/e1)/log(h0/h1), or NaN if that is not finite.
double pair_order(const Sample& coarse, const Sample& fine);

/// For printing with two decimals: never "-0.00".
inline double as_shown(double order) { return order < 0 && order > -0.005 ? 0 : order; }

struct FittedOrder {
  double order = not_measured;
  double low = not_measured;  ///< the 95% confidence interval, which takes three samples
  double high = not_measured;
  double standard_error = not_measured;
};

/// The least-squares slope of log(error) against log(spacing).
FittedOrder fit_order(std::span<const Sample> samples);

/// The order at which `ratio_at`, which rises with it, gives this ratio; NaN unless that is
/// positive and finite.
double order_for_ratio(double ratio, const std::function<double(double)>& ratio_at);

/// The order p for which differences between runs at h0 > h1 > h2 have this ratio:
/// (h0^p - h1^p)/(h1^p - h2^p). NaN if the ratio is not positive and finite.
double order_of_differences(double h0, double h1, double h2, double ratio);

/// A difference is C*(h0^p - h1^p), which goes as h0^p only if the ratios are even. Dividing out
/// the rest, with the p of the finest three runs, leaves errors that do. There are two samples or
/// more, each of a run against the next, and the last run has `finest_spacing`.
void even_out(std::span<Sample> samples, double finest_spacing);

}  // namespace fdverify
