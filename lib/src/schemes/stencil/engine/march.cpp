// The stepper of any recurrence: any width, any number of levels, explicit or implicit.

#include <algorithm>
#include <cassert>
#include <optional>

#include "fdverify/internal/norms.hpp"
#include "kernels/combine.hpp"
#include "schemes/stencil/engine/implicit_level.hpp"
#include "schemes/stencil/engine/three_point_stepper.hpp"

namespace fdverify::classical {
namespace {

/// Walls and nonlinear parts read a neighbour even where no weight does.
std::size_t ghosts_for(const std::vector<Weight>& terms) {
  return std::max<std::size_t>(reach_of(terms), 1);
}

/// The weights of one old level, moved to the right-hand side and laid out for the kernels.
struct OldLevel {
  std::size_t age = 0;
  int first = 0;  ///< the leftmost offset
  bool uniform = true;
  std::vector<double> weights{};

  /// False if the level has no term.
  bool gather(const std::vector<Weight>& terms, std::size_t nodes) {
    const auto here = [this](const Weight& term) { return term.time == -static_cast<double>(age); };
    std::optional<int> last;
    for (const Weight& term : terms) {
      if (!here(term)) continue;
      first = last ? std::min(first, term.space) : term.space;
      last = std::max(last.value_or(term.space), term.space);
      uniform = uniform && term.values.size() == 1;
    }
    if (!last) return false;
    const std::size_t size = uniform ? 1 : nodes;
    weights.assign((static_cast<std::size_t>(*last - first) + 1) * size, 0.0);
    for (const Weight& term : terms) {
      for (std::size_t j = 0; here(term) && j < size; ++j) {
        weights[static_cast<std::size_t>(term.space - first) * size + j] -= term.at(j);
      }
    }
    return true;
  }
};

class StencilStepper final : public Stepper {
 public:
  StencilStepper(Assembly assembly, const Mesh& mesh, std::vector<std::vector<double>> first_levels)
      : assembly_(std::move(assembly)),
        mesh_(mesh),
        margin_((ghosts_ / kernels::line_doubles + 1) * kernels::line_doubles),
        first_levels_(std::move(first_levels)),
        levels_(first_levels_.size() + 1, kernels::AlignedVector(margin_ + nodes_ + ghosts_)) {
    const std::vector<Weight>& terms = assembly_.normalised.terms;
    std::copy_n(first_levels_[0].begin(), nodes_, level(0).begin());
    first_levels_[0] = std::vector<double>();
    for (std::size_t age = 0; age < first_levels_.size(); ++age) {
      OldLevel old{.age = age};
      if (old.gather(terms, nodes_)) old_levels_.push_back(std::move(old));
    }
    for (std::size_t side = 0; side < assembly_.walls.size(); ++side) {
      diagonal_outflow_[side] = extrapolates_in_time(mesh, side, assembly_.recurrence.closing);
      matrix_varies_ = matrix_varies_ || assembly_.walls[side].varies();
    }
    if (!is_explicit(terms)) {
      implicit_.emplace(terms, nodes_, assembly_.walls);
      implicit_->factor(terms, assembly_.walls, mesh.clock.at(1));
    }
  }

  void advance(std::size_t from, std::size_t count) override {
    if (ghosts_at_ != from) {
      for (std::size_t age = 0; age + 1 < levels_.size() && age <= from; ++age) {
        fill_ghosts(level(age), mesh_.clock.at(from - age));
      }
    }
    for (std::size_t step = from; step < from + count; ++step) {
      const std::span<double> next = level(levels_.size() - 1);
      const double t = mesh_.clock.at(step + 1);
      if (step + 1 < first_levels_.size()) {
        std::copy_n(first_levels_[step + 1].begin(), nodes_, next.begin());
      } else {
        compute(step, t, next);
      }
      fill_ghosts(next, t);
      std::rotate(levels_.begin(), levels_.end() - 1, levels_.end());
    }
    ghosts_at_ = from + count;
  }

  std::vector<std::span<double>> state() override {
    ghosts_at_.reset();
    std::vector<std::span<double>> levels;
    for (std::size_t age = 0; age + 1 < levels_.size(); ++age) levels.push_back(level(age));
    return levels;
  }

  [[nodiscard]] std::span<const double> values() const override {
    return {&levels_[0][margin_], nodes_};
  }

 private:
  std::span<double> level(std::size_t age) { return {&levels_[age][margin_], nodes_}; }

  void compute(std::size_t step, double t, std::span<double> next) {
    Recurrence& recurrence = assembly_.recurrence;
    Stencils& stencils = assembly_.normalised;
    if (recurrence.update) {
      recurrence.update(mesh_.clock.at(step), level(0).data(), recurrence.stencils);
      stencils = recurrence.stencils;
      normalise(stencils, assembly_.pivot, mesh_, scratch_);
      for (OldLevel& old : old_levels_) old.gather(stencils.terms, nodes_);
    }
    if (old_levels_.empty()) std::fill(next.begin(), next.end(), 0.0);
    auto write = kernels::Write::assign;
    for (const OldLevel& old : old_levels_) {
      const auto skip = static_cast<std::size_t>(static_cast<std::ptrdiff_t>(margin_) + old.first);
      const auto apply = old.uniform ? kernels::apply_stencil : kernels::apply_variable_stencil;
      apply(old.weights, std::span(levels_[old.age]).subspan(skip), next, write);
      write = kernels::Write::add;
    }
    if (recurrence.nonlinear) recurrence.nonlinear(level(0).data(), next);
    for (std::size_t s = 0; s < assembly_.sources.size(); ++s) {
      assembly_.sources[s].add(step, stencils.sources[s].weights, next);
    }
    if (implicit_) {
      if (recurrence.update || matrix_varies_)
        implicit_->factor(stencils.terms, assembly_.walls, t);
      implicit_->solve(assembly_.walls, t, next);
    }
    for (std::size_t side = 0; side < assembly_.walls.size(); ++side) {
      WallRules& wall = assembly_.walls[side];
      double& node = next[side * (nodes_ - 1)];
      if (wall.sets_node()) node = wall.rule(0, t)(&node, side == 0 ? 1 : -1);
      if (diagonal_outflow_[side]) extrapolate_in_time(side, next);
    }
  }

  /// Sets to zero the p-th difference along the diagonal that goes inward and back in time.
  void extrapolate_in_time(std::size_t side, std::span<double> next) {
    const auto p = static_cast<std::size_t>(assembly_.recurrence.closing.order);
    const auto node = [&](std::size_t i) { return side == 0 ? i : nodes_ - 1 - i; };
    for (std::size_t i = 0; i < ghosts_ && i + p < nodes_; ++i) {
      double binomial = -1;
      next[node(i)] = 0;
      for (std::size_t k = 1; k <= p; ++k) {
        binomial *= -static_cast<double>(p + 1 - k) / static_cast<double>(k);
        next[node(i)] += binomial * level(k - 1)[node(i + k)];
      }
    }
  }

  void fill_ghosts(std::span<double> u, double t) {
    if (mesh_.x().periodic) return wrap_ghosts(u, ghosts_);
    for (std::size_t k = 1; k <= assembly_.walls[0].ghosts(); ++k) {
      *(u.data() - k) = assembly_.walls[0].rule(k, t)(u.data(), 1);
    }
    for (std::size_t k = 1; k <= assembly_.walls[1].ghosts(); ++k) {
      *(&u.back() + k) = assembly_.walls[1].rule(k, t)(&u.back(), -1);
    }
  }

  Assembly assembly_;
  Mesh mesh_;
  std::size_t nodes_ = mesh_.size();
  std::size_t ghosts_ = ghosts_for(assembly_.normalised.terms);
  std::size_t margin_;  // room for the left ghosts that keeps node 0 aligned
  std::vector<std::vector<double>> first_levels_;
  std::vector<kernels::AlignedVector> levels_;  // with ghosts, newest first; the last is being made
  std::optional<std::size_t> ghosts_at_;        // the step at which the ghosts are known to hold
  std::vector<OldLevel> old_levels_;
  std::optional<ImplicitLevel> implicit_;
  std::array<bool, 2> diagonal_outflow_{};
  bool matrix_varies_ = false;
  std::vector<double> scratch_;
};

}  // namespace

std::size_t levels_needed(const Recurrence& recurrence, const Mesh& mesh) {
  double oldest = 0;
  for (const Weight& term : recurrence.stencils.terms) oldest = std::min(oldest, term.time);
  std::size_t levels = 1 + static_cast<std::size_t>(-oldest);
  for (std::size_t side = 0; side < 2; ++side) {
    if (!extrapolates_in_time(mesh, side, recurrence.closing)) continue;
    levels = std::max(levels, static_cast<std::size_t>(recurrence.closing.order));
  }
  return levels;
}

std::unique_ptr<Stepper> march(Recurrence recurrence, const Mesh& mesh,
                               std::vector<std::vector<double>> first_levels) {
  assert(first_levels.size() == levels_needed(recurrence, mesh));
  drop_zeros(recurrence);
  Assembly assembly{.normalised = recurrence.stencils};
  assembly.pivot = pivot_offset(recurrence.stencils.terms, recurrence.closing, mesh.size() / 2);
  std::vector<double> scratch;
  normalise(assembly.normalised, assembly.pivot, mesh, scratch);
  for (std::size_t side = 0; side < 2 && !mesh.x().periodic; ++side) {
    assembly.walls.emplace_back(mesh, side, recurrence.closing,
                                ghosts_for(assembly.normalised.terms));
  }
  assembly.sources.reserve(assembly.normalised.sources.size());
  for (const Forcing& forcing : assembly.normalised.sources) {
    assembly.sources.emplace_back(forcing, mesh, !recurrence.update);
  }
  assembly.recurrence = std::move(recurrence);
  if (first_levels.size() == 1 && suits_three_point_kernel(assembly, mesh.size())) {
    return three_point_stepper(std::move(assembly), mesh.clock, first_levels[0]);
  }
  return std::make_unique<StencilStepper>(std::move(assembly), mesh, std::move(first_levels));
}

}  // namespace fdverify::classical
