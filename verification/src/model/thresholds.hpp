#pragma once

#include <cstddef>

// Every number that a verdict or a cause turns on, with its reason. "Of" names what a ratio is to.
namespace fdverify::threshold {

// Orders of a table.
inline constexpr double tolerance = 0.15;  ///< the default: a next term of 20% on the level before
inline constexpr double asymptotic_share = 0.3;  ///< of a high order: its next term is felt longer
inline constexpr double slowest_term =
    0.4;  ///< above the claim: the next term's order, as at a corner
inline constexpr double slowing =
    0.8;  ///< of the last change of order: what that term leaves at most
inline constexpr double most_step_rounding = 1.25;    ///< of dt: with under 4 steps no order shows
inline constexpr std::size_t most_fitted_levels = 6;  ///< more would let coarse levels hide a fault
inline constexpr double swing_reach = 1.5;  ///< of the largest swing seen: the next may be larger
inline constexpr double most_fit_noise =
    0.1;  ///< of the order, up to 2: half an order less must fail
inline constexpr double standard_errors =
    3;                                      ///< of a fit: a sound solver lies further 1 time in 20
inline constexpr double least_order = 0.1;  ///< less is a plateau: a jump still gives 1/4 in L2
inline constexpr double growing_order = -0.5;  ///< less is growth that no cancellation explains
inline constexpr double overwhelming = 10;     ///< of the solution: such an error is no truncation
inline constexpr double identical = 1e-12;     ///< relative: numbers this near are one computation

// Round-off.
inline constexpr double felt_round_off = 0.05;  ///< of the error: less moves an order by under 0.07
inline constexpr double sudden_fall = 100;   ///< of round-off: a fall to it from there is no order
inline constexpr double few_roundings = 16;  ///< what evaluating the data alone can cost
inline constexpr double noise_spread = 3;    ///< between levels, of errors that are only rounding
inline constexpr double double_noise =
    1e-9;  ///< of the solution: the worst seen in double precision
inline constexpr double clear_of_rounding =
    4;  ///< roundings: a difference has two, and needs a margin
inline constexpr double noise_sigmas =
    2;  ///< of a mean square: chance exceeds it under 1 time in 100
inline constexpr double felt_departure =
    0.1;  ///< of the error: less moves an order within tolerance
inline constexpr double same_size =
    0.25;  ///< relative: one term on two levels, beside the next term

// Runs that break down.
inline constexpr double short_wave = 8;  ///< cells: instabilities have 2 to 4, solutions 10 or more
inline constexpr double overshoot = 2;   ///< of the solution: ringing stays below it
inline constexpr double vast_growth = 1e12;    ///< of the data: more than any true solution grows
inline constexpr double near_overflow = 1e20;  ///< of the solution: only growth gets there, not 0/0
inline constexpr double widespread = 0.1;  ///< of the values: an overflow spreads, a 0/0 need not
inline constexpr double same_time = 1e-9;  ///< relative: what summing dt step by step can lose

// Instabilities that have not yet swamped the solution.
inline constexpr double least_swings = 8;     ///< variation over size: one bad node gives only 2
inline constexpr double rising_order = -0.2;  ///< growth enough, if it is in short waves
inline constexpr double ripple_growth = 10;   ///< from one level: a truncation error's ripple falls

// A grid that stops growing.
inline constexpr double steady_density = 0.1;   ///< points for each n vary less, if they follow n
inline constexpr double capped_density = 0.85;  ///< of the level before: below that variation

// The part of an error that has a lower order.
inline constexpr double least_share = 0.01;  ///< of the error: less may be an iteration's tolerance
inline constexpr double same_shape = 0.9;    ///< the least likeness of one term on two levels
inline constexpr double order_gap = 0.35;    ///< orders come in halves, and are measured to 0.15
inline constexpr double order_noise = 0.3;   ///< how well a term's order is known: 0.3 may be 0
inline constexpr double whole_order = 0.15;  ///< a term this near a whole order is a pure one
inline constexpr double higher_order = 0.7;  ///< above the claim: the next term has 1 or more
inline constexpr double masked_order = 0.8;  ///< above the claim: a lower term has slowed the next
inline constexpr double masked_share = 0.2;  ///< of the next term: what the one after it may leave
inline constexpr double material = 0.3;      ///< of the defect: the least that makes a cause
inline constexpr double most = 0.5;          ///< of the error: a defect that is all there is to see
inline constexpr double nearly_all = 0.8;    ///< of the error: no truncation error can mimic it

// An error that stands still in a part of the domain.
inline constexpr double standing_share =
    0.05;  ///< of the domain and of the error: more than a front
inline constexpr double front_height =
    0.1;  ///< of the range: a larger error may be a smeared jump's

// Ladders that cannot tell.
inline constexpr double resolved_wave = 20;  ///< cells: a tenth of a wave's phase is lost at most
inline constexpr double unresolved = 0.2;    ///< of the solution: too large for a series in h
inline constexpr double converging = 0.5;  ///< the least order of runs that agree among themselves
inline constexpr double diverged = 3;  ///< of the solution: a wave out of phase is off by 2 at most
inline constexpr double step_rounding = 0.005;  ///< of dt: less moves an order by under 0.02
inline constexpr double mixed_term_fall = 0.6;  ///< on halving h: dt*h falls to 0.5, dt alone not

// Errors in time.
inline constexpr double close_fit = 0.03;  ///< of an error: what its true shape leaves unexplained
inline constexpr double one_step = 0.08;   ///< steps: room for the truncation error beside it
inline constexpr double step_likeness = 0.98;       ///< likewise, for the shape
inline constexpr double roughly_one_step = 0.4;     ///< the same two, where the step is as small as
inline constexpr double rough_step_likeness = 0.8;  ///< the truncation error
inline constexpr double one_shape = 0.99;  ///< likeness: a step only scales such a solution
inline constexpr double outlier = 4;  ///< of the error that other levels imply: more than scatter
inline constexpr double wall_motion = 30;  ///< roundings in a step: needed to fit it to `close_fit`
inline constexpr double moving_data =
    0.01;                                 ///< of the solution: data that change less keep no time
inline constexpr double at_start = 1e-3;  ///< of the duration: less than any first step

// Walls.
inline constexpr double wall_share = 0.2;  ///< of the defect: what a wall's residual must be worth
inline constexpr double same_order = 0.5;  ///< two orders this near are the same whole one
inline constexpr double wall_layer = 0.1;  ///< of the domain: what counts as next to a wall
inline constexpr double confined = 0.15;   ///< of the largest error: a spreading one leaves more
inline constexpr double closure_cells = 2.5;  ///< a closure reaches two nodes into the domain
inline constexpr double on_wall = 0.75;  ///< cells: centres are 0.5 from a wall, inner nodes 0.87

// What the values mean.
inline constexpr double averaging_share = 0.15;  ///< of h^2/24: stencils give 1/12, 1/8 or 1/6
inline constexpr double mesh_follows_n = 0.75;   ///< h ~ n^-this at least: 2/3 if an axis is held

// Jumps, fronts and rough meshes.
inline constexpr double rough_mesh = 0.01;  ///< of a cell: a mapped grid's third difference is h^3
inline constexpr double steepening = 0.35;  ///< the power of 1/h: 1 at a shock, 1/2 at a contact
inline constexpr double converging_in_l1 = 0.3;  ///< a monotone scheme has order 1/2 at the worst
inline constexpr double front_cells = 3;         ///< a captured shock is smeared over as many
inline constexpr double front_width = 0.35;  ///< of its width: dispersion holds a front back by 1/4
inline constexpr double confirmed_cells = 1.5;  ///< the same two, for an offset that two levels
inline constexpr double confirmed_width = 0.1;  ///< agree on
inline constexpr double front_closing = 0.4;    ///< the order at which a dispersed front closes in
inline constexpr double lasting_states = 0.01;  ///< of a jump: its two states have not changed
inline constexpr double same_place = 0.02;  ///< of a cell: moves the error by less than a tolerance
inline constexpr std::size_t shock_nodes = 16;  ///< enough for a few shocks of a few cells each
inline constexpr double outside_shocks = 0.05;  ///< of the error: less cannot move its order
inline constexpr double outside_order = 0.6;    ///< or it must fall as a fan's or a contact's does
inline constexpr double least_span = 2.4;  ///< of spacings: over less, any error fits within a cell

// Baselines.
inline constexpr double error_growth = 1.01;  ///< truncation errors repeat to many digits anywhere
inline constexpr double round_off_growth = 10;  ///< a level left out differs between machines
inline constexpr double order_drop = 0.05;      ///< 1% in two errors moves an order by 0.03

}  // namespace fdverify::threshold
