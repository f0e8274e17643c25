#pragma once

#include <optional>
#include <vector>

#include "diagnosis/measure/evidence.hpp"
#include "model/study_plan.hpp"
#include "model/thresholds.hpp"
#include "run/departure.hpp"

// One function for each member of the evidence, which says what the numbers mean.
namespace fdverify {

// defect.cpp

/// The part of the error that falls more slowly than claimed, as a field on one level.
struct Defect {
  Points points{};
  Field field{};
  double order = not_measured;
  std::size_t level = 0;
  double share = 1;     ///< its size over that of the whole error there
  bool steady = false;  ///< whether it has the same shape on the level before
  bool proven = true;   ///< false if single precision could be what it is
  double noise = 1;     ///< the multiple of a run's round-off that may be in the field
};

/// What is left of the error on this level once the terms of these orders are extrapolated away,
/// which takes one coarser level for each. Its own order takes one more, and is NaN without it.
Defect error_without(const Examination& exam, std::size_t level, const std::vector<double>& orders);

/// That remainder, if it keeps its shape, is clearly below the claimed order, and is more than
/// round-off and more than a trace.
std::optional<Defect> low_order_part(const Examination& exam, std::size_t level,
                                     const std::vector<double>& orders);

/// The size below which a part of the error's field is nothing to the errors that are judged. The
/// field of elements is that at their nodes, which may be far below the interpolant's error.
double negligible_part(const Examination& exam, const Run& run);

/// The order of the error's leading term, if the claim holds.
double leading_order(const Examination& exam);

/// The finest level that round-off has not reached, and at least the second.
std::size_t finest_usable(const Examination& exam);

/// The defect on that level or a finer one. If no part of low order stands out from the rest, it is
/// the whole error. The sequence has two errors or more.
Defect find_defect(const Examination& exam);

ErrorPart summary_of(const Examination& exam, const Defect& defect);

// lower_term.cpp

/// The term, and the sequence in which it shows, which may be a level longer.
struct FoundTerm {
  LowerTerm term{};
  Sequence sequence{};
};
/// Only a suspicion leads to an extra run, one level finer, which must bear it out.
std::optional<FoundTerm> find_lower_term(const Examination& exam);

// standing_error.cpp

/// The error at the points where the last two refinements have left it as it was, if they matter.
/// It needs no series in h, and so serves where the solution or the mesh is rough.
std::optional<Defect> find_standing_error(const Examination& exam);

// growth.cpp
GrowthSite growth_site(const Case& spec, const Run& run, std::size_t unknown,
                       std::span<const double> field);
Ripple ripple_of(const Examination& exam);
ErrorGrowth growth_of(const Examination& exam);

// ladder.cpp

/// One level further, or null if that cannot be run.
std::shared_ptr<const Run> next_run(const Examination& exam);
/// The most by which dt's rounding to whole steps has shortened the last three levels' spacing.
double step_jitter(const Examination& exam);
std::array<GridCount, 3> grid_counts(const Examination& exam);
double held_spacing_change(const Examination& exam);
ErrorSize error_size_of(const Examination& exam);
std::optional<WholeSteps> try_whole_steps(const Examination& exam);

// roughness.cpp

/// From the exact solution, or else from the initial data and how the runs steepen.
Roughness roughness_of(const Case& spec, const Runs& runs, std::size_t unknown);
/// Whether the errors must scatter: the mesh is irregular, or the solution or the data have a jump
/// or a kink, whose place in its cell changes from level to level.
bool is_bound_to_scatter(const Case& spec, const Runs& runs, std::size_t unknown);
Errors orders_by_norm(const Examination& exam);

// jump_in_cell.cpp

/// Whether the errors at a captured shock have the highest order that their norm allows there (1 in
/// L1, 1/2 in L2), once it is granted that they depend on where in its cell the shock lies. That
/// can change one level's error several times over, so pairs of levels show any order at all.
bool agrees_within_a_cell(const Case& spec, const Sequence& sequence,
                          std::span<const std::size_t> unknowns, const OrderClaim& claim);

// time_error.cpp

/// What halving dt twice does to a run.
struct TimeProbe {
  double order = not_measured;  ///< NaN if it changes nothing beyond round-off
  Field first{};                ///< the run less the next, at the defect's points
  Field second{};               ///< that one less the last
};

/// Halves dt twice from this run. Nothing if the solver takes no dt, or the runs cannot be had.
std::optional<TimeProbe> probe_time(const Examination& exam, const Run& from, const Points& points);

/// The run's error in time, less its part of order `claimed`, if what remains has order `low`.
Field low_order_in_time(const TimeProbe& probe, double low, double claimed);

std::optional<TimeShare> time_share_of(const Examination& exam, const Defect& defect);

// steps.cpp

/// What the exact solution gains from the final time to a moment later.
Field change_over(const Examination& exam, const Points& points, double shift);
/// The part of an error that a model of it leaves unexplained.
double misfit(const Field& error, const Field& model);
StepFit fit_step(const Examination& exam, const Run& run, const Points& points, const Field& error);
std::vector<StepFit> outliers_of(const Examination& exam);
std::optional<TimeScatter> time_scatter_of(const Examination& exam);
/// Whether a run of one step returns the initial data, or a wall is a step behind.
bool drops_a_step(const Examination& exam);
std::vector<StepOffset> step_offsets_of(const Examination& exam);

// resemblance.cpp
/// With no clock in its data, an equation that runs faster has the solution of a later time.
bool data_keep_time(const Examination& exam);
Resemblance resemblance_of(const Examination& exam, const Defect& defect);

// interior.cpp

/// What the defect leaves of the equation away from the walls, against the size of its terms. NaN
/// if that cannot be measured: it takes a scalar equation, and a solver that can stop earlier.
double interior_residual(const Examination& exam, const Defect& defect);

// walls.cpp
DefectPeak peak_of(const Examination& exam, const Defect& defect);
std::vector<WallResidual> wall_residuals(const Examination& exam, const Defect& defect);

// curved_walls.cpp: the same two, where the domain is not the box
DefectPeak peak_in_domain(const Examination& exam, const Defect& defect);
std::vector<WallResidual> residuals_in_domain(const Examination& exam, const Defect& defect);

// meaning.cpp
std::optional<AveragingFit> averaging_fit(const Examination& exam, const Defect& defect);
std::optional<NodalValues> nodal_values_of(const Examination& exam);

}  // namespace fdverify
