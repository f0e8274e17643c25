#include "problem/pde.hpp"

#include <algorithm>

#include "expr/build.hpp"

namespace fdverify {
namespace {

bool is_derivative(const Expr& e) { return e->op == Op::derivative || e->partials != Partials{}; }

bool holds_derivative(const Expr& e) { return std::ranges::any_of(post_order({e}), is_derivative); }

/// Moves all but one bare derivative from the atom to the coefficient, as in u_x*sin(u). A term of
/// any other shape is left as it is.
Term isolate_derivative(const Term& whole) {
  Term term = whole;
  while (!is_derivative(term.atom)) {
    const Expr e = term.atom;
    if (e->op != Op::multiply && e->op != Op::divide) return whole;
    const std::size_t kept = e->op == Op::multiply && holds_derivative(e->args[1]) ? 1 : 0;
    const Expr& other = e->args[1 - kept];
    if (holds_derivative(other)) return whole;
    term = {e->op == Op::multiply ? term.coefficient * other : term.coefficient / other,
            e->args[kept]};
  }
  return term;
}

/// The term factor*atom, for an atom that is no dx(...).
PdeTerm plain_term(const Expr& factor, const Expr& atom, const Term& written) {
  PdeTerm term{.outer = factor, .operand = atom, .written = written};
  std::vector<std::size_t> axes;  // u_xy gives 0 and 1
  for (std::size_t axis = 0; axis < axis_names.size(); ++axis) {
    for (int k = 0; k < atom->partials[axis]; ++k) axes.push_back(axis);
  }
  if (!holds_derivative(atom)) {
    term.kind = TermKind::reaction;
  } else if (const int in_time = atom->partials.back(); in_time > 0) {
    if (axes.empty() && in_time <= 2) term.kind = TermKind::rate;
  } else if (axes.size() == 1 || axes.size() == 2) {
    term.kind = axes.size() == 1 ? TermKind::advection : TermKind::diffusion;
    if (axes.size() == 2) term.by = axes.front();
    term.of = axes.back();
    term.operand = differentiate(make_unknown(atom->name), axis_names.at(axes.back()));
  }
  return term;
}

class Recogniser {
 public:
  Recogniser(const Equation& equation, WorkOut work_out) : work_out_(work_out) {
    pde_.source = equation.source;
    const Expr whole = equation.lhs - equation.rhs;
    for (const auto& [coefficient, atom] :
         split_terms(work_out == WorkOut::all ? expand_derivatives(whole) : whole)) {
      written_ = {-coefficient, atom};
      add(written_);
    }
    if (!find_leading(2)) find_leading(1);
  }

  Pde result() && { return std::move(pde_); }

 private:
  void add(const Term& term) {
    const auto [factor, atom] = isolate_derivative(term);
    if (!factor->has_unknown && !atom->has_unknown) {
      pde_.source = pde_.source + factor * atom;
    } else if (atom->op == Op::derivative) {
      const Expr inside = expand_derivatives(atom->args[0]);
      if (work_out_ == WorkOut::none && atom->name != "t" && !holds_derivative(inside)) {
        return add_divergence(factor, atom->name, {1.0, inside});
      }
      for (const Term& part : split_terms(inside)) add_divergence(factor, atom->name, part);
    } else {
      pde_.terms.push_back(plain_term(factor, atom, written_));
    }
  }

  /// factor*dx(part), or the like for the variable of this name.
  void add_divergence(const Expr& factor, const std::string& name, const Term& part) {
    const auto axis =
        static_cast<std::size_t>(std::ranges::find(axis_names, name) - axis_names.begin());
    const auto [inner, operand] = isolate_derivative(part);
    PdeTerm term = plain_term(factor, operand, written_);
    const bool in_time = name == "t";
    const bool linear = part.atom->op == Op::unknown;
    const bool diffusion = term.kind == TermKind::advection && term.of == axis;
    const bool data = !part.atom->has_unknown;
    if (in_time ? linear || data
                : work_out_ == WorkOut::uniform &&
                      (data || (linear && !diffusion && !depends_on(inner, name)))) {
      for (const auto& [coefficient, atom] : split_terms(differentiate(inner * operand, name))) {
        add({factor * coefficient, atom});
      }
    } else if (in_time || (term.kind != TermKind::reaction && term.kind != TermKind::advection)) {
      const Expr whole = make_derivative(part.coefficient * part.atom, name);
      pde_.terms.push_back({.outer = factor, .operand = whole, .written = written_});
    } else {
      term.kind = term.of ? TermKind::diffusion : TermKind::flux;
      term.by = axis;
      term.inner = inner;
      pde_.terms.push_back(term);
    }
  }

  bool find_leading(int order) {
    Expr leading;
    Expr mass;
    for (const PdeTerm& term : pde_.terms) {
      if (term.kind != TermKind::rate || term.operand->partials.back() != order) continue;
      if (!leading->has_unknown) leading = term.operand;
      if (term.operand == leading) mass = mass - term.outer;
    }
    if (vanishes(mass)) return false;
    pde_.leading = leading;
    pde_.mass = mass;
    return true;
  }

  WorkOut work_out_;
  Term written_;
  Pde pde_;
};

}  // namespace

Pde recognise(const Equation& equation, WorkOut work_out) {
  return Recogniser(equation, work_out).result();
}

}  // namespace fdverify
