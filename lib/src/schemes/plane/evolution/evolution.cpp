#include "schemes/plane/evolution/evolution.hpp"

#include "kernels/combine.hpp"

namespace fdverify::plane {

Evolution::Evolution(const Problem& problem, const Resolution& resolution, Convection convection)
    : grid_{problem, resolution}, convection_(convection) {
  // At once: initial data that disagreed with the walls for a step would leave a first-order error.
  grid_.walls.impose(u_);
  for (const PdeTerm& term : linear_terms(grid_.equation)) {
    varies_ = varies_ || depends_on(term.outer * term.inner, "t");
  }
  if (source_.is_zero()) return;
  source_values_.resize(grid_.mesh.size());
  source_.evaluate(t_, source_values_);
}

void Evolution::move_to(std::size_t step) {
  if (step == step_) return;
  step_ = step;
  t_ = time_at(*grid_.problem.time, grid_.resolution.steps, step);
  grid_.walls.move_to(t_);
  if (!source_.is_zero() && !source_.is_steady()) source_.evaluate(t_, source_values_);
  if (varies_) space_.reset();
}

const Differences& Evolution::space() {
  if (!space_) space_ = grid_.differences(linear_terms(grid_.equation), convection_, t_);
  return *space_;
}

void Evolution::add_source(double factor, std::span<double> out) const {
  if (!source_.is_zero()) kernels::combine({{1, out}, {factor, source_values_}}, out);
}

void Evolution::right_side(std::span<double> out) {
  space().apply(grid_.walls, u_, out);
  add_source(1, out);
}

}  // namespace fdverify::plane
