#include "run/round_off.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/region.hpp"
#include "run/run.hpp"

namespace fdverify {
namespace {

constexpr double double_eps = std::numeric_limits<double>::epsilon();
constexpr double single_eps = std::numeric_limits<float>::epsilon();

double largest_finite(const Expr& e, const Points& points, const Problem& problem) {
  double largest = 0;
  const Interval time = problem.time.value_or(Interval{0, 0});
  const std::size_t spans = depends_on(e, "t") ? 3 : 0;
  for (std::size_t k = 0; k <= spans; ++k) {
    for (const double value : sample(e, points, time_at(time, spans, k))) {
      if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
    }
  }
  return largest;
}

double size_of_data(const Case& spec, const Points& points, std::size_t unknown) {
  const Problem& problem = spec.problem;
  double size = 0;
  const auto include = [&](const Expr& e, double factor) {
    size = std::max(size, factor * largest_finite(e, points, problem));
  };
  for (const std::vector<Condition>& side : problem.boundary) {
    for (const Condition& condition : side) {
      // These are data on the sides of the box.
      if (condition.unknown == unknown && spec.meaning.domain.is_box()) include(condition.value, 1);
    }
  }
  if (!problem.time) return size;
  const double duration = problem.time->length();
  if (unknown < problem.initial.size()) include(problem.initial[unknown], 1);
  if (unknown < problem.initial_rate.size()) include(problem.initial_rate[unknown], duration);
  if (unknown < problem.equations.size()) include(problem.equations[unknown].source, duration);
  return size;
}

// Single precision shows in values that are floats, as far as their digits tell; with seven digits
// or fewer it cannot be ruled out. Values such as 0, 1/2 and 1 prove nothing, and a few, such as
// those on the boundary, may have been set in double precision.
bool may_be_single(const Run& run) {
  const RunSummary& summary = run.summary;
  std::size_t floats = 0;
  std::size_t doubles = 0;
  for (const double value : run.values) {
    if (!(std::abs(value) <= std::numeric_limits<float>::max())) return false;
    const auto narrow = static_cast<float>(value);
    const double slack = (summary.relative_precision - double_eps) * std::abs(value);
    if (std::abs(value - narrow) > slack + summary.absolute_precision) {
      ++doubles;
    } else if ((std::bit_cast<std::uint32_t>(narrow) & 0xFU) != 0) {
      ++floats;
    }
  }
  return floats > 2 * doubles || summary.relative_precision == single_eps;
}

// The intervals that the domain would hold at the smallest spacing.
double finest_count(const Problem& problem, const Run& run) {
  auto count = static_cast<double>(run.resolution.n);
  for (std::size_t d = 0; run.resolution.map && run.points.is_tensor() && d < problem.dimension();
       ++d) {
    const auto axis = run.points.axis(d);
    for (std::size_t i = 1; i < axis.size(); ++i) {
      count = std::max(count, problem.space[d].length() / (axis[i] - axis[i - 1]));
    }
  }
  return count;
}

// In units of eps: roundings of the data; half a unit for each step, which add up if they are
// biased as that of a constant coefficient is; and the rounding of a k-th difference's largest
// weight over its lowest eigenvalue, which is a quarter of the condition number (2n/pi)^k.
double roundings(const Case& spec, const Scales& scales, const Run& run) {
  constexpr double of_data = 16;
  constexpr double own_steps_per_interval = 4;
  const Problem& problem = spec.problem;
  const double n = finest_count(problem, run);
  const Interval x = problem.space.empty() ? Interval{} : problem.space[0];
  double steps = static_cast<double>(run.resolution.steps);
  if (problem.time && !spec.solver->takes_dt()) steps = std::max(steps, own_steps_per_interval * n);
  // For u_tt a rounding of u acts as a kick to u_t.
  if (scales.time_derivative > 1) steps *= std::sqrt(steps);
  return of_data * std::max({1.0, std::abs(x.lo) / x.length(), std::abs(x.hi) / x.length()}) +
         steps / 2 +
         static_cast<double>(problem.dimension()) / 4 *
             std::pow(2 * n / std::numbers::pi, scales.space_derivative);
}

// Half a unit in the last place of the largest value.
double delivered_rounding(const RunSummary& summary, double largest) {
  const double digits = std::log10(summary.relative_precision);
  const bool decimal = std::abs(digits - std::round(digits)) < 1e-6;
  const double leading =
      decimal && largest > 0 ? std::pow(10.0, std::floor(std::log10(largest))) : largest;
  return (summary.relative_precision * leading + summary.absolute_precision) / 2;
}

std::vector<double> sizes_at(const Case& spec, const Points& points) {
  std::vector<double> sizes(spec.problem.unknowns.size());
  for (std::size_t k = 0; points.size() > 0 && k < sizes.size(); ++k) {
    sizes[k] = spec.exact.empty() ? size_of_data(spec, points, k)
                                  : largest_finite(spec.exact[k], points, spec.problem);
  }
  return sizes;
}

constexpr std::size_t size_samples = 900;

}  // namespace

Scales scales_of(const Case& spec) {
  const Problem& problem = spec.problem;
  const Domain& domain = spec.meaning.domain;
  const std::size_t count = problem.dimension() == 1 ? 101 : size_samples;
  Scales scales{sizes_at(
      spec, domain.is_mesh ? Points() : Region(problem, domain.inequality).lattice(count))};
  for (const Equation& equation : problem.equations) {
    for (const Expr& node : post_order({expand_derivatives(equation.lhs - equation.rhs)})) {
      if (node->op != Op::unknown) continue;
      const auto [x, y, z, t] = node->partials;
      scales.space_derivative = std::max(scales.space_derivative, x + y + z);
      scales.time_derivative = std::max(scales.time_derivative, t);
    }
  }
  return scales;
}

std::vector<double> sizes_in(const Case& spec, const Scales& scales, const Run& run) {
  return spec.meaning.domain.is_mesh && run.points.size() > 0
             ? sizes_at(spec, subset(run.points, size_samples))
             : scales.sizes;
}

std::vector<RoundOff> round_off_of(const Case& spec, const Scales& scales,
                                   const std::vector<double>& sizes, const Run& run) {
  constexpr double coupling = 1e-3;    // of the largest unknown's round-off reaches the others
  constexpr double of_constants = 64;  // roundings of constants and data, alike on every level
  constexpr double vanishing = 1e-12;
  constexpr double margin = 4;  // which double precision can afford
  const bool single = may_be_single(run);
  const double eps = single ? single_eps : double_eps;
  const double count = roundings(spec, scales, run) * (single ? 1 : margin);
  const double largest = *std::max_element(sizes.begin(), sizes.end());
  std::vector<RoundOff> all;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    if (!run.layout.has(k)) {
      all.emplace_back();
      continue;
    }
    const double size = sizes[k] > 0 ? std::max(sizes[k], coupling * largest) : largest;
    const double last = std::min(max_abs(run.part(run.values, k)), 2 * size);
    const double rounding = delivered_rounding(run.summary, last) + 2 * eps * std::min(last, size);
    const double bound = 2 * rounding + eps * count * size;
    // In double precision the bound is small enough to grant whole.
    const double own = sizes[k] > vanishing * largest ? sizes[k] : size;
    const double repeatable =
        single ? std::min(bound, 2 * rounding + of_constants * eps * own) : bound;
    // An offset, as of temperatures in kelvin, is rounded once and multiplies no constant.
    const double variation = std::min(extent(run.part(run.values, k)).length() / 2, size);
    const double systematic = eps * (single ? size + of_constants * variation : count * size);
    all.push_back({sizes[k], rounding, bound, repeatable, systematic, single});
  }
  return all;
}

}  // namespace fdverify
