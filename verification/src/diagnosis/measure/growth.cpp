// What grows in an error, and at which wavelength.
#include <algorithm>
#include <array>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/norms.hpp"
#include "stability/gate.hpp"

namespace fdverify {
namespace {

// The amplitude of the shortest waves along x, by an eighth difference, which leaves of a resolved
// error next to nothing.
double shortest_waves(const Run& run, std::size_t unknown) {
  constexpr std::array<double, 9> weights{1, -8, 28, -56, 70, -56, 28, -8, 1};
  const auto error = run.part(run.error, unknown);
  const std::size_t row =
      run.points_of(unknown).is_tensor() ? run.points_of(unknown).axis(0).size() : 1;
  double largest = 0;
  for (std::size_t start = 0; start < error.size(); start += row) {
    for (std::size_t i = start; i + weights.size() <= start + row; ++i) {
      largest = std::max(largest, std::abs(inner(weights, error.subspan(i, weights.size()))) / 256);
    }
  }
  return largest;
}

}  // namespace

GrowthSite growth_site(const Case& spec, const Run& run, std::size_t unknown,
                       std::span<const double> field) {
  return {name_of(spec, run),
          field.empty() ? not_measured : wavelength_in_cells(run.points_of(unknown), field),
          broken_bound(spec, run.resolution), spec.problem.dimension() > 0};
}

Ripple ripple_of(const Examination& exam) {
  const Runs& errors = exam.sequence.errors;
  if (exam.sequence.refined != Refined::both || exam.sequence.differences) return {};
  const Run& finest = *errors.back();
  const std::size_t k = exam.unknown;
  return {name_of(exam.spec, finest), shortest_waves(finest, k),
          shortest_waves(*errors[errors.size() - 2], k), finest.round_off[k].bound,
          [exam, k, error = finest.errors[k].max] {
            const auto next = next_run(exam);
            const bool grew =
                next && (next->finished() ? !(next->errors[k].max <= error)
                                          : next->summary.status == RunStatus::blew_up);
            return grew ? std::optional(growth_site(exam.spec, *next, k, {})) : std::nullopt;
          }};
}

ErrorGrowth growth_of(const Examination& exam) {
  const Problem& problem = exam.spec.problem;
  const Run& run = *exam.sequence.errors.back();
  const auto error = run.part(run.error, exam.unknown);
  const double swings = problem.dimension() > 0 && run.points_of(exam.unknown).is_tensor()
                            ? total_variation(run.points_of(exam.unknown), error, problem) *
                                  problem.space[0].length() / volume_of(problem) / max_abs(error)
                            : 0;
  return {exam.samples(exam.sequence, "max"), swings,
          growth_site(exam.spec, run, exam.unknown, error)};
}

}  // namespace fdverify
