// What a jump's place in its cell does to the errors.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "field/jump.hpp"

namespace fdverify {
namespace {

// Where x lies between two nodes, from 0 to 1.
double place_in_cell(const Run& run, std::size_t unknown, double x) {
  const auto nodes = run.points_of(unknown).axis(0);
  const auto above = std::lower_bound(nodes.begin() + 1, nodes.end() - 1, x);
  return (x - *(above - 1)) / (*above - *(above - 1));
}

bool keeps_its_place(const Runs& runs, std::size_t unknown, const std::optional<Jump>& jump) {
  return !jump || std::all_of(runs.begin(), runs.end(), [&](const auto& run) {
    const double apart = place_in_cell(*run, unknown, jump->position) -
                         place_in_cell(*runs.back(), unknown, jump->position);
    return std::abs(std::remainder(apart, 1.0)) < threshold::same_place;
  });
}

// The L1 error without the nodes where it is largest, which are those in the shocks.
double error_outside_shocks(const Run& run, std::size_t unknown) {
  Field parts = all_weights(run.points_of(unknown));
  for (std::size_t i = 0; i < parts.size(); ++i)
    parts[i] *= std::abs(run.part(run.error, unknown)[i]);
  const auto end =
      parts.end() - static_cast<std::ptrdiff_t>(std::min(threshold::shock_nodes, parts.size() / 2));
  std::nth_element(parts.begin(), end, parts.end());
  double sum = 0;
  for (auto part = parts.begin(); part != end; ++part) sum += *part;
  return sum;
}

// The leeway is for the shocks alone: the rest of the error must be small, or fall.
bool rest_converges(const Sequence& sequence, std::size_t unknown) {
  const std::size_t last = sequence.errors.size() - 1;
  const std::size_t first = last - std::min<std::size_t>(last, 2);
  const double rest = error_outside_shocks(*sequence.errors[last], unknown);
  return rest <= threshold::outside_shocks * sequence.errors[last]->errors[unknown].l1 ||
         rest <= error_outside_shocks(*sequence.errors[first], unknown) *
                     std::pow(sequence.spacing(last) / sequence.spacing(first),
                              threshold::outside_order);
}

// The height of the jump whose place in its cell changes from level to level; 0 if there is none.
double drifting_jump(const Case& spec, const Runs& runs, std::size_t unknown) {
  const Problem& problem = spec.problem;
  const Run& finest = *runs.back();
  if (spec.exact.empty()) return extent(finest.part(finest.values, unknown)).length();
  const auto jump = find_jump(spec.exact[unknown], problem, 0, final_time(problem));
  const auto start =
      problem.time ? find_jump(spec.exact[unknown], problem, 0, problem.time->lo) : std::nullopt;
  return !jump || (keeps_its_place(runs, unknown, jump) && keeps_its_place(runs, unknown, start))
             ? 0
             : std::abs(jump->right - jump->left);
}

}  // namespace

bool agrees_within_a_cell(const Case& spec, const Sequence& sequence,
                          std::span<const std::size_t> unknowns, const OrderClaim& claim) {
  const std::string& norm = spec.plan->expect.norm;
  const double power = norm == "l1" ? 1 : 2;
  const Runs& runs = sequence.runs;
  const bool claimed = claim.order && *claim.order <= 1 / power + claim.tolerance() &&
                       (claim.at_least || *claim.order >= 1 / power - claim.tolerance());
  if (norm == "max" || !claimed || sequence.refined == Refined::time || runs.size() < 3 ||
      runs.front()->resolution.h < threshold::least_span * runs.back()->resolution.h) {
    return false;
  }

  // One node on the wrong side of a jump J adds h*J^power to the integral of |e|^power.
  double leeway = 0;
  for (const std::size_t k : unknowns) {
    const auto on_a_line = [k](const auto& run) {
      return is_line(run->points_of(k)) && run->points_of(k).size() > 2;
    };
    if (!std::ranges::all_of(runs, on_a_line) || !rest_converges(sequence, k)) return false;
    leeway += std::pow(drifting_jump(spec, runs, k), power);
  }
  std::vector<double> constants;
  for (const auto& run : sequence.errors) {
    constants.push_back(std::pow(in_norm(combined(run->errors, unknowns), norm), power) /
                        run->resolution.h);
  }
  const Interval range = extent(constants);
  return range.lo > 0 && range.length() < leeway;
}

}  // namespace fdverify
