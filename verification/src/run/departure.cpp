#include "run/departure.hpp"

#include <algorithm>
#include <cmath>

#include "field/smoothing.hpp"
#include "model/thresholds.hpp"

namespace fdverify {
namespace {

/// A level's remainder is its error less that of the level before, carried on at the claimed order.
struct Remainder {
  double size = 0;       ///< of its smooth part; 0 unless that is more than noise and a trace
  bool felt = false;     ///< whether it moves the order
  bool repeats = false;  ///< the level before has the same, or the same of a lower order
  double fresh = 0;      ///< what is new in it, if that is too much for any term in h
};

Remainder remainder_at(const Sequence& sequence, std::size_t unknown, std::size_t level,
                       double order) {
  using namespace threshold;
  const Run& run = *sequence.errors[level];
  const RoundOff& round_off = run.round_off[unknown];
  const std::size_t first = level - std::min<std::size_t>(level, 2);
  const Points points =
      probe_points(run.points_of(unknown), sequence.errors[first]->points_of(unknown));
  const BoxMeans means(points);
  const auto error = [&](std::size_t i) {
    return means(error_at(*sequence.errors[i], unknown, points));
  };
  const auto fall = [&](std::size_t i) {
    return std::pow(sequence.spacing(i) / sequence.spacing(i - 1), order);
  };
  const Field fine = error(level);
  const Field middle = error(level - 1);
  const Field now = blend(1 / (1 - fall(level)), fine, -fall(level) / (1 - fall(level)), middle);
  const Field before = level < 2 ? Field(now.size())
                                 : blend(1 / (1 - fall(level - 1)), middle,
                                         -fall(level - 1) / (1 - fall(level - 1)), error(first));

  // Rounding is uniform within its bound, so its deviation is 1/sqrt(3) of that.
  const double rounding =
      round_off.rounding / std::sqrt(3.0) / (1 - fall(level)) *
      means.noise_share(interpolate(run.layout[unknown], run.part(run.values, unknown), points, 2));
  const double noise = std::hypot(noise_sigmas * rounding, round_off.systematic);
  const double size = root_mean_square(now);
  const double whole = root_mean_square(fine);
  const bool is_next_term = size < fall(level) * root_mean_square(before);
  if (std::min(size, whole) <= noise || size < least_share * whole || is_next_term) return {};

  const auto unexplained = [&](double least) {
    return root_mean_square(
        blend(1, now, -std::clamp(share_of(now, before), least, 1 + same_size), before));
  };
  const double fresh = unexplained(0);
  const bool too_much =
      level >= 2 && fresh > std::max({noise, root_mean_square(before),
                                      most * fall(level) * root_mean_square(middle)});
  const double slowest =
      fall(level) * std::pow(sequence.spacing(level - 1) / sequence.spacing(level), same_order);
  return {
      size, size >= felt_departure * whole,
      level >= 2 && unexplained(slowest) < std::hypot(same_size * size, noise_sigmas * rounding),
      too_much ? fresh : 0};
}

}  // namespace

Field error_at(const Run& run, std::size_t unknown, const Points& points) {
  // The error is already small, so a low order of interpolation will do for it.
  return interpolate(run.layout[unknown], run.part(run.error, unknown), points, 2);
}

Points probe_points(const Points& fine, const Points& coarse) {
  return within(subset(fine, coarse.is_tensor() ? 2048 : 256), hull_of(coarse));
}

std::vector<Departure> departures_of(const Sequence& sequence, std::size_t unknown, double order) {
  const std::size_t count = sequence.errors.size();
  const auto round_off = [&](std::size_t i) { return sequence.errors[i]->round_off[unknown]; };
  std::vector<Remainder> remainders(count);
  double seen = 0;  // the share of its worst case that single precision has been seen to reach
  for (std::size_t i = 1; i < count; ++i) {
    if (threshold::felt_round_off * sequence.errors[i]->errors[unknown].max > round_off(i).bound)
      continue;
    remainders[i] = remainder_at(sequence, unknown, i, order);
    if (remainders[i].size <= round_off(i).bound)
      seen = std::max(seen, remainders[i].fresh / round_off(i).bound);
  }
  std::vector departures(count, Departure::noise);
  for (std::size_t i = 1; i < count; ++i) {
    if (remainders[i].size == 0) continue;
    const bool lasts = remainders[i].repeats && remainders[i - 1].repeats;
    const bool possible = round_off(i).may_be_single && remainders[i].size <= round_off(i).bound;
    if (lasts || (remainders[i].felt && !possible)) {
      departures[i] = Departure::signal;
    } else if (remainders[i].size > threshold::outlier * seen * round_off(i).bound) {
      departures[i] = remainders[i].felt ? Departure::unproven : Departure::faint;
    }
  }
  return departures;
}

}  // namespace fdverify
