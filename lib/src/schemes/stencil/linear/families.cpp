#include "schemes/stencil/linear/families.hpp"

#include <algorithm>

#include "fdverify/internal/expression.hpp"
#include "schemes/stencil/engine/recurrence.hpp"
#include "schemes/stencil/linear/local_coefficients.hpp"

namespace fdverify::classical {
namespace {

/// What a family solves, and how to read its formulas.
struct LinearFamily {
  const char* name = "";
  const char* model = "";
  std::vector<Process> kinds{};
  const char* speed = "a";
  const char* diffusivity = "mu";
  SpeedAt speed_at = SpeedAt::node;
};

/// Evaluates the coefficients of a formula with the local speed and diffusivity.
class LocalFormula {
 public:
  LocalFormula(const Formula& formula, const LinearFamily& family, const Transport& equation,
               const Mesh& mesh)
      : local_(equation, mesh), speed_at_(family.speed_at), dt_(mesh.clock.dt()) {
    const Substitutions steps{{"h", mesh.x().h}, {"dt", dt_}};
    const std::vector inputs{variable(family.speed), variable(family.diffusivity)};
    const auto add = [&](const FormulaTerm& term, std::vector<Weight>& weights) {
      programs_.emplace_back(substitute(term.coefficient, steps), inputs);
      const std::vector<double> values(local_.size(), programs_.back()({1, 1}));
      weights.push_back({term.space[0], static_cast<double>(term.time), values});
    };
    layout_.sources.push_back({.function = equation.source});
    for (const FormulaTerm& term : formula.terms) add(term, layout_.terms);
    for (const FormulaTerm& term : formula.source_terms) add(term, layout_.sources[0].weights);
    centre_ = centre_time(layout_.sources[0].weights, 0);
  }

  Stencils first(double t) {
    Stencils stencils = std::move(layout_);
    (*this)(t, nullptr, stencils);
    return stencils;
  }

  /// Coefficients that change are taken at the time about which the source is centred.
  void operator()(double t, const double* /*u*/, Stencils& stencils) {
    local_.move_to(t + centre_ * dt_);
    if (speed_at_ == SpeedAt::half_way) local_.trace_back(dt_);
    auto program = programs_.begin();
    for (auto* weights : {&stencils.terms, &stencils.sources[0].weights}) {
      for (Weight& weight : *weights) {
        (program++)->evaluate({local_.speed(), local_.diffusivity(weight.space)}, weight.values);
      }
    }
    for (Weight& term : stencils.terms) {
      for (const Weight& share : stencils.sources[0].weights) {
        if (term.space != 0 || share.space != 0 || share.time != term.time) continue;
        for (std::size_t j = 0; j < local_.size(); ++j) {
          term.values[j] -= local_.reaction()[j] * share.values[j];
        }
      }
    }
  }

 private:
  LocalCoefficients local_;
  SpeedAt speed_at_;
  double dt_;
  double centre_ = 0;
  std::vector<Program> programs_;
  Stencils layout_;
};

Formula formula_with_options(const Scheme& scheme, const LinearFamily& family, const Method& method,
                             const Problem& problem) {
  Scope scope{.variables = {family.speed, family.diffusivity}, .unknowns = {"u"}};
  for (const SchemeOption& option : scheme.options) {
    if (!option.choices.empty()) continue;
    scope.definitions[option.key] = parse_option(method.options.at(option.key), problem);
  }
  return parse_formula(scheme.formula, std::move(scope));
}

Scheme of_family(Scheme scheme, const LinearFamily& family) {
  scheme.family = family.name;
  scheme.model = family.model;
  if (std::ranges::count(family.kinds, Process::diffusion) > 0)
    scheme.options.push_back(closure_option());
  scheme.objection = [family](const Problem& p) { return transport_objection(p, family.kinds); };
  scheme.start = [scheme, family](const Problem& problem, const Resolution& resolution,
                                  const Method& method) {
    const Transport equation = read_transport(problem);
    const Mesh mesh(problem, resolution);
    LocalFormula formula(formula_with_options(scheme, family, method, problem), family, equation,
                         mesh);
    Recurrence recurrence{.stencils = formula.first(mesh.clock.time.lo),
                          .closing = {.closure = chosen_closure(method),
                                      .order = scheme.space_order,
                                      .transport = vanishes(equation.outer),
                                      .leaving = leaving_ends(equation.speed, mesh)}};
    if (depends_on(equation.speed, "t") || depends_on(equation.outer, "t") ||
        depends_on(equation.inner, "t") || depends_on(equation.reaction, "t")) {
      recurrence.update = std::move(formula);
    }
    return start_recurrence(std::move(recurrence), mesh);
  };
  return scheme;
}

}  // namespace

Scheme heat_scheme(Scheme scheme) {
  return of_family(std::move(scheme), {"heat", "u_t = a*u_xx", {Process::diffusion}, "speed", "a"});
}

Scheme advection_scheme(Scheme scheme, SpeedAt speed_at) {
  return of_family(std::move(scheme),
                   {"advection", "u_t + a*u_x = 0", {Process::convection}, "a", "mu", speed_at});
}

Scheme convection_diffusion_scheme(Scheme scheme) {
  const std::vector kinds{Process::convection, Process::diffusion, Process::reaction};
  return of_family(std::move(scheme), {"convection-diffusion", "u_t + a*u_x = mu*u_xx", kinds});
}

}  // namespace fdverify::classical
