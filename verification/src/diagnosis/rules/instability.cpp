// Instabilities that have not yet swamped the solution.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"
#include "order/fit.hpp"

namespace fdverify::rule {

Explanation unstable_cause(const GrowthSite& site, std::string opening) {
  if (site.wavelength < threshold::short_wave)
    opening += fmt::format(" The growth is at a wavelength of {:.1f} cells.", site.wavelength);
  std::string advice = site.bound.value_or(
      site.has_space ? "Look at the time step, the upwind side and the signs."
                     : "Look at the time step, which a stiff equation limits, and at the signs.");
  if (advice.starts_with("the ")) advice[0] = 'T';
  return {CauseKind::unstable,
          fmt::format("{} {}{}", opening, advice, advice.ends_with('.') ? "" : ".")};
}

// An instability starts from round-off, so it can be far below the error on one level and swamp the
// next.
std::optional<Finding> growing_ripple(const Evidence& evidence) {
  if (!may_hide_a_fault(evidence)) return std::nullopt;
  const Ripple& ripple = *evidence.ripple;
  if (ripple.before == 0 ||
      ripple.finest <= std::max(ripple.round_off, threshold::ripple_growth * ripple.before) ||
      !*ripple.next_level) {
    return std::nullopt;
  }
  const GrowthSite& next = **ripple.next_level;
  return Finding{
      Verdict::fail,
      despite_order(evidence, "the error grows at the next level, " + next.level),
      {unstable_cause(
          next,
          fmt::format("Waves a few cells long have already grown from {:.2g} to {:.2g} at {}.",
                      ripple.before, ripple.finest, ripple.level))},
      fmt::format("ripple {:.2g} after {:.2g}, round-off up to {:.2g}", ripple.finest,
                  ripple.before, ripple.round_off)};
}

// An error that grows with refinement is an instability only if it is in short waves, or has grown
// past the solution. One bad node is rough too, but does not go up and down.
std::optional<Finding> growing_error(const Evidence& evidence) {
  using namespace threshold;
  if (evidence.runs < 3 || !evidence.time || *evidence.roughness == Roughness::jump)
    return std::nullopt;
  const auto& [errors, swings, site] = *evidence.growth;
  const Sample& fine = errors.back();
  const Sample& coarse = errors[errors.size() - 2];
  const double order = pair_order(coarse, fine);
  const bool rough = site.wavelength < short_wave && swings > least_swings;
  const bool vast = fine.error > diverged * fine.size && fine.error > overwhelming * coarse.error;
  if (fine.error <= fine.round_off || !(vast || (rough && order < rising_order)))
    return std::nullopt;
  return failure(unstable_cause(site, fmt::format("The error grows from {:.3g} to {:.3g} at {}.",
                                                  coarse.error, fine.error, site.level)),
                 fmt::format("order {:.2f}, wavelength {:.1f} cells, {:.0f} swings", order,
                             site.wavelength, swings));
}

}  // namespace fdverify::rule
