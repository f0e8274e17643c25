#include "schemes/stencil/burgers/family.hpp"

#include "fdverify/error.hpp"
#include "schemes/stencil/equation.hpp"
#include "schemes/stencil/schemes.hpp"

namespace fdverify::classical {
namespace {

std::optional<Objection> burgers_objection(const Problem& problem,
                                           const std::vector<Process>& kinds) {
  if (auto objection = transport_objection(problem, kinds)) return objection;
  const Transport equation = read_transport(problem);
  if (vanishes(equation.burgers)) return "it needs the term dx(u^2/2) or u*u_x";
  for (const auto& [kind, text] : equation.terms) {
    const bool constant = kind == Process::burgers
                              ? constant_value(equation.burgers).has_value()
                              : constant_value(equation.outer * equation.inner).has_value();
    if (!constant) return "it needs a constant coefficient of " + text;
  }
  return {};
}

Scheme as_viscous(Scheme scheme) {
  scheme.family = "viscous-burgers";
  scheme.model = "u_t + a*u_x = mu*u_xx";
  scheme.options.push_back(closure_option());
  scheme.objection = [](const Problem& problem) {
    return burgers_objection(problem, {Process::burgers, Process::diffusion});
  };
  return scheme;
}

}  // namespace

Recurrence explicit_diffusion(const Burgers& burgers) {
  const double r = burgers.r;
  return {.stencils = {.terms = {{0, 1, {1}}, {-1, 0, {-r}}, {0, 0, {2 * r - 1}}, {1, 0, {-r}}},
                       .sources = {{burgers.source, {{0, 0, {burgers.dt}}}}}}};
}

void use_kernel(Recurrence& recurrence, const Burgers& burgers,
                kernels::ThreePointRule::Kind kind) {
  if (burgers.r == 0 && burgers.b > 0) {
    recurrence.kernel = kernels::ThreePointRule{.kind = kind, .lambda = burgers.b * burgers.lambda};
  }
}

Scheme burgers_scheme(Scheme scheme, BurgersRule rule) {
  scheme.family = "burgers";
  scheme.model = "u_t + a*u_x = 0";
  scheme.frozen = true;
  scheme.objection = [](const Problem& problem) {
    return burgers_objection(problem, {Process::burgers});
  };
  scheme.start = [rule, name = scheme.name, order = scheme.space_order](
                     const Problem& problem, const Resolution& resolution, const Method& method) {
    if (resolution.map) {
      throw InputError("'" + name + "' solves Burgers' equation on uniform grids only",
                       {.key = "refine.map"});
    }
    const Transport equation = read_transport(problem);
    const Mesh mesh(problem, resolution);
    const double lambda = mesh.clock.dt() / mesh.x().h;
    const Burgers burgers{.b = evaluate(equation.burgers),
                          .conservative = equation.conservative,
                          .dt = mesh.clock.dt(),
                          .lambda = lambda,
                          .r = evaluate(equation.outer * equation.inner) * lambda / mesh.x().h,
                          .nodes = mesh.size(),
                          .source = equation.source,
                          .method = &method};
    const Expr speed = substitute(burgers.b * problem.initial.at(0), {{"t", mesh.clock.time.lo}});
    Recurrence recurrence = rule(burgers);
    recurrence.closing = {.closure = chosen_closure(method),
                          .order = order,
                          .transport = burgers.r == 0,
                          .leaving = leaving_ends(speed, mesh)};
    return start_recurrence(std::move(recurrence), mesh);
  };
  return scheme;
}

Scheme upwind_burgers_scheme(Scheme scheme, BurgersRule rule) {
  scheme.formula =
      "(u[j,n+1] - u[j,n])/dt + (a + abs(a))*(u[j,n] - u[j-1,n])/(2*h) + "
      "(a - abs(a))*(u[j+1,n] - u[j,n])/(2*h) = f[j,n]";
  scheme.time_order = scheme.space_order = 1;
  scheme.stability = {.number = "courant", .highest = 1};
  return burgers_scheme(std::move(scheme), rule);
}

Scheme viscous_burgers_scheme(Scheme scheme, BurgersRule rule) {
  return as_viscous(burgers_scheme(std::move(scheme), rule));
}

Scheme with_viscosity(Scheme upwind) {
  upwind.summary += "; explicit viscosity, stable for courant + 2r <= 1";
  upwind.formula += " + mu*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2";
  upwind.stability = {};
  return as_viscous(std::move(upwind));
}

}  // namespace fdverify::classical
