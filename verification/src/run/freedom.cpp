#include "run/freedom.hpp"

#include <cmath>

#include "fdverify/internal/norms.hpp"
#include "field/region.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

Adjustment fit_freedom(const Case& spec, const Run& run, std::size_t k,
                       std::span<const double> values, double t) {
  const UpTo freedom = spec.plan->expect.freedom_of(k);
  if (freedom == UpTo::nothing || values.empty()) return {};
  const Sites& sites = run.layout[k];
  const Expr reference = spec.exact.empty() ? 0 : spec.exact[k];
  const FitSums sums =
      sites.kind == ValueKind::elements
          ? element_error(sites, values, reference, t, spec.measure, region_of(spec, run, k)).sums
          : fit_sums(values, weights_of(sites, spec.measure),
                     values_of(reference, sites, spec.measure, t));
  if (!spec.exact.empty() || freedom == UpTo::constant) return best_adjustment(freedom, sums);
  const double size = std::sqrt(sums.square / sums.mass);
  return {.factor = std::isnormal(size) ? 1 / size : 1};
}

}  // namespace

std::span<const double> FreedomFit::adjust(std::span<const double> values, double t) {
  if (spec_.plan->expect.up_to.empty()) return values;
  given_.assign(values.begin(), values.end());
  adjusted_ = given_;
  adjustments_.clear();
  for (std::size_t k = 0; k < spec_.problem.unknowns.size(); ++k) {
    adjustments_.push_back(fit_freedom(spec_, run_, k, run_.part(given_, k), t));
    adjustments_.back().apply(run_.layout.part(adjusted_, k));
  }
  return adjusted_;
}

std::vector<RoundOff> FreedomFit::round_off(const Scales& scales,
                                            const std::vector<double>& sizes) const {
  if (adjustments_.empty()) return round_off_of(spec_, scales, sizes, run_);
  Run given = run_;
  given.values = given_;
  std::vector<double> given_sizes = sizes;
  const auto is_free = [&](std::size_t k) {
    return spec_.plan->expect.freedom_of(k) != UpTo::nothing;
  };
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    if (is_free(k)) given_sizes[k] = max_abs(given.part(given_, k));
  }
  std::vector<RoundOff> all = round_off_of(spec_, scales, given_sizes, given);
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k].size = sizes[k];
    for (const auto part :
         {&RoundOff::rounding, &RoundOff::bound, &RoundOff::repeatable, &RoundOff::systematic}) {
      all[k].*part *= std::abs(adjustments_[k].factor);
    }
  }
  return all;
}

}  // namespace fdverify
