#include "schemes/stencil/equation.hpp"

#include <algorithm>

namespace fdverify::classical {
namespace {

Process add_burgers(Transport& sum, const Expr& coefficient, bool conservative) {
  if (!vanishes(sum.burgers) && sum.conservative != conservative) return Process::other;
  sum.conservative = conservative;
  sum.burgers = sum.burgers + coefficient;
  return Process::burgers;
}

Process add_diffusion(Transport& sum, const PdeTerm& term) {
  if (vanishes(sum.outer)) {
    sum.outer = term.outer;
    sum.inner = term.inner;
    return Process::diffusion;
  }
  const Expr ratio = simplify(term.outer / sum.outer);
  if (depends_on(ratio, "x")) return Process::other;
  sum.inner = sum.inner + ratio * term.inner;
  return Process::diffusion;
}

/// As dx(dx(k*u)), whose part dx(k_x*u) the method of lines keeps in conservation form.
bool nests_derivatives(const Expr& atom) {
  const auto is_dx = [](const Expr& e) { return e->op == Op::derivative; };
  return is_dx(atom) && std::ranges::any_of(post_order(atom->args), is_dx);
}

Process add_term(Transport& sum, const PdeTerm& term, const Expr& u) {
  if (term.along(1) || term.along(2) || nests_derivatives(term.written.atom)) return Process::other;
  if (!term.linear()) {
    if (!term.by && same_function(term.written.atom, u * differentiate(u, "x"))) {
      return add_burgers(sum, -term.written.coefficient, false);
    }
    const bool burgers = term.kind == TermKind::flux && !term.outer->has_unknown &&
                         !depends_on(term.inner, "x") && same_function(term.operand, u * u);
    return burgers ? add_burgers(sum, -2 * term.outer * term.inner, true) : Process::other;
  }
  if (term.kind == TermKind::reaction) {
    sum.reaction = sum.reaction + term.outer;
    return Process::reaction;
  }
  if (term.kind == TermKind::advection) {
    sum.speed = sum.speed - term.outer;
    return Process::convection;
  }
  return term.kind == TermKind::diffusion ? add_diffusion(sum, term) : Process::other;
}

}  // namespace

Transport read_transport(const Problem& problem) {
  const Pde pde = recognise(problem.equations[0], WorkOut::uniform);
  const Expr u = make_unknown(problem.unknowns[0]);
  Transport sum{.source = pde.source, .has_rate = pde.time_order() == 1};
  for (const PdeTerm& term : pde.terms) {
    if (term.linear() && term.operand == differentiate(u, "t")) continue;
    const Process process = add_term(sum, term, u);
    sum.terms.emplace_back(process, to_string(term.written.atom));
  }
  if (!sum.has_rate) return sum;
  for (Expr* part : {&sum.speed, &sum.burgers, &sum.outer, &sum.reaction, &sum.source}) {
    *part = *part / pde.mass;
  }
  return sum;
}

std::optional<Objection> scalar_1d_objection(const Problem& problem) {
  if (problem.dimension() != 1) return other_class("it is for one dimension in space");
  if (auto why = system_objection(problem)) return why;
  for (const std::vector<Condition>& side : problem.boundary) {
    if (side.size() > 1) return "it takes one boundary condition at each end";
  }
  return {};
}

std::optional<Objection> transport_objection(const Problem& problem,
                                             const std::vector<Process>& kinds) {
  if (auto objection = scalar_1d_objection(problem)) return objection;
  const Transport equation = read_transport(problem);
  // A term that no scheme here has is the one to name, if there is one.
  std::optional<Objection> objection;
  for (const auto& [kind, text] : equation.terms) {
    if (std::find(kinds.begin(), kinds.end(), kind) != kinds.end()) continue;
    if (!objection || kind == Process::other) objection = "it has no term like " + text;
  }
  if (objection) return objection;
  if (!equation.has_rate || !problem.time) return "it needs the term " + problem.unknowns[0] + "_t";
  return {};
}

}  // namespace fdverify::classical
