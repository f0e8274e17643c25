#include "schemes/plane/evolution/evolution.hpp"

#include <algorithm>

#include "kernels/combine.hpp"

namespace fdverify::plane {

Evolution::Evolution(const Problem& problem, const Resolution& resolution, Convection convection)
    : problem_(problem),
      resolution_(resolution),
      convection_(convection),
      equation_(read_equation(problem)),
      mesh_(problem, resolution),
      walls_(problem, mesh_),
      source_(equation_.source, mesh_.points()),
      varies_(walls_.ratios_vary() ||
              std::ranges::any_of(linear_terms(equation_), [](const PdeTerm& term) {
                return depends_on(term.outer * term.inner, "t");
              })) {
  if (source_.is_zero()) return;
  source_values_.resize(mesh_.size());
  source_.evaluate(t(), source_values_);
}

void Evolution::move_to(std::size_t step) {
  if (step == step_) return;
  step_ = step;
  walls_.move_to(t());
  if (!source_.is_zero() && !source_.is_steady()) source_.evaluate(t(), source_values_);
  if (varies_) space_.reset();
}

std::vector<double> Evolution::initial_level() const {
  std::vector<double> u = initial_values(problem_.initial.front(), mesh_);
  walls_.impose(u);
  return u;
}

const Differences& Evolution::space() {
  if (!space_)
    space_ = discretise(linear_terms(equation_), problem_, mesh_, walls_, convection_, t());
  return *space_;
}

Differences Evolution::half_step_space(std::span<const PdeTerm> terms) {
  const double middle = t() + dt() / 2;
  walls_.move_to(middle);
  Differences space = discretise(terms, problem_, mesh_, walls_, convection_, middle);
  walls_.move_to(t());
  return space;
}

void Evolution::add_source(double factor, std::span<double> out) const {
  if (!source_.is_zero()) kernels::combine({{1, out}, {factor, source_values_}}, out);
}

void Evolution::right_side(std::span<const double> u, std::span<double> out) {
  space().apply(walls_, u, out);
  add_source(1, out);
}

std::vector<double> initial_values(const Expr& initial, const Mesh& mesh) {
  return sample(initial, mesh.points(), mesh.clock.time.lo);
}

}  // namespace fdverify::plane
