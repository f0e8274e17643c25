#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/stencil.hpp"
#include "kernels/combine.hpp"
#include "schemes/stencil/engine/recurrence.hpp"

namespace fdverify::classical {
namespace {

using Levels = std::vector<std::vector<double>>;

/// Held walls take their own values from the start: data that disagree with them for one step
/// would leave an error of first order.
std::vector<double> initial_level(const Mesh& mesh) {
  const double t = mesh.clock.time.lo;
  std::vector<double> u = values_at(mesh.problem->initial.at(0), mesh.x().nodes, t);
  for (std::size_t side = 0; side < 2 && !mesh.x().periodic; ++side) {
    const Condition& condition = mesh.problem->condition(side);
    if (condition.kind != BoundaryKind::dirichlet) continue;
    u[side * (u.size() - 1)] = evaluate(condition.value / condition.alpha, {{"t", t}});
  }
  return u;
}

/// Adds factor*weight to the one of `weights` that has the same offset and this time.
void merge(std::vector<Weight>& weights, const Weight& weight, double time, double factor) {
  auto same = std::ranges::find_if(weights, [&](const Weight& other) {
    return other.space == weight.space && other.time == time;
  });
  if (same == weights.end()) same = weights.insert(same, {weight.space, time, {0.0}});
  same->values.resize(std::max(same->values.size(), weight.values.size()), same->at(0));
  for (std::size_t j = 0; j < same->values.size(); ++j) same->values[j] += factor * weight.at(j);
}

/// About its centre in time, the scheme sum P[l] u[n + l] = sum Q[l] f[n + l] discretises
/// M u' + A u = Q f, where A and Q are the sums and M = dt*sum (l - centre) P[l]. This is the
/// backward Euler step of that, `parts` times shorter.
Stencils backward_euler(const Stencils& scheme, double centre, std::size_t parts) {
  Stencils euler;
  for (const Weight& term : scheme.terms) {
    const double mass = (term.time - centre) * static_cast<double>(parts);
    merge(euler.terms, term, 1, mass + 1);
    merge(euler.terms, term, 0, -mass);
  }
  for (const Forcing& source : scheme.sources) {
    euler.sources.push_back({.function = source.function});
    for (const Weight& weight : source.weights) merge(euler.sources.back().weights, weight, 1, 1);
  }
  return euler;
}

/// Backward Euler with 1, 2, ... parts to a step, extrapolated to parts of no length. It damps
/// rough data at any dt and reaches any order.
void add_first_levels(const Recurrence& recurrence, const Mesh& mesh, Levels& levels) {
  const std::size_t count = levels_needed(recurrence, mesh);
  if (count == 1) return;
  constexpr std::size_t most_runs = 6;  // past this the extrapolation gains only round-off
  const std::size_t runs =
      std::min(std::max(count + 1, static_cast<std::size_t>(recurrence.closing.order)), most_runs);
  std::vector<double> lengths(runs);
  for (std::size_t run = 0; run < runs; ++run) lengths[run] = 1 / static_cast<double>(run + 1);
  const std::vector<double> shares = stencil_weights(0, lengths);
  const double centre = centre_time(recurrence.stencils.sources.at(0).weights, mesh.size() / 2);

  levels.resize(count, std::vector<double>(mesh.size()));
  for (std::size_t parts = 1; parts <= runs; ++parts) {
    Mesh fine = mesh;
    fine.clock.steps *= parts;
    Recurrence euler{backward_euler(recurrence.stencils, centre, parts), recurrence.closing};
    euler.closing.leapfrog = false;
    Stencils scheme = recurrence.stencils;
    if (recurrence.update) {
      euler.update = [&](double t, const double* u, Stencils& stencils) {
        recurrence.update(t + fine.clock.dt() - centre * mesh.clock.dt(), u, scheme);
        stencils = backward_euler(scheme, centre, parts);
      };
    }
    const auto stepper = march(std::move(euler), fine, {levels[0]});
    for (std::size_t k = 1; k < count; ++k) {
      stepper->advance((k - 1) * parts, parts);
      kernels::combine({{1, levels[k]}, {shares[parts - 1], stepper->values()}}, levels[k]);
    }
  }
}

/// Whether the weights of the levels, with alternating signs, cancel, so that (-1)^n is a root.
bool is_leapfrog(const std::vector<Weight>& terms, std::size_t j) {
  constexpr double rounding = 1e-12;  // of a sum of a few weights, relative to their size
  double alternating = 0;
  double size = 0;
  for (const Weight& term : terms) {
    alternating += (static_cast<int>(term.time) % 2 == 0 ? 1 : -1) * term.at(j);
    size += std::abs(term.at(j));
  }
  return is_explicit(terms) && std::abs(alternating) <= rounding * size;
}

}  // namespace

std::unique_ptr<Stepper> start_recurrence(Recurrence recurrence, const Mesh& mesh) {
  recurrence.closing.leapfrog = is_leapfrog(recurrence.stencils.terms, mesh.size() / 2);
  Levels levels{initial_level(mesh)};
  add_first_levels(recurrence, mesh, levels);
  return march(std::move(recurrence), mesh, std::move(levels));
}

std::unique_ptr<Stepper> start_recurrence(Recurrence recurrence, const Mesh& mesh,
                                          const Expr& rate) {
  Recurrence first{{.sources = recurrence.stencils.sources}, recurrence.closing};
  Forcing motion{.function = rate};
  for (const Weight& term : recurrence.stencils.terms) {
    merge(first.stencils.terms, term, std::abs(term.time), 1);
    if (term.time < 0) merge(motion.weights, term, 0, 2 * mesh.clock.dt());
  }
  first.stencils.sources.push_back(std::move(motion));

  Levels levels{initial_level(mesh)};
  const auto stepper = march(std::move(first), mesh, levels);
  stepper->advance(0, 1);
  levels.emplace_back(stepper->values().begin(), stepper->values().end());
  return march(std::move(recurrence), mesh, std::move(levels));
}

}  // namespace fdverify::classical
