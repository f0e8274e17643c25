#include "schemes/stencil/equation.hpp"

#include <algorithm>

#include "fdverify/internal/expression.hpp"

namespace fdverify::classical {
namespace {

/// Sorts the terms of lhs - rhs, before they are divided by the coefficient of u_t.
class TransportReader {
 public:
  explicit TransportReader(const Problem& problem)
      : u_(make_unknown(problem.unknowns[0])),
        u_x_(differentiate(u_, "x")),
        source_(problem.equations[0].source) {
    for (const Term& term : split_terms(problem.equations[0])) read(term);
  }

  Transport result() && {
    found_.has_rate = !vanishes(mass_);
    if (!found_.has_rate) return std::move(found_);
    for (Expr* part : {&found_.speed, &found_.burgers, &found_.outer, &found_.reaction}) {
      *part = *part / mass_;
    }
    found_.source = source_ / mass_;
    return std::move(found_);
  }

 private:
  void read(const Term& term) {
    const auto& [c, atom] = term;
    if (vanishes(c)) return;
    if (!atom->has_unknown) {
      source_ = source_ - c * atom;
    } else if (atom == differentiate(u_, "t")) {
      mass_ = mass_ + c;
    } else if (atom->op == Op::derivative && atom->name == "x") {
      for (const Term& inside : split_terms(atom->args[0])) note(read_flux(c, inside), atom);
    } else if (atom->op == Op::derivative) {
      for (const Term& part : split_terms(c * expand_derivatives(atom))) read(part);
    } else {
      note(read_plain(c, atom), atom);
    }
  }

  TermKind read_plain(const Expr& c, const Expr& atom) {
    if (atom == u_) return add(found_.reaction, -c, TermKind::reaction);
    if (atom == u_x_) return add(found_.speed, c, TermKind::convection);
    if (atom == differentiate(u_x_, "x")) return add_diffusion(-c, 1.0);
    if (same_function(expand_derivatives(atom), u_ * u_x_)) return add_burgers(c, false);
    return TermKind::other;
  }

  /// The term c*dx(k*atom). Only diffusion keeps a k that varies inside the derivative.
  std::optional<TermKind> read_flux(const Expr& c, const Term& inside) {
    const auto& [k, atom] = inside;
    if (vanishes(k)) return {};
    if (!atom->has_unknown) {
      source_ = source_ - c * differentiate(k * atom, "x");
      return {};
    }
    if (atom == u_x_) return add_diffusion(-c, k);
    if (depends_on(k, "x")) return TermKind::other;
    if (atom == u_) return add(found_.speed, c * k, TermKind::convection);
    if (same_function(expand_derivatives(atom), u_ * u_)) return add_burgers(2 * c * k, true);
    return TermKind::other;
  }

  static TermKind add(Expr& coefficient, const Expr& more, TermKind kind) {
    coefficient = coefficient + more;
    return kind;
  }

  TermKind add_burgers(const Expr& c, bool conservative) {
    if (!vanishes(found_.burgers) && found_.conservative != conservative) return TermKind::other;
    found_.conservative = conservative;
    return add(found_.burgers, c, TermKind::burgers);
  }

  TermKind add_diffusion(const Expr& outer, const Expr& inner) {
    if (vanishes(found_.outer)) {
      found_.outer = outer;
      found_.inner = inner;
      return TermKind::diffusion;
    }
    const Expr ratio = simplify(outer / found_.outer);
    if (depends_on(ratio, "x")) return TermKind::other;
    return add(found_.inner, ratio * inner, TermKind::diffusion);
  }

  void note(std::optional<TermKind> kind, const Expr& atom) {
    if (kind) found_.terms.emplace_back(*kind, to_string(atom));
  }

  Expr u_;
  Expr u_x_;
  Expr mass_;
  Expr source_;
  Transport found_;
};

}  // namespace

bool vanishes(const Expr& e) { return constant_value(e) == 0.0; }

Transport read_transport(const Problem& problem) { return TransportReader(problem).result(); }

std::optional<Objection> shape_objection(const Problem& problem) {
  if (problem.dimension() != 1) return other_class("it is for one dimension in space");
  if (auto why = system_objection(problem)) return why;
  for (const std::vector<Condition>& side : problem.boundary) {
    if (side.size() > 1) return "it takes one boundary condition at each end";
  }
  return {};
}

std::optional<Objection> transport_objection(const Problem& problem,
                                             std::initializer_list<TermKind> kinds) {
  if (auto objection = shape_objection(problem)) return objection;
  const Transport equation = read_transport(problem);
  // A term that no scheme here has is the one to name, if there is one.
  std::optional<Objection> objection;
  for (const auto& [kind, text] : equation.terms) {
    if (std::find(kinds.begin(), kinds.end(), kind) != kinds.end()) continue;
    if (!objection || kind == TermKind::other) objection = "it has no term like " + text;
  }
  if (objection) return objection;
  if (!equation.has_rate || !problem.time) return "it needs the term " + problem.unknowns[0] + "_t";
  return {};
}

}  // namespace fdverify::classical
