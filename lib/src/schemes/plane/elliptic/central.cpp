// Second-order central differences for any elliptic equation: three points on a line, and five in
// the plane, with the four corners too if there is a mixed derivative.

#include "fdverify/error.hpp"
#include "fdverify/internal/posing.hpp"
#include "schemes/plane/elliptic/steady.hpp"
#include "schemes/plane/schemes.hpp"

namespace fdverify::plane {
namespace {

// The flow has a direction only once the equation reads a*u_x - mu*u_xx = f with mu > 0.
Problem with_positive_diffusion(Problem problem) {
  Expr diffusion;
  for (const PdeTerm& term : linear_terms(read_equation(problem))) {
    if (term.by == 0 && term.of == 0) diffusion = diffusion + term.outer * term.inner;
  }
  if (probe(diffusion, problem, 1)[0] < 0) {
    Equation& equation = problem.equations[0];
    std::swap(equation.lhs, equation.rhs);
    equation.source = -equation.source;
  }
  return problem;
}

// An upwind difference is the central one plus a diffusion of |a|*h/2.
void write_upwind(Scheme& scheme, std::size_t dimension) {
  scheme.space_order = 1;
  scheme.model = dimension == 1 ? "a*u_x - u_xx = 0" : "a*u_x + b*u_y - u_xx - c*u_yy = 0";
  scheme.formula =
      dimension == 1
          ? "a*(u[j+1] - u[j-1])/(2*h) - (1 + abs(a)*h/2)*(u[j-1] - 2*u[j] + u[j+1])/h^2 = f[j]"
          : "(a*(u[i+1,j] - u[i-1,j]) + b*(u[i,j+1] - u[i,j-1]))/(2*h) - "
            "((1 + abs(a)*h/2)*(u[i-1,j] - 2*u[i,j] + u[i+1,j]) + "
            "(c + abs(b)*h/2)*(u[i,j-1] - 2*u[i,j] + u[i,j+1]))/h^2 = f[i,j]";
}

std::vector<double> solve_central(const Problem& given, const Resolution& resolution,
                                  const Method& method) {
  const Convection convection =
      method.options.at("convection") == "upwind" ? Convection::upwind : Convection::central;
  const Problem problem = convection == Convection::upwind ? with_positive_diffusion(given) : given;
  const GridProblem steady{problem, resolution};
  for (const PdeTerm& argument : nonlinear_arguments(steady.equation)) {
    if (convection != Convection::upwind || argument.order() != 1) continue;
    throw InputError("upwind differences are for linear terms, and here " +
                         to_string(argument.written.atom) + " stands in a nonlinear one",
                     {.key = "method.convection"});
  }
  if (nonlinear_sum(steady.equation)->has_unknown) return solve_nonlinear(steady, convection);
  const Walls& walls = steady.walls;
  const bool all_fixed =
      walls[0].fixed() && walls[1].fixed() && walls[2].fixed() && walls[3].fixed();
  if (const auto constants = as_helmholtz(steady.equation);
      constants && all_fixed && !resolution.map) {
    const double hx = steady.mesh.axes[0].h, hy = steady.mesh.axes[1].h;
    const SeparableStencil stencil{
        .x = constants->xx / (hx * hx), .y = constants->yy / (hy * hy), .shift = constants->u};
    return solve_steady(steady, stencil, steady.load());
  }
  return solve_steady(steady, steady.differences(linear_terms(steady.equation), convection),
                      steady.load());
}

Scheme with_central_solver(Scheme scheme, std::size_t dimension) {
  scheme.family = "elliptic";
  scheme.space_order = 2;
  scheme.options = {{.key = "convection",
                     .choices = {"central", "upwind"},
                     .fallback = "central",
                     .summary = "how first derivatives are taken; upwind is first order"}};
  scheme.specialise = [dimension](Scheme& chosen, const Method& method) {
    if (method.options.at("convection") == "upwind") write_upwind(chosen, dimension);
  };
  scheme.objection = [dimension](const Problem& problem) {
    return elliptic_objection(problem,
                              {.dimension = dimension, .time_derivatives = 0, .nonlinear = true});
  };
  scheme.steady = solve_central;
  return scheme;
}

}  // namespace

std::vector<Scheme> central_schemes() {
  return {
      with_central_solver(
          {.name = "three-point",
           .summary = "central differences for two-point boundary-value problems, linear or not",
           .aliases = {"3-point"},
           .model = "-u_xx = 0",
           .formula = "-(u[j-1] - 2*u[j] + u[j+1])/h^2 = f[j]"},
          1),
      with_central_solver(
          {.name = "five-point",
           .summary = "central differences, with variable coefficients, u_xy and nonlinear terms",
           .aliases = {"5-point"},
           .model = "-(u_xx + u_yy) = 0",
           .formula = "-(u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1] - 4*u[i,j])/h^2 = f[i,j]"},
          2)};
}

}  // namespace fdverify::plane
