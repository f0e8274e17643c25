// Looks into errors that meet the claim, or nearly, for a term that will take over.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/norms.hpp"

namespace fdverify {
namespace {

std::optional<Sequence> one_level_further(const Examination& exam) {
  const Sequence& sequence = exam.sequence;
  Runs runs = sequence.runs;
  runs.push_back(next_run(exam));
  if (!runs.back() || !all_sound(runs)) return std::nullopt;
  return sequence.differences ? by_differences(exam.spec, runs, sequence.refined)
                              : by_errors(exam.spec, runs, sequence.refined);
}

FoundTerm found_term(const Examination& exam, const Defect& defect, bool confirmed = true) {
  return {{name_of(exam.spec, *exam.sequence.runs[defect.level]), defect.order,
           max_abs(defect.field), confirmed},
          exam.sequence};
}

// The error of a rough solution is no series in h. On a rough mesh it is one only but for scatter.
bool is_beyond_scatter(const Examination& exam, const Defect& defect) {
  const Runs& runs = exam.sequence.runs;
  return roughness_of(exam.spec, runs, exam.unknown) == Roughness::smooth &&
         (!exam.table.swings || !is_bound_to_scatter(exam.spec, runs, exam.unknown) ||
          defect.share > threshold::nearly_all);
}

// On a grid too coarse for the solution the error is slow too, but there it gathers pace.
bool gains_on_error(const Examination& exam, const Defect& defect) {
  return defect.share > 1 + threshold::most ||
         defect.order < error_without(exam, defect.level, {}).order + threshold::least_order;
}

bool lasts(const Examination& exam, const Defect& defect) {
  const Sequence& sequence = exam.sequence;
  for (std::size_t i = defect.level + 1; i < sequence.errors.size(); ++i) {
    const double fall =
        std::pow(sequence.spacing(i) / sequence.spacing(defect.level), std::max(defect.order, 0.0));
    if (sequence.errors[i]->errors[exam.unknown].max <
        threshold::material * fall * max_abs(defect.field))
      return false;
  }
  return true;
}

// With E = A*h^p + D*h^q, cancelling the first term on successive pairs of levels leaves fields
// that show q. For a sound solver q is above p. It must show twice, since once can be chance.
std::optional<FoundTerm> beside_claimed_term(const Examination& exam) {
  const std::vector orders{leading_order(exam)};
  const std::size_t last = exam.sequence.errors.size() - 1;
  for (std::size_t level = last + 1; level-- > finest_usable(exam);) {
    const auto defect = low_order_part(exam, level, orders);
    if (!defect || !gains_on_error(exam, *defect) || !lasts(exam, *defect)) continue;
    if (!is_beyond_scatter(exam, *defect)) return std::nullopt;
    const auto earlier = low_order_part(exam, level - 1, orders);
    if (defect->proven && earlier && defect->order < earlier->order + threshold::order_gap)
      return found_term(exam, *defect);
    if (level < last) {
      const Defect later = error_without(exam, level + 1, orders);
      if (defect->proven && later.steady && later.order > threshold::growing_order * 2 &&
          later.order < defect->order)
        return found_term(exam, *defect);
      continue;
    }
    const auto further = one_level_further(exam);
    if (!further) return found_term(exam, *defect, false);
    const auto later = low_order_part(exam.about(*further), level + 1, orders);
    if (later && later->order < std::max(defect->order, 0.0) + threshold::order_gap)
      return found_term(exam.about(*further), *later, later->proven);
  }
  return std::nullopt;
}

// The term after the claimed one, of order p + 1 or p + 2, can mask a defect of its own size. If
// what is left without the claimed term falls too slowly to be that term, and cancelling either of
// them too leaves a good part of it, something else is there.
bool has_masked_term(const Examination& exam, const Defect& rest) {
  const double p = leading_order(exam);
  const double noise = exam.sequence.errors[rest.level]->round_off[exam.unknown].repeatable;
  const double least = std::max(
      {threshold::least_share, threshold::masked_share * rest.share, 2 * p * step_jitter(exam)});
  if (!(rest.share > threshold::least_share) ||
      (rest.steady && rest.order > p + threshold::masked_order))
    return false;
  bool slow = false;
  for (const double next : {p + 1, p + 2}) {
    const Defect purer = error_without(exam, rest.level, {p, next});
    if (!(purer.share > least) || max_abs(purer.field) < purer.noise * noise) return false;
    slow = slow || (std::isnan(purer.order) ? likeness(purer.field, rest.field) > threshold::most
                                            : purer.order < p + threshold::same_order);
  }
  return slow;
}

std::optional<FoundTerm> beside_next_term(const Examination& exam) {
  const double p = leading_order(exam);
  const std::size_t level = exam.sequence.errors.size() - 1;
  if (level < 3 && exam.table.verdict == Verdict::pass) return std::nullopt;
  if (finest_usable(exam) < level) return std::nullopt;
  const Defect rest = error_without(exam, level, {p});
  if (!has_masked_term(exam, rest) || !is_beyond_scatter(exam, rest)) return std::nullopt;
  const auto further = one_level_further(exam);
  for (const double next : {p + 1, p + 2}) {
    const auto defect =
        further ? low_order_part(exam.about(*further), level + 1, {p, next}) : std::nullopt;
    if (!defect || std::abs(defect->order - std::round(defect->order)) > threshold::order_gap)
      continue;
    // Nothing that is left beside the claimed term alone may speak against it.
    const Defect simpler = error_without(exam.about(*further), level + 1, {p});
    if (simpler.order < rest.order + threshold::least_order &&
        simpler.order < p + threshold::same_order)
      return found_term(exam.about(*further), *defect);
  }
  return std::nullopt;
}

}  // namespace

std::optional<FoundTerm> find_lower_term(const Examination& exam) {
  auto found = beside_claimed_term(exam);
  return found ? found : beside_next_term(exam);
}

}  // namespace fdverify
