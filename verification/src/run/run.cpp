#include "run/run.hpp"

#include <fmt/core.h>

#include <cmath>

#include "field/region.hpp"
#include "model/study_plan.hpp"
#include "model/thresholds.hpp"

namespace fdverify {

std::string name_of(const Case& spec, const Run& run) {
  const Resolution& level = run.resolution;
  const Ladder& ladder = spec.plan->ladder;
  if (spec.problem.dimension() == 0) return fmt::format("{} steps", level.steps);
  if (!ladder.in_time && resolution_on(ladder, spec.problem, level.n).steps == level.steps) {
    return fmt::format("n = {}", level.n);
  }
  return fmt::format("n = {} with {} steps", level.n, level.steps);
}

Region region_of(const Case& spec, const Run& run, std::size_t unknown) {
  const Domain& domain = spec.meaning.domain;
  return domain.is_mesh ? Region(spec.problem, run.layout[unknown].locator())
                        : Region(spec.problem, domain.inequality);
}

// The count of cells tells h only if the mesh is refined in every direction, and on every level.
double spacing_of(const Runs& runs, std::size_t level) {
  const auto own = [&](std::size_t i) {
    return runs[i]->layout.unknowns.empty() ? 0 : runs[i]->layout.first().h;
  };
  const double nominal = runs[level]->resolution.h;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (own(i) == 0 || (i > 0 && own(i) >= own(i - 1))) return nominal;
  }
  const double power = std::log(own(runs.size() - 1) / own(0)) /
                       std::log(runs.back()->resolution.h / runs[0]->resolution.h);
  return power > threshold::mesh_follows_n ? own(level) : nominal;
}

double in_norm(const Errors& errors, const std::string& norm) {
  if (norm == "max") return errors.max;
  if (norm == "h1") return errors.h1;
  return norm == "l1" ? errors.l1 : errors.l2;
}

Errors combined(const std::vector<Errors>& errors, std::span<const std::size_t> unknowns) {
  if (errors.empty()) return {};
  Errors all{0, 0, 0, 0};
  for (const std::size_t k : unknowns) {
    raise(all, {errors[k].max, all.l1 + errors[k].l1, std::hypot(all.l2, errors[k].l2),
                std::hypot(all.h1, errors[k].h1)});
  }
  return all;
}

void raise(Errors& worst, const Errors& other) {
  for (const auto norm : {&Errors::max, &Errors::l1, &Errors::l2, &Errors::h1}) {
    if (other.*norm > worst.*norm || std::isnan(other.*norm)) worst.*norm = other.*norm;
  }
}

}  // namespace fdverify
