#include "diagnosis/rules/list.hpp"

#include <cmath>

namespace fdverify {

std::span<const Rule<RunEvidence>> run_rules() {
  static constexpr auto rules = std::to_array<Rule<RunEvidence>>({
      {Stage::opening, "dead-run", rule::dead_run},
      {Stage::opening, "blow-up", rule::blow_up},
      {Stage::opening, "non-finite-values", rule::non_finite_values},
      {Stage::opening, "reported-time", rule::reported_time},
      {Stage::opening, "changing-domain", rule::changing_domain},
      {Stage::opening, "repeated-solution", rule::repeated_solution},
      {Stage::opening, "wild-coarse-level", rule::wild_coarse_level},
  });
  return rules;
}

std::span<const Rule<Evidence>> error_rules() {
  static constexpr auto rules = std::to_array<Rule<Evidence>>({
      {Stage::hidden, "growing-ripple", rule::growing_ripple},
      {Stage::hidden, "misplaced-front", rule::misplaced_front},
      {Stage::hidden, "lower-term", rule::lower_term},
      {Stage::hidden, "standing-error", rule::standing_error},
      {Stage::hidden, "late-wall", rule::late_wall},
      {Stage::hidden, "step-within-order", rule::step_within_order},

      {Stage::excuse, "held-spacing-drift", rule::held_spacing_drift},
      {Stage::excuse, "mixed-terms", rule::mixed_terms},
      {Stage::excuse, "minor-unknown", rule::minor_unknown},

      {Stage::doubt, "stray-step", rule::stray_step},
      {Stage::doubt, "uneven-final-time", rule::uneven_final_time},
      {Stage::doubt, "growing-error", rule::growing_error},
      {Stage::doubt, "front-speed", rule::front_speed},
      {Stage::doubt, "short-ladder", rule::short_ladder},
      {Stage::doubt, "capped-grid", rule::capped_grid},
      {Stage::doubt, "held-spacing", rule::held_spacing},
      {Stage::doubt, "nodal-superconvergence", rule::nodal_superconvergence},

      {Stage::failure, "rough-solution", rule::rough_solution},
      {Stage::failure, "cell-averages", rule::cell_averages},
      {Stage::failure, "low-degree-cells", rule::low_degree_cells},
      {Stage::failure, "unresolved", rule::unresolved},
      {Stage::failure, "next-term", rule::next_term},
      {Stage::failure, "few-steps", rule::few_steps},

      {Stage::blame, "step-as-defect", rule::step_as_defect},
      {Stage::blame, "time-error", rule::time_error},
      {Stage::blame, "wall-error", rule::wall_error},
      {Stage::blame, "other-time", rule::other_time},
      {Stage::blame, "rough-data", rule::rough_data},
      {Stage::blame, "wrong-limit", rule::wrong_limit},
      {Stage::blame, "space-error", rule::space_error},

      {Stage::fallback, "unexplained", rule::unexplained},
  });
  return rules;
}

std::string rule::despite_order(const Evidence& evidence, const std::string& objection) {
  return std::isnan(evidence.table.fitted_order) ? objection
                                                 : evidence.table.message + ", but " + objection;
}

bool rule::may_hide_a_fault(const Evidence& evidence) {
  return evidence.claim.order && !evidence.held && evidence.table.levels.size() >= 3;
}

}  // namespace fdverify
