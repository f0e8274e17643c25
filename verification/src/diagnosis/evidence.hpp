#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "diagnosis/run_evidence.hpp"
#include "order/judge.hpp"

// What the rules know of one unknown's errors: plain numbers, each measured when first asked for.
// A *defect* is the part of the error that falls more slowly than claimed.
namespace fdverify {

/// The worst that the true solution has, at the final time or else at the start.
enum class Roughness : std::uint8_t { smooth, rough_start, kink, jump };

/// The amplitude of the shortest waves in the error.
struct Ripple {
  std::string level{};
  double finest = 0;
  double before = 0;
  double round_off = 0;
  Lazy<std::optional<GrowthSite>> next_level{};  ///< set if the error is larger one level further
};

/// A steep front on a line, against where it should be.
struct FrontOffset {
  double t = 0;
  double position = 0;
  double expected = 0;
  double offset = 0;
  double width = 0;
  double cell = 0;
  std::optional<double> coarser_offset{};
  double ratio = 1;      ///< of the finest h to that level's
  std::string speeds{};  ///< a sentence on its speed and Rankine-Hugoniot's, if they are known
};

/// A term of the error below the claimed order, which the table does not show yet.
struct LowerTerm {
  std::string level{};
  double order = 0;
  double size = 0;
  bool confirmed = true;  ///< false if it showed once, and no finer level could be run
};

/// An error, against the change that one step makes to the exact solution.
struct StepFit {
  std::string level{};
  double steps = 0;  ///< negative if the solution is early
  double likeness = 0;
};

/// Signs of one step too few or too many, where dt is as small as the error.
struct StepOffset {
  double direction = 1;  ///< -1 for a step early
  StepFit interior{};    ///< on the finest level
  /// Of the values on a Dirichlet wall to those a step away: the worse of the two finest levels.
  double wall_misfit = not_measured;
  double likeness_to_solution = 0;          ///< of a step's change
  std::string probed{};                     ///< the level whose dt is halved
  Lazy<double> time_misfit = not_measured;  ///< of that level's error in time to one step
};

/// The two levels whose errors are furthest above the claimed trend, against a shift in time.
struct TimeScatter {
  double recovery =
      0;  ///< the most by which the order has risen again, from below the claim to 1 or more
  std::array<std::string, 2> levels{};
  std::array<double, 2> shifts{};
  double likeness = 1;              ///< the lesser
  double likeness_to_solution = 0;  ///< of u_t
};

/// The max-norm errors, and the shape of the last.
struct ErrorGrowth {
  std::vector<Sample> errors{};
  double swings = 0;  ///< its total variation over its size
  GrowthSite site{};
};

struct GridCount {
  std::string level{};
  std::size_t points = 0;
  double density = 1;  ///< points along an axis, over n + 1
};

/// For a ladder that holds h or dt, whose error is then in every level.
struct HeldSpacing {
  bool holds_h = false;
  Lazy<bool> all_agree{};              ///< whether the differences of every unknown meet the claim
  Lazy<Judgement> differences{};       ///< between levels, in which that error cancels
  Lazy<double> change = not_measured;  ///< in the solution, if the spacing changes by a factor of 2
};

/// The order in time on the finest grid, and the part of the differences that lacks it there and
/// on a grid half as fine.
struct MixedTerms {
  Judgement finest{};
  double fine_part = not_measured;
  double coarse_part = not_measured;
};

/// The finest error against the solution.
struct ErrorSize {
  std::string level{};
  double error = 0;
  double solution = 1;
  Lazy<bool> runs_agree{};  ///< whether the runs converge among themselves
  double order_in_l1 = not_measured;
  double order_before = not_measured;
  double wavelength = not_measured;  ///< of the solution, in cells
};

/// A part of the error, on one level.
struct ErrorPart {
  std::string level{};
  double order = not_measured;
  double size = 0;
  double share = 1;     ///< of the whole error there
  bool steady = false;  ///< whether it has the same shape on the level before
  double round_off = 0;
};

/// Three levels whose dt follows its rule exactly.
struct WholeSteps {
  std::size_t n = 0;  ///< of the first
  std::size_t steps = 0;
  double order = not_measured;
};

/// How much of the defect is an error in time.
struct TimeShare {
  double share = 0;
  std::string measured{};  ///< the orders of h and dt alone, in a sentence
  StepFit step{};          ///< of that error
};

/// Where the defect is largest.
struct DefectPeak {
  std::string side{};          ///< the nearest: "on the left (x = 0)"
  double cells = 0;            ///< from it
  double interior = 1;         ///< the largest value away from all walls, over the peak
  double interior_before = 0;  ///< the same on the level before, if the defect is the whole error
};

/// What the error leaves of one boundary condition, as the error that this would cause.
struct WallResidual {
  std::string condition{};  ///< "Neumann condition on the right (x = 1)"
  double size = 0;
  double order = 0;
};

/// What a defect that does not fall looks like.
struct Resemblance {
  std::string sentence{};  ///< the exact solution raised, scaled, moved or turned; may be empty
  std::optional<double> shift{};  ///< it is the exact solution this much later
  bool unambiguous = false;       ///< no wrong coefficient could look like that shift
};

/// The defect, against the exact solution's cell averages less its values at the centres.
struct AveragingFit {
  bool as_averages = false;  ///< the case takes the values for averages
  double share = 0;
  double likeness = 0;
};

/// Values at nodes, which may be those of finite elements.
struct NodalValues {
  bool as_elements = false;          ///< the case takes them so
  std::size_t degree = 0;            ///< of the cells; 0 if there are none
  double best_order = not_measured;  ///< of such cells in the case's norm
  Lazy<double> interpolant_order = not_measured;
};

struct Evidence {
  OrderClaim claim{};
  Judgement table{};
  std::size_t runs = 0;
  std::optional<Interval> time{};
  bool has_space = true;
  Lazy<Roughness> roughness{};
  bool system_passes =
      false;  ///< this is one unknown of several, whose errors together meet the claim
  std::optional<HeldSpacing> held{};
  Lazy<std::optional<MixedTerms>> mixed_terms{};

  // Behind a good order.
  Lazy<Ripple> ripple{};
  Lazy<std::optional<FrontOffset>> front{};
  bool front_sets_error = false;  ///< the error is judged in an integral norm
  Lazy<std::optional<LowerTerm>> lower_term{};
  Lazy<std::optional<ErrorPart>> standing_error{};  ///< in a part of the domain
  Lazy<std::vector<StepOffset>> step_offsets{};     ///< a step early, and a step late

  // Behind any other.
  Lazy<std::vector<StepFit>> outliers{};  ///< of the levels whose error is far above the rest
  Lazy<std::optional<TimeScatter>> time_scatter{};
  Lazy<ErrorGrowth> growth{};
  Lazy<std::array<GridCount, 3>> grids{};  ///< the three finest

  // Behind a failure. Where a spacing is held and the differences fail too, these are of those.
  Lazy<double> order = not_measured;
  Lazy<bool> of_differences{};
  Lazy<Errors> orders_by_norm{};
  Lazy<ErrorSize> error_size{};
  Lazy<ErrorPart> remainder{};  ///< the error without its claimed term
  Lazy<std::optional<WholeSteps>> whole_steps{};
  Lazy<ErrorPart> defect{};
  Lazy<std::optional<TimeShare>> time_share{};  ///< absent if dt cannot be varied
  Lazy<StepFit> defect_as_step{};
  Lazy<bool> drops_a_step = true;  ///< false if a run of one step does take it
  Lazy<bool> data_keep_time{};     ///< the source or the boundary data change in time
  Lazy<double> change_with_dt{};   ///< of the defect, when dt is halved
  /// What the defect leaves of the equation in the interior, against the size of its terms.
  Lazy<double> interior_residual = not_measured;
  Lazy<DefectPeak> peak{};
  Lazy<std::vector<WallResidual>> walls{};  ///< those that are large enough and of its order
  Lazy<Resemblance> resemblance{};
  Lazy<std::optional<AveragingFit>> averaging{};
  Lazy<std::optional<NodalValues>> nodal_values{};

  [[nodiscard]] bool below_claim() const { return !claim.order || *order < *claim.order; }
};

}  // namespace fdverify
