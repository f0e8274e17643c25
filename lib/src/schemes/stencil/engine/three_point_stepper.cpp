#include "schemes/stencil/engine/three_point_stepper.hpp"

#include <algorithm>
#include <array>

namespace fdverify::classical {
namespace {

class ThreePointStepper final : public Stepper {
 public:
  ThreePointStepper(Assembly assembly, const Clock& clock, std::span<const double> initial)
      : assembly_(std::move(assembly)), clock_(clock), march_(describe(), initial) {}

  void advance(std::size_t from, std::size_t count) override { march_.advance(from, count); }
  std::vector<std::span<double>> state() override { return {march_.values()}; }
  [[nodiscard]] std::span<const double> values() const override { return march_.values(); }

 private:
  kernels::ThreePointScheme describe() {
    for (const Weight& term : assembly_.normalised.terms) {
      if (term.time == 0) *(weights_.begin() + 1 + term.space) -= term.at(0);
    }
    kernels::ThreePointScheme scheme;
    scheme.rule = assembly_.recurrence.kernel.value_or(
        kernels::ThreePointRule{.lower = weights_[0], .centre = weights_[1], .upper = weights_[2]});
    if (!assembly_.walls.empty()) {
      scheme.left = wall_rule(0);
      scheme.right = wall_rule(1);
    }
    for (WeightedSource& source : assembly_.sources) {
      for (const WeightedSource::Part& part : source.parts()) {
        scheme.sources.push_back(
            {part.shape, [&](std::size_t step) { return source.amplitude(part, step); }});
      }
    }
    return scheme;
  }

  kernels::WallRule wall_rule(std::size_t side) {
    WallRules& wall = assembly_.walls[side];
    if (wall.sets_node()) {
      return [this, &wall](std::size_t step, const kernels::NearWall& near) {
        return wall.rule(0, clock_.at(step + 1))(near.after.data(), 1);
      };
    }
    return [this, &wall, side](std::size_t step, const kernels::NearWall& near) {
      const double ghost = wall.rule(1, clock_.at(step))(near.before.data(), 1);
      std::array u{ghost, near.before[0], near.before[1]};
      if (side == 1) std::swap(u[0], u[2]);
      double next = weights_[0] * u[0] + weights_[1] * u[1] + weights_[2] * u[2];
      if (assembly_.recurrence.nonlinear) assembly_.recurrence.nonlinear(&u[1], {&next, 1});
      for (WeightedSource& source : assembly_.sources) {
        for (const WeightedSource::Part& part : source.parts()) {
          next += source.amplitude(part, step) * (side == 0 ? part.shape[0] : part.shape.back());
        }
      }
      return next;
    };
  }

  Assembly assembly_;
  Clock clock_;
  std::array<double, 3> weights_{};
  kernels::ThreePointMarch march_;
};

}  // namespace

bool suits_three_point_kernel(const Assembly& assembly, std::size_t nodes) {
  const Recurrence& recurrence = assembly.recurrence;
  const std::vector<Weight>& terms = assembly.normalised.terms;
  using std::ranges::all_of;
  return nodes > kernels::NearWall::reach && !recurrence.update &&
         (!recurrence.nonlinear || recurrence.kernel) && is_explicit(terms) &&
         reach_of(terms) <= 1 &&
         all_of(terms, [](const Weight& w) { return w.time >= 0 && w.values.size() == 1; }) &&
         all_of(assembly.walls,
                [](const WallRules& w) { return w.width() <= kernels::NearWall::reach; }) &&
         all_of(assembly.sources, &WeightedSource::is_separable);
}

std::unique_ptr<Stepper> three_point_stepper(Assembly assembly, const Clock& clock,
                                             std::span<const double> initial) {
  return std::make_unique<ThreePointStepper>(std::move(assembly), clock, initial);
}

}  // namespace fdverify::classical
