// method.formula in one dimension: any linear formula for a linear scalar equation.

#include <algorithm>

#include "fdverify/error.hpp"
#include "schemes/stencil/engine/recurrence.hpp"
#include "schemes/stencil/equation.hpp"
#include "schemes/stencil/formula/formula.hpp"
#include "schemes/stencil/schemes.hpp"

namespace fdverify::classical {
namespace {

using typed::LinearEquation, typed::read_formula, typed::read_linear_equation;

std::optional<Objection> formula_objection(const Formula& formula, const Problem& problem) {
  if (auto objection = scalar_1d_objection(problem)) return objection;
  const LinearEquation equation = read_linear_equation(problem);
  if (auto objection = typed::mismatch(formula, equation, problem)) return objection;
  if (problem.periodic(0)) return {};
  if (equation.space_order > 2) return "derivatives past the second in x need periodic ends";
  for (std::size_t side = 0; side < 2 && equation.time_order != 1; ++side) {
    if (problem.condition(side).kind == BoundaryKind::outflow && equation.space_order == 2) {
      return "it has an outflow end only for an equation with one derivative in t";
    }
  }
  return {};
}

/// Evaluates coefficients in x and t into weights, in the order in which they were added.
class TypedWeights {
 public:
  explicit TypedWeights(const Mesh& mesh) : x_(mesh.x().nodes) {}

  void add(int space, double time, const Expr& coefficient, std::vector<Weight>& weights) {
    programs_.emplace_back(coefficient, std::vector{variable("x"), variable("t")});
    weights.push_back(
        {space, time, std::vector<double>(depends_on(coefficient, "x") ? x_.size() : 1)});
    varies_ = varies_ || depends_on(coefficient, "t");
  }

  [[nodiscard]] bool varies() const { return varies_; }

  void operator()(double t, const double* /*u*/, Stencils& stencils) {
    auto program = programs_.begin();
    for (auto* weights : {&stencils.terms, &stencils.sources[0].weights}) {
      for (Weight& weight : *weights) {
        const std::span<const double> x(x_.data(), weight.values.size());
        (program++)->evaluate({x, {&t, 1}}, weight.values);
      }
    }
  }

 private:
  std::vector<double> x_;
  std::vector<Program> programs_;
  bool varies_ = false;
};

Recurrence typed_recurrence(const Formula& formula, const LinearEquation& equation,
                            const Mesh& mesh, const Method& method) {
  if (!mesh.x().uniform) {
    throw InputError("a typed formula has one spacing h, so it needs a uniform grid",
                     {.key = "refine.map"});
  }
  Recurrence recurrence{.stencils = {.sources = {{.function = equation.source}}}};
  std::vector<Weight>& source = recurrence.stencils.sources[0].weights;
  TypedWeights weights(mesh);
  for (const FormulaTerm& term : formula.terms) {
    weights.add(term.space[0], term.time, typed::on_mesh(term.coefficient, mesh),
                recurrence.stencils.terms);
  }
  for (const typed::SourceTerm& term : place_source(formula, equation, mesh)) {
    weights.add(term.space[0], term.time, term.coefficient, source);
  }
  weights(mesh.clock.time.lo, nullptr, recurrence.stencils);
  if (weights.varies()) recurrence.update = std::move(weights);

  drop_zeros(recurrence);
  const std::vector<Weight>& terms = recurrence.stencils.terms;
  if (std::ranges::none_of(terms, [](const Weight& w) { return w.time == 1; })) {
    throw InputError("the formula lacks a newest level: all its weights there are zero",
                     {.key = "method.formula"});
  }
  recurrence.closing = {.closure = chosen_closure(method),
                        .order = typed::order_bound(formula, mesh),
                        .transport = equation.space_order < 2};
  if (equation.time_order == 1) {
    recurrence.closing.leaving =
        leaving_ends(equation.coefficient({1, 0, 0, 0}) / equation.coefficient({0, 0, 0, 1}), mesh);
  }
  return recurrence;
}

std::unique_ptr<Stepper> start_formula(const Problem& problem, const Resolution& resolution,
                                       const Method& method) {
  const Formula formula = read_formula(method.formula, problem);
  const LinearEquation equation = read_linear_equation(problem);
  const Mesh mesh(problem, resolution);
  Recurrence recurrence = typed_recurrence(formula, equation, mesh, method);
  if (formula.steady) return march(std::move(recurrence), mesh, {std::vector(mesh.size(), 0.0)});
  if (equation.time_order == 1) return start_recurrence(std::move(recurrence), mesh);
  const Expr rate =
      central_initial_rate(equation, problem, mesh.clock.dt(), recurrence.closing.order);
  return start_recurrence(std::move(recurrence), mesh, rate);
}

}  // namespace

Scheme typed_scheme(const Method& method, const Problem& problem) {
  Scheme scheme = typed::formula_scheme(method, problem, formula_objection, start_formula);
  scheme.options = {closure_option()};
  return scheme;
}

}  // namespace fdverify::classical
