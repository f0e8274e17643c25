// Jumps and kinks in the true solution.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/expression.hpp"
#include "field/jump.hpp"
#include "field/region.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

Roughness roughness_at(const Expr& e, const Problem& problem, const Region& region, double t) {
  Roughness worst = Roughness::smooth;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    if (find_jump(e, problem, d, t, &region)) return Roughness::jump;
    if (find_jump(differentiate(e, axis_names[d]), problem, d, t, &region)) worst = Roughness::kink;
  }
  return worst;
}

double steepest_slope(const Run& run, std::size_t unknown) {
  const auto x = run.points_of(unknown).axis(0);
  const auto u = run.part(run.values, unknown);
  double steepest = 0;
  for (std::size_t i = 1; i < x.size(); ++i)
    steepest = std::max(steepest, std::abs(u[i] - u[i - 1]) / (x[i] - x[i - 1]));
  return steepest;
}

// A captured shock steepens as 1/h, and a smeared contact at least as 1/sqrt(h).
bool keeps_steepening(const Runs& runs, std::size_t unknown) {
  const Run& coarse = *runs[runs.size() - std::min<std::size_t>(runs.size(), 2)];
  const Run& fine = *runs.back();
  return is_line(coarse.points_of(unknown)) && is_line(fine.points_of(unknown)) &&
         coarse.resolution.n < fine.resolution.n &&
         steepest_slope(fine, unknown) >
             steepest_slope(coarse, unknown) *
                 std::pow(coarse.resolution.h / fine.resolution.h, threshold::steepening);
}

// Neighbouring cells of a mapped grid differ smoothly. Points that form no grid are a mesh of some
// kind.
bool is_rough_mesh(const Points& points) {
  if (!points.is_tensor()) return true;
  for (std::size_t d = 0; d < points.dimension(); ++d) {
    const auto x = points.axis(d);
    std::size_t rough = 0;
    for (std::size_t i = 3; i < x.size(); ++i) {
      const double third = x[i] - 3 * x[i - 1] + 3 * x[i - 2] - x[i - 3];
      rough += std::abs(third) > threshold::rough_mesh * (x[i - 1] - x[i - 2]) ? 1U : 0U;
    }
    if (2 * rough > x.size()) return true;
  }
  return false;
}

}  // namespace

Roughness roughness_of(const Case& spec, const Runs& runs, std::size_t unknown) {
  const Problem& problem = spec.problem;
  const Region region = region_of(spec, *runs.back(), unknown);
  Roughness end = keeps_steepening(runs, unknown) ? Roughness::jump : Roughness::smooth;
  if (!spec.exact.empty())
    end = roughness_at(spec.exact[unknown], problem, region, final_time(problem));
  if (end != Roughness::smooth || unknown >= problem.initial.size()) return end;
  return roughness_at(problem.initial[unknown], problem, region, problem.time->lo) ==
                 Roughness::smooth
             ? Roughness::smooth
             : Roughness::rough_start;
}

bool is_bound_to_scatter(const Case& spec, const Runs& runs, std::size_t unknown) {
  const Problem& problem = spec.problem;
  const Region region = region_of(spec, *runs.back(), unknown);
  const auto is_rough = [&](const Expr& data) {
    return roughness_at(data, problem, region, final_time(problem)) != Roughness::smooth;
  };
  return is_rough_mesh(runs.back()->points_of(unknown)) ||
         roughness_of(spec, runs, unknown) != Roughness::smooth ||
         std::ranges::any_of(problem.equations, is_rough, &Equation::source) ||
         std::ranges::any_of(problem.definitions, [&](const auto& named) {
           return !named.second->has_unknown && is_rough(named.second);
         });
}

Errors orders_by_norm(const Examination& exam) {
  const auto order_in = [&](const char* norm) {
    const auto samples = exam.samples(exam.sequence, norm);
    return fit_order(std::span(samples).last(std::min<std::size_t>(samples.size(), 3))).order;
  };
  return {order_in("max"), order_in("l1"), order_in("l2")};
}

}  // namespace fdverify
