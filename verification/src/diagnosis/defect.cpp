#include "diagnosis/defect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/jumps.hpp"
#include "field/interpolate.hpp"
#include "kernels/norms.hpp"
#include "study/study_plan.hpp"

namespace fdverify {
namespace {

constexpr double same_shape = 0.9;  // the least likeness of one defect on two levels

// Points of the fine run at which the coarse one needs no extrapolation.
Points probe_points(const Points& fine, const Points& coarse) {
  const Points some = subset(fine, coarse.is_tensor() ? 2048 : 256);
  std::vector<Interval> hull;
  for (std::size_t d = 0; d < coarse.dimension(); ++d) hull.push_back(extent(coarse.axis(d)));
  Points::Arrays inside(some.dimension());
  for (std::size_t i = 0; i < some.size(); ++i) {
    bool within = true;
    for (std::size_t d = 0; d < hull.size(); ++d) {
      within = within && some.axis(d)[i] >= hull[d].lo && some.axis(d)[i] <= hull[d].hi;
    }
    for (std::size_t d = 0; within && d < hull.size(); ++d) inside[d].push_back(some.axis(d)[i]);
  }
  const std::size_t count = inside[0].size();
  return count == 0 ? some : Points::scattered(std::move(inside), std::vector(count, 1.0));
}

double size_in_norm(const Case& study, const Field& field) {
  const std::vector<double> weights(field.size(), 1.0 / static_cast<double>(field.size()));
  const auto norms = kernels::error_norms(field, weights, field, 0);
  return in_norm({norms.max, norms.l1, norms.l2}, study.plan->expect.norm);
}

double ratio_at(const Sequence& sequence, std::size_t level) {
  return sequence.spacing(level) / sequence.spacing(level - 1);
}

Defect whole_error(const Evidence& evidence, const Sequence& sequence, std::size_t level) {
  const Run& fine = *sequence.errors[level];
  const Run& coarse = *sequence.errors[level - 1];
  Defect defect{.points = probe_points(fine.points, coarse.points), .level = level};
  defect.field = error_at(fine, evidence.unknown, defect.points);
  const Field before = error_at(coarse, evidence.unknown, defect.points);
  defect.order =
      std::log(size_in_norm(evidence.study, defect.field) / size_in_norm(evidence.study, before)) /
      std::log(ratio_at(sequence, level));
  defect.steady = likeness(defect.field, before) > same_shape;
  return defect;
}

// With E = A*h^p + D*h^q, Richardson's combination R = E(h) - rho^p*E(h/rho) is free of A, and
// equals D*h^q*(1 - rho^(p - q)). Two such combinations give q. For a sound solver q is above p.
Defect beside_claim(const Evidence& evidence, const Sequence& sequence, std::size_t level) {
  const Case& study = evidence.study;
  const double p = *evidence.claim.order;
  Defect defect{
      .points = probe_points(sequence.errors[level]->points, sequence.errors[level - 2]->points),
      .order = 0,
      .level = level};
  const auto error = [&](std::size_t i) {
    return error_at(*sequence.errors[i], evidence.unknown, defect.points);
  };
  const Field middle = error(level - 1);
  const Field finest = error(level);
  const double coarse_ratio = ratio_at(sequence, level - 1);
  const double fine_ratio = ratio_at(sequence, level);
  const Field coarse = blend(1, middle, -std::pow(coarse_ratio, p), error(level - 2));
  const Field fine = blend(1, finest, -std::pow(fine_ratio, p), middle);
  const auto kept = [&](double ratio) {
    return 1 - std::pow(ratio, std::max(p - defect.order, 0.3));
  };
  const double fall = size_in_norm(study, fine) / size_in_norm(study, coarse);
  for (int pass = 0; pass < 8; ++pass) {
    defect.order = std::log(fall * kept(coarse_ratio) / kept(fine_ratio)) / std::log(fine_ratio);
  }
  defect.field = blend(1 / kept(fine_ratio), fine, 0, fine);
  defect.share = size_in_norm(study, defect.field) / size_in_norm(study, finest);
  defect.steady = likeness(fine, coarse) > same_shape;
  return defect;
}

bool has_even_ratios(const Sequence& sequence, std::size_t level) {
  const auto alike = [&](std::size_t i) {
    return std::abs(ratio_at(sequence, i) / ratio_at(sequence, i + 1) - 1) < 1e-3;
  };
  return alike(level - 1) && alike(level);
}

// The defect, if there is a part of one shape whose order is clearly below the claim and that is
// more than round-off. Round-off can keep one shape as it grows, but never as it falls or stands
// still.
std::optional<Defect> low_order_part(const Evidence& evidence, const Sequence& sequence,
                                     std::size_t level) {
  constexpr double margin = 0.35;       // beyond the tolerance: orders come in halves at the finest
  constexpr double least_share = 0.01;  // a smaller part could be an iteration's honest tolerance
  constexpr double growing = -0.3;
  if (level < 2 || (sequence.differences && !has_even_ratios(sequence, level))) return std::nullopt;
  Defect defect = beside_claim(evidence, sequence, level);
  const RoundOff& round_off = sequence.errors[level]->round_off[evidence.unknown];
  const double noise = std::max(evidence.claim.floor,
                                defect.order < growing ? round_off.bound : round_off.repeatable);
  const bool stands_out = defect.steady && defect.share > least_share &&
                          max_abs(defect.field) > noise &&
                          defect.order < *evidence.claim.order - evidence.claim.tolerance - margin;
  return stands_out ? std::optional(std::move(defect)) : std::nullopt;
}

// On a grid too coarse for the solution the error is slow too, but there it gathers pace.
bool gains_on_error(const Evidence& evidence, const Sequence& sequence, const Defect& defect) {
  constexpr double margin = 0.1;
  return defect.order < whole_error(evidence, sequence, defect.level).order + margin ||
         defect.share > 1.5;
}

bool is_borne_out(const Evidence& evidence, const Defect& defect) {
  const Sequence& sequence = evidence.sequence;
  for (std::size_t i = defect.level + 1; i < sequence.errors.size(); ++i) {
    const double expected =
        max_abs(defect.field) *
        std::pow(sequence.spacing(i) / sequence.spacing(defect.level), std::max(defect.order, 0.0));
    if (sequence.errors[i]->errors[evidence.unknown].max < expected / 3) return false;
  }
  return true;
}

std::size_t finest_usable(const Evidence& evidence) {
  std::size_t level = evidence.judgement.levels.size() - 1;
  while (level > 1 && !evidence.judgement.levels[level].used) --level;
  return level;
}

std::string describe_hidden(const Evidence& evidence, const Sequence& sequence,
                            const Defect& defect) {
  const std::string where = fmt::format("{:.2g} at {}", max_abs(defect.field),
                                        name_of(evidence.study, *sequence.runs[defect.level]));
  return defect.order < 0.3
             ? fmt::format("a part of the error, {}, does not fall at all", where)
             : fmt::format("a part of the error, {}, has order {:.1f} and is taking over", where,
                           defect.order);
}

std::optional<Sequence> one_level_further(const Evidence& evidence) {
  const Sequence& sequence = evidence.sequence;
  const Case& study = evidence.study;
  const Resolution& last = sequence.runs.back()->resolution;
  Resolution next = sequence.refined == Refined::time
                        ? with_steps(study.problem, last, 2 * last.steps)
                        : resolution_on(study.plan->ladder, study.problem, 2 * last.n);
  // At a fixed dt a finer grid may be unstable.
  if (sequence.refined == Refined::space && study.problem.time) return std::nullopt;
  const auto more = evidence.runner.extra({next});
  if (!more || !all_sound(*more)) return std::nullopt;
  Runs runs = sequence.runs;
  runs.push_back(more->front());
  return sequence.differences ? by_differences(study, runs, sequence.refined)
                              : by_errors(study, runs, sequence.refined);
}

}  // namespace

Field error_at(const Run& run, std::size_t unknown, const Points& points) {
  // The error is already small, so a low order of interpolation will do for it.
  return interpolate(run.points, run.part(run.error, unknown), points, 2);
}

Defect find_defect(const Evidence& evidence) {
  const Sequence& sequence = evidence.sequence;
  const std::size_t usable = finest_usable(evidence);
  std::optional<Defect> found;
  for (std::size_t level = sequence.errors.size();
       evidence.claim.order && !found && level-- > usable;) {
    found = low_order_part(evidence, sequence, level);
  }
  Defect defect = found ? std::move(*found) : whole_error(evidence, sequence, usable);
  // A difference between two levels is the error of the coarser, less that of the finer.
  if (sequence.differences && defect.order > 0.3) {
    const double kept = 1 - std::pow(ratio_at(sequence, defect.level + 1), defect.order);
    defect.field = blend(1 / kept, defect.field, 0, defect.field);
  }
  return defect;
}

HiddenError find_hidden_error(const Evidence& evidence) {
  constexpr double steady_order = 0.35;
  const Sequence& sequence = evidence.sequence;
  if (sequence.errors.size() < 3) return {};
  const std::size_t last = sequence.errors.size() - 1;
  for (std::size_t level = last + 1; level-- > finest_usable(evidence);) {
    const auto defect = low_order_part(evidence, sequence, level);
    if (!defect || !gains_on_error(evidence, sequence, *defect) || !is_borne_out(evidence, *defect))
      continue;
    if (roughness_of(evidence.study, sequence.runs, evidence.unknown) != Roughness::smooth)
      return {};
    const auto earlier = low_order_part(evidence, sequence, level - 1);
    if (earlier && defect->order < earlier->order + steady_order) {
      return {Verdict::fail, describe_hidden(evidence, sequence, *defect)};
    }
    if (level < last) continue;

    const auto further = one_level_further(evidence);
    if (!further) {
      return {Verdict::inconclusive,
              fmt::format("a part of the error seems to have order {:.1f}", defect->order)};
    }
    const auto later = low_order_part(evidence, *further, level + 1);
    if (later && later->order < std::max(defect->order, 0.0) + steady_order) {
      return {Verdict::fail, describe_hidden(evidence, *further, *later)};
    }
  }
  return {};
}

}  // namespace fdverify
