#include "run/run.hpp"

#include <fmt/core.h>

#include <cmath>

#include "model/study_plan.hpp"

namespace fdverify {

std::string name_of(const Case& spec, const Run& run) {
  const Resolution& level = run.resolution;
  const Ladder& ladder = spec.plan->ladder;
  if (!ladder.in_time && resolution_on(ladder, spec.problem, level.n).steps == level.steps) {
    return fmt::format("n = {}", level.n);
  }
  return fmt::format("n = {} with {} steps", level.n, level.steps);
}

double in_norm(const Errors& errors, const std::string& norm) {
  if (norm == "max") return errors.max;
  return norm == "l1" ? errors.l1 : errors.l2;
}

Errors combined(const std::vector<Errors>& errors, std::span<const std::size_t> unknowns) {
  if (errors.empty()) return {};
  Errors all{0, 0, 0};
  for (const std::size_t k : unknowns) {
    raise(all, {errors[k].max, all.l1 + errors[k].l1, std::hypot(all.l2, errors[k].l2)});
  }
  return all;
}

void raise(Errors& worst, const Errors& other) {
  for (const auto norm : {&Errors::max, &Errors::l1, &Errors::l2}) {
    if (other.*norm > worst.*norm || std::isnan(other.*norm)) worst.*norm = other.*norm;
  }
}

}  // namespace fdverify
