// The part of the error that falls more slowly than claimed.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/smoothing.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

double size_in_norm(const Case& spec, const Field& field) {
  const std::vector<double> weights(field.size(), 1.0 / static_cast<double>(field.size()));
  const auto norms = kernels::error_norms(field, weights, field, 0);
  return in_norm({norms.max, norms.l1, norms.l2, norms.l2}, spec.plan->expect.norm);
}

// What a combination of the levels from `first` on leaves of an error h^order, with h = 1 on
// `level`.
double response(const Sequence& sequence, const std::vector<double>& weights, std::size_t first,
                std::size_t level, double order) {
  // A difference holds nothing of order 0.
  if (sequence.differences && std::abs(order) < threshold::least_order)
    order = threshold::least_order;
  const auto term = [&](std::size_t i) {
    return std::pow(sequence.spacing(i) / sequence.spacing(level), order);
  };
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    sum += weights[i] * (term(first + i) - (sequence.differences ? term(first + i + 1) : 0));
  }
  return sum;
}

// Richardson's table, at any ratios: each pass combines neighbours so that one order cancels. What
// is left is one combination of the levels first...level, or two if there is a level to spare.
std::vector<std::vector<double>> cancelling(const Sequence& sequence, std::size_t first,
                                            std::size_t level, const std::vector<double>& orders) {
  std::vector rows(level + 1 - first, std::vector(level + 1 - first, 0.0));
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i][i] = 1;
  for (const double order : orders) {
    const auto left = [&](std::size_t i) {
      return response(sequence, rows[i], first, level, order);
    };
    for (std::size_t i = 0; i + 1 < rows.size(); ++i)
      rows[i] = blend(1, rows[i + 1], -left(i + 1) / left(i), rows[i]);
    rows.pop_back();
  }
  return rows;
}

bool is_whole(double order) { return std::abs(order - std::round(order)) < threshold::whole_order; }

}  // namespace

Defect error_without(const Examination& exam, std::size_t level,
                     const std::vector<double>& orders) {
  const Sequence& sequence = exam.sequence;
  const std::size_t first = level - std::min(level, orders.size() + 1);
  const auto rows = cancelling(sequence, first, level, orders);
  Defect defect{.points = probe_points(sequence.errors[level]->points_of(exam.unknown),
                                       sequence.errors[first]->points_of(exam.unknown)),
                .level = level};
  std::vector combinations(rows.size(), Field(defect.points.size()));
  Field error;
  for (std::size_t i = first; i <= level; ++i) {
    error = error_at(*sequence.errors[i], exam.unknown, defect.points);
    for (std::size_t r = 0; r < rows.size(); ++r)
      combinations[r] = blend(1, combinations[r], rows[r][i - first], error);
  }

  const auto size = [&](const Field& field) { return size_in_norm(exam.spec, field); };
  const auto left = [&](const std::vector<double>& row, double order) {
    return response(sequence, row, first, level, order);
  };
  // Rounding that rivals the remainder would hide its shape and its order.
  const Field remainder = combinations.back();
  if (sequence.errors[level]->round_off[exam.unknown].rounding >
      threshold::felt_departure * max_abs(remainder)) {
    std::ranges::transform(combinations, combinations.begin(), BoxMeans(defect.points));
  }
  double order = 0;
  if (rows.size() == 2) {
    order = order_for_ratio(size(combinations[0]) / size(combinations[1]), [&](double q) {
      return std::abs(left(rows[0], q) / left(rows[1], q));
    });
    defect.order = order;
    defect.steady = likeness(combinations[0], combinations[1]) > threshold::same_shape;
  }
  // Differences that do not fall have no limit to be measured from, and stand as they are.
  const bool as_it_is =
      !std::isfinite(order) || (sequence.differences && order < threshold::order_noise);
  const double scale =
      as_it_is
          ? 1
          : 1 / left(rows.back(),
                     orders.empty() ? order : std::min(order, orders[0] - threshold::order_noise));
  defect.field = blend(scale, remainder, 0, error);
  defect.share = size(defect.field) / size(error);
  defect.noise = std::abs(scale) * std::sqrt(inner(rows.back(), rows.back()));
  return defect;
}

// Round-off can keep one shape as it grows, but not as it falls or stands still.
std::optional<Defect> low_order_part(const Examination& exam, std::size_t level,
                                     const std::vector<double>& orders) {
  if (level <= orders.size()) return std::nullopt;
  Defect defect = error_without(exam, level, orders);
  if (!defect.steady || !(defect.share > threshold::least_share) ||
      !(defect.order < *exam.claim.order - exam.claim.tolerance() -
                           threshold::order_gap * std::min(*exam.claim.order, 1.0))) {
    return std::nullopt;
  }
  const RoundOff& round_off = exam.sequence.errors[level]->round_off[exam.unknown];
  const Departure departure = exam.samples(exam.sequence, "max")[level].departure;
  const bool doubtful = defect.order < -threshold::order_noise || departure == Departure::unproven;
  const double size = max_abs(defect.field);
  defect.proven = departure == Departure::signal ||
                  size > defect.noise * (doubtful ? round_off.bound : round_off.repeatable);
  const bool suspect =
      departure != Departure::noise && orders.size() == 1 && defect.order > -threshold::order_noise;
  return size > negligible_part(exam, *exam.sequence.errors[level]) && (defect.proven || suspect)
             ? std::optional(std::move(defect))
             : std::nullopt;
}

double negligible_part(const Examination& exam, const Run& run) {
  const bool elements = exam.spec.meaning.values == ValueKind::elements;
  return std::max(exam.claim.floor,
                  elements ? threshold::least_share * run.errors[exam.unknown].max : 0);
}

// Where a higher order may pass, that is the one to cancel.
double leading_order(const Examination& exam) {
  const double observed = std::round(exam.table.order);
  return exam.claim.at_least && observed > *exam.claim.order + threshold::same_order
             ? observed
             : *exam.claim.order;
}

std::size_t finest_usable(const Examination& exam) {
  std::size_t level = exam.table.levels.size() - 1;
  while (level > 1 && !exam.table.levels[level].used) --level;
  return level;
}

Defect find_defect(const Examination& exam) {
  if (roughness_of(exam.spec, exam.sequence.runs, exam.unknown) >= Roughness::kink) {
    if (auto standing = find_standing_error(exam)) return std::move(*standing);
  }
  const std::size_t usable = finest_usable(exam);
  for (std::size_t level = exam.sequence.errors.size(); exam.claim.order && level-- > usable;) {
    const double p = leading_order(exam);
    auto found = low_order_part(exam, level, {p});
    if (found && is_whole(found->order)) return *found;
    // The term after the claimed one may be blurring it.
    for (const double next : {p + 1, p + 2}) {
      const auto purer = low_order_part(exam, level, {p, next});
      if (purer && is_whole(purer->order)) return *purer;
    }
    if (found) return *found;
  }
  // What appears from one level to the next, as when an iteration gives out, has no shape to keep.
  if (exam.claim.order && usable >= 2 && !exam.table.swings) {
    Defect rest = error_without(exam, usable, {leading_order(exam)});
    if (rest.order < threshold::order_noise &&
        exam.table.levels[usable - 1].order > *exam.claim.order - threshold::order_gap) {
      rest.steady = false;
      return rest;
    }
  }
  Defect whole = error_without(exam, usable, {});
  // A rough error is poorly sampled by the defect's points, and the table knows its order better.
  if (!whole.steady && std::isfinite(exam.table.levels[usable].order)) {
    whole = {whole.points, error_at(*exam.sequence.errors[usable], exam.unknown, whole.points),
             exam.table.levels[usable].order, usable};
  }
  return whole;
}

ErrorPart summary_of(const Examination& exam, const Defect& defect) {
  const Run& run = *exam.sequence.errors[defect.level];
  return {name_of(exam.spec, run), defect.order,
          max_abs(defect.field),   defect.share,
          defect.steady,           run.round_off[exam.unknown].repeatable};
}

}  // namespace fdverify
