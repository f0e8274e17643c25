// method.formula in one dimension: any linear formula for a linear scalar equation.

#include <algorithm>

#include "fdverify/error.hpp"
#include "schemes/classical/engine/start_up.hpp"
#include "schemes/classical/equation.hpp"
#include "schemes/classical/typed/placement.hpp"
#include "schemes/registry.hpp"

namespace fdverify {
namespace classical {
namespace {

/// Renumbers the levels so that the newest is n + 1.
Formula with_new_level_at_one(Formula formula) {
  int newest = formula.terms.front().time;
  for (const FormulaTerm& term : formula.terms) newest = std::max(newest, term.time);
  const int shift = 1 - newest;
  const Substitutions time{{"t", variable("t") + shift * variable("dt")}};
  for (auto* terms : {&formula.terms, &formula.source_terms}) {
    for (FormulaTerm& term : *terms) {
      term.time += shift;
      term.coefficient = substitute(term.coefficient, time);
    }
  }
  return formula;
}

Formula read_formula(const std::string& text, const Problem& problem) {
  const Scope scope{
      .variables = {"x", "t"}, .parameters = problem.parameters, .unknowns = problem.unknowns};
  try {
    return with_new_level_at_one(parse_formula(text, scope));
  } catch (const InputError& error) {
    Place place = error.place();
    place.key = "method.formula";
    throw InputError(error.what(), std::move(place));
  }
}

std::optional<std::string> formula_objection(const Formula& formula, const Problem& problem) {
  if (auto objection = shape_objection(problem)) return objection;
  if (formula.dimension != 1) return "it has two indices in space, and the problem has only x";
  const LinearEquation equation = read_linear_equation(problem);
  if (equation.nonlinear) return "it is linear, and the term " + *equation.nonlinear + " is not";
  if (formula.steady != (equation.time_order == 0)) {
    return formula.steady ? "it has no time level n, and the equation has a derivative in t"
                          : "it has time levels, and the equation is steady";
  }
  const auto oldest = std::min_element(formula.terms.begin(), formula.terms.end(),
                                       [](auto& a, auto& b) { return a.time < b.time; });
  if (equation.time_order > 2) return "it cannot be started for more than two derivatives in t";
  if (equation.time_order == 2 && oldest->time != -1) {
    return "an equation with two derivatives in t needs a formula on three levels";
  }
  if (!formula.steady && vanishes(equation.coefficient(equation.time_order, 0))) {
    return "the highest derivative in t must also occur without derivatives in x";
  }
  if (equation.mixed && formula.source_terms.empty() && !vanishes(equation.source)) {
    return "with a mixed derivative in x and t it must show the source, as f[j,n]";
  }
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
  explicit TypedWeights(const Mesh& mesh) : x_(mesh.x) {}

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
  if (!mesh.uniform) {
    throw InputError("a typed formula has one spacing h, so it needs a uniform grid",
                     {.key = "refine.map"});
  }
  Recurrence recurrence{.stencils = {.sources = {{.function = equation.source}}}};
  std::vector<Weight>& source = recurrence.stencils.sources[0].weights;
  TypedWeights weights(mesh);
  for (const FormulaTerm& term : formula.terms) {
    weights.add(term.space[0], term.time, on_mesh(term.coefficient, mesh),
                recurrence.stencils.terms);
  }
  for (const FormulaTerm& term : formula.source_terms) {
    weights.add(term.space[0], term.time, on_mesh(term.coefficient, mesh), source);
  }
  if (source.empty()) {
    for (const SourceTerm& term : place_source(formula, equation, mesh)) {
      weights.add(term.space, term.time, term.coefficient, source);
    }
  }
  weights(mesh.clock.time.lo, nullptr, recurrence.stencils);
  if (weights.varies()) recurrence.update = std::move(weights);

  drop_zeros(recurrence);
  const std::vector<Weight>& terms = recurrence.stencils.terms;
  if (std::none_of(terms.begin(), terms.end(), [](const Weight& w) { return w.time == 1; })) {
    throw InputError("the formula lacks a newest level: all its weights there are zero",
                     {.key = "method.formula"});
  }
  recurrence.closing = {.closure = chosen_closure(method),
                        .order = order_bound(formula, mesh),
                        .transport = equation.space_order < 2};
  if (equation.time_order == 1) {
    recurrence.closing.leaving =
        leaving_ends(equation.coefficient(0, 1) / equation.coefficient(1, 0), mesh);
  }
  return recurrence;
}

std::unique_ptr<Stepper> start_formula(const Problem& problem, const Resolution& resolution,
                                       const Method& method) {
  const Formula formula = read_formula(method.formula, problem);
  const LinearEquation equation = read_linear_equation(problem);
  const Mesh mesh(problem, resolution);
  Recurrence recurrence = typed_recurrence(formula, equation, mesh, method);
  if (formula.steady) return march(std::move(recurrence), mesh, {std::vector(mesh.x.size(), 0.0)});
  if (equation.time_order == 1) return start_recurrence(std::move(recurrence), mesh);
  const Expr rate =
      central_initial_rate(equation, problem, mesh.clock.dt(), recurrence.closing.order);
  return start_recurrence(std::move(recurrence), mesh, rate);
}

/// A steady formula is one implicit step from nothing.
std::vector<double> solve_formula(const Problem& problem, const Resolution& resolution,
                                  const Method& method) {
  const auto stepper = start_formula(problem, resolution, method);
  stepper->advance(0, 1);
  return {stepper->values().begin(), stepper->values().end()};
}

}  // namespace
}  // namespace classical

Scheme typed_scheme(const Method& method, const Problem& problem) {
  const Formula formula = classical::read_formula(method.formula, problem);
  Scheme scheme{
      .name = "formula",
      .family = "typed",
      .summary = "A typed difference formula",
      .model = problem.equations.at(0).text,
      .formula = method.formula,
      .options = {classical::closure_option()},
      .objection = [formula](const Problem& p) { return classical::formula_objection(formula, p); },
  };
  if (formula.steady) {
    scheme.steady = classical::solve_formula;
  } else {
    scheme.start = classical::start_formula;
  }
  return scheme;
}

}  // namespace fdverify
