// Binds each member of the evidence to its measurement.
#include <cmath>

#include "diagnosis/measure/measurements.hpp"

namespace fdverify {
namespace {

using View = Lazy<std::shared_ptr<const Examination>>;

// The errors include that of a spacing which stays the same on every level.
bool holds_a_spacing(const Examination& exam) {
  return exam.spec.problem.time && exam.spec.problem.dimension() > 0 &&
         exam.sequence.refined != Refined::both && !exam.sequence.differences;
}

std::shared_ptr<const Examination> of_differences(Examination exam) {
  exam.sequence = by_differences(exam.spec, exam.sequence.runs, exam.sequence.refined);
  exam.claim.differences = true;
  exam.table = judge_order(exam.samples(exam.sequence, exam.spec.plan->expect.norm), exam.claim);
  return std::make_shared<const Examination>(std::move(exam));
}

template <class Measure>
auto on(const View& view, Measure measure) {
  return [view, measure] { return measure(**view); };
}

void add_failure(const View& view, bool in_box, Evidence& evidence) {
  const Lazy<Defect> defect = on(view, find_defect);
  const auto on_defect = [&](auto measure) {
    return [view, defect, measure] { return measure(**view, *defect); };
  };
  evidence.order = on(view, [](const Examination& exam) { return exam.table.order; });
  evidence.of_differences =
      on(view, [](const Examination& exam) { return exam.sequence.differences; });
  evidence.orders_by_norm = on(view, orders_by_norm);
  evidence.error_size = on(view, error_size_of);
  evidence.remainder = on(view, [](const Examination& exam) {
    const std::size_t level = finest_usable(exam);
    return level < 2 ? ErrorPart{}
                     : summary_of(exam, error_without(exam, level, {*exam.claim.order}));
  });
  evidence.whole_steps = on(view, try_whole_steps);
  evidence.defect = on_defect(summary_of);
  evidence.time_share = on_defect(time_share_of);
  evidence.defect_as_step = on_defect([](const Examination& exam, const Defect& found) {
    if (exam.spec.plan->ladder.chosen_dt) return StepFit{};
    return fit_step(exam, *exam.sequence.runs[found.level], found.points, found.field);
  });
  evidence.change_with_dt = on_defect([](const Examination& exam, const Defect& found) {
    const auto probe = probe_time(exam, *exam.sequence.errors[found.level], found.points);
    return probe ? share_of(probe->first, found.field) : 0;
  });
  evidence.drops_a_step = on(view, drops_a_step);
  evidence.data_keep_time = on(view, data_keep_time);
  evidence.interior_residual = on_defect(interior_residual);
  evidence.peak = on_defect(in_box ? peak_of : peak_in_domain);
  evidence.walls = on_defect(in_box ? wall_residuals : residuals_in_domain);
  evidence.averaging = on_defect(averaging_fit);
  evidence.nodal_values = on(view, nodal_values_of);
  evidence.resemblance = on_defect(resemblance_of);
}

}  // namespace

Evidence error_evidence(const Examination& exam) {
  const Case& spec = exam.spec;
  const View given = std::make_shared<const Examination>(exam);
  const Lazy<std::optional<FoundTerm>> term = on(given, find_lower_term);
  const bool may_have_term = exam.claim.order && exam.table.verdict != Verdict::fail &&
                             !holds_a_spacing(exam) && exam.sequence.errors.size() >= 3;
  // With the run that bore out a term of lower order.
  const View longest = [=] {
    return may_have_term && *term
               ? std::make_shared<const Examination>((*given)->about((*term)->sequence))
               : *given;
  };
  Evidence evidence{
      .claim = exam.claim,
      .table = exam.table,
      .runs = exam.sequence.runs.size(),
      .time = spec.problem.time,
      .has_space = spec.problem.dimension() > 0,
      .roughness =
          on(given,
             [](const Examination& e) { return roughness_of(e.spec, e.sequence.runs, e.unknown); }),
      .ripple = on(given, ripple_of),
      .front =
          on(given,
             [](const Examination& e) { return front_offset(e.spec, e.sequence.runs, e.unknown); }),
      .front_sets_error = spec.plan->expect.norm != "max",
      .lower_term = [term] { return *term ? std::optional((*term)->term) : std::nullopt; },
      .standing_error = on(given,
                           [](const Examination& e) {
                             const auto found = find_standing_error(e);
                             return found ? std::optional(summary_of(e, *found)) : std::nullopt;
                           }),
      .step_offsets = on(given, step_offsets_of),
      .outliers = on(longest, outliers_of),
      .time_scatter = on(longest, time_scatter_of),
      .growth = on(longest, growth_of),
      .grids = on(longest, grid_counts)};
  View failed = longest;
  if (holds_a_spacing(exam)) {
    const View differences = on(given, of_differences);
    evidence.held = HeldSpacing{
        exam.sequence.refined == Refined::time,
        on(differences,
           [](const Examination& e) {
             return judge_errors(e.spec, e.sequence, e.claim).deciding().verdict == Verdict::pass;
           }),
        on(differences, [](const Examination& e) { return e.table; }),
        on(given, held_spacing_change)};
    failed = [=] { return (*differences)->table.verdict == Verdict::fail ? *differences : *given; };
  }
  add_failure(failed, spec.meaning.domain.is_box(), evidence);
  return evidence;
}

}  // namespace fdverify
