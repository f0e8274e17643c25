#pragma once

#include "diagnosis/rules/rules.hpp"

namespace fdverify::rule {

using OnRuns = std::optional<Finding>(const RunEvidence&);
using OnErrors = std::optional<Finding>(const Evidence&);

// breakdown.cpp
OnRuns dead_run, blow_up, non_finite_values, reported_time, changing_domain, repeated_solution,
    wild_coarse_level;
// instability.cpp
OnErrors growing_ripple, growing_error;
// fronts.cpp
OnErrors misplaced_front, front_speed, rough_solution, rough_data;
// steps.cpp
OnErrors late_wall, step_within_order, stray_step, uneven_final_time, step_as_defect, other_time;
// ladder.cpp
OnErrors held_spacing_drift, mixed_terms, minor_unknown, short_ladder, capped_grid, held_spacing,
    unresolved, next_term, few_steps;
// averages.cpp
OnErrors cell_averages;
// elements.cpp
OnErrors nodal_superconvergence, low_degree_cells;
// defect.cpp
OnErrors lower_term, standing_error, time_error, wall_error, wrong_limit, space_error, unexplained;

// What several rules share.

/// What to say of an instability, after the opening sentence.
Explanation unstable_cause(const GrowthSite& site, std::string opening);
/// A failure for one cause, with the verdict's line left as it is.
inline Finding failure(Explanation cause, std::string evidence = {}) {
  return {Verdict::fail, "", {std::move(cause)}, std::move(evidence)};
}
/// The table's line, and then what speaks against it.
std::string despite_order(const Evidence& evidence, const std::string& objection);
/// Whether the rules of the stage `hidden` have anything to go on.
bool may_hide_a_fault(const Evidence& evidence);
/// The defect does not fall.
bool stands_still(const Evidence& evidence);
/// It stands still, keeps its shape, and is measured against the exact solution.
bool has_wrong_limit(const Evidence& evidence);
/// That limit changes with dt at a fixed h.
bool limit_depends_on_dt(const Evidence& evidence);
/// The defect falls, but too slowly.
bool has_low_order(const Evidence& evidence);
/// How sure it is that such a defect is one in time, if it may be.
std::optional<Confidence> blame_on_time(const Evidence& evidence);

}  // namespace fdverify::rule
