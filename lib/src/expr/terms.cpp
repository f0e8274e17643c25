#include <algorithm>
#include <cmath>
#include <random>

#include "expr/build.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify {
namespace {

using Terms = std::vector<Term>;

/// A product or sum with more terms than this is left whole, as one atom.
constexpr std::size_t most_terms = 1024;

void add_term(Terms& terms, const Expr& coefficient, const Expr& atom) {
  const auto like = std::ranges::find(terms, atom, &Term::atom);
  if (like == terms.end()) return terms.push_back({coefficient, atom});
  like->coefficient = like->coefficient + coefficient;
}

/// One spelling for u*u_x and u_x*u.
Expr atom_product(const Expr& a, const Expr& b) {
  if (a == b) return pow(a, 2.0);
  const auto rank = [](const Expr& e) { return std::tuple(e->op, e->partials, e->name, e->hash); };
  return rank(a) < rank(b) ? a * b : b * a;
}

bool splits(const Expr& e) {
  return e->has_unknown && (e->op == Op::add || e->op == Op::subtract || e->op == Op::negate ||
                            e->op == Op::multiply || e->op == Op::divide);
}

Terms terms_of(const Expr& e, const ExprMap<Terms>& done) {
  if (!e->has_unknown) return {{e, 1.0}};
  if (!splits(e)) return {{1.0, e}};
  const Terms& a = done.at(e->args.front());
  const Terms& b = done.at(e->args.back());
  Terms terms;
  if (e->op == Op::multiply) {
    if (a.size() * b.size() > most_terms) return {{1.0, e}};
    for (const Term& p : a) {
      for (const Term& q : b) {
        add_term(terms, p.coefficient * q.coefficient, atom_product(p.atom, q.atom));
      }
    }
  } else if (e->op == Op::divide) {
    const Expr& divisor = e->args[1];
    for (const auto& [coefficient, atom] : a) {
      terms.push_back(divisor->has_unknown ? Term{coefficient, atom / divisor}
                                           : Term{coefficient / divisor, atom});
    }
  } else {
    if (a.size() + b.size() > most_terms) return {{1.0, e}};
    if (e->op != Op::negate) terms = a;
    for (const auto& [coefficient, atom] : b) {
      add_term(terms, e->op == Op::add ? coefficient : -coefficient, atom);
    }
  }
  return terms;
}

}  // namespace

std::vector<Term> split_terms_symbolically(const Expr& e) {
  ExprMap<Terms> done;
  for (const Expr& node : post_order({e}, [](const Expr& n) { return !splits(n); })) {
    done.emplace(node, terms_of(node, done));
  }
  Terms terms = done.at(e);
  for (Term& term : terms) term.coefficient = simplify(term.coefficient);
  std::erase_if(terms, [](const Term& term) { return is_number(term.coefficient, 0); });
  return terms;
}

std::vector<Term> split_terms(const Expr& e) {
  Terms terms = split_terms_symbolically(e);
  std::erase_if(terms, [](const Term& term) { return constant_value(term.coefficient) == 0.0; });
  return terms;
}

bool same_function(const Expr& a, const Expr& b) {
  if (a == b) return true;
  const std::vector<Expr> both{expand_derivatives(a), expand_derivatives(b)};
  std::vector<Expr> leaves = post_order(both, [](const Expr& e) { return e->op == Op::indexed; });
  std::erase_if(leaves, [](const Expr& e) {
    return e->op != Op::variable && e->op != Op::unknown && e->op != Op::indexed;
  });
  Program first(both[0], leaves);
  Program second(both[1], leaves);

  constexpr int trials = 256;
  constexpr double agreement = 1e-9;  // room for cancellation; far below any real difference
  std::mt19937 random(1);
  const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  std::vector<double> point(leaves.size());
  int compared = 0;
  for (int trial = 0; trial < trials; ++trial) {
    // One size for the whole point, from 0.1 to 100; half the points are positive throughout.
    const double size = std::pow(10.0, 3 * uniform() - 1);
    for (double& x : point) x = size * (trial % 2 == 0 ? uniform() : 2 * uniform() - 1);
    const double p = first(point);
    const double q = second(point);
    if (!std::isfinite(p) || !std::isfinite(q)) continue;
    if (std::abs(p - q) > agreement * (std::abs(p) + std::abs(q)) + 1e-300) return false;
    ++compared;
  }
  return compared > 0;
}

}  // namespace fdverify
