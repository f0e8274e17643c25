#include "expr/separate.hpp"

#include <algorithm>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

using Separated = std::vector<SeparatedTerm>;

/// Each product costs an array and a pass over it, which soon outweighs evaluating afresh.
constexpr std::size_t most_products = 8;

/// For each node, whether it holds a variable outside the list.
ExprMap<bool> holds_others(const std::vector<Expr>& nodes,
                           const std::vector<std::string>& variables) {
  ExprMap<bool> others;
  for (const Expr& node : nodes) {
    others[node] = (node->op == Op::variable && !contains(variables, node->name)) ||
                   std::ranges::any_of(node->args, [&](const Expr& arg) { return others.at(arg); });
  }
  return others;
}

/// Constant factors go to the shape, so that equal amplitudes are seen to be equal.
void add_product(Separated& sum, const SeparatedTerm& term) {
  for (SeparatedTerm& other : sum) {
    if (other.amplitude == term.amplitude) {
      other.shape = other.shape + term.shape;
      return;
    }
    if (other.shape == term.shape) {
      other.amplitude = other.amplitude + term.amplitude;
      return;
    }
  }
  sum.push_back(term);
}

/// sin or cos of g(x) + q(t), by the addition formulas.
Separated separate_wave(const std::string& name, const Separated& angle) {
  Expr g;
  Expr q;
  for (const SeparatedTerm& term : angle) {
    if (term.shape->has_variable && term.amplitude->has_variable) return {};
    Expr& part = term.amplitude->has_variable ? q : g;
    part = part + term.shape * term.amplitude;
  }
  const Expr sin_g = make_call("sin", {g});
  const Expr cos_g = make_call("cos", {g});
  return {{name == "sin" ? sin_g : cos_g, make_call("cos", {q})},
          {name == "sin" ? cos_g : -sin_g, make_call("sin", {q})}};
}

/// For a node in both space and time, from its arguments a and b (the same, if it has only one).
Separated separate_node(const Expr& e, const Separated& a, Separated b) {
  if (a.empty() || b.empty()) return {};
  Separated result;
  if (e->op == Op::add || e->op == Op::subtract || e->op == Op::negate) {
    if (e->op != Op::negate) result = a;
    for (const auto& [g, q] : b) add_product(result, {e->op == Op::add ? g : -g, q});
  } else if (e->op == Op::divide && b.size() == 1) {
    for (const auto& [g, q] : a) add_product(result, {g / b[0].shape, q / b[0].amplitude});
  } else if (e->op == Op::multiply || (e->op == Op::power && is_number(e->args[1], 2))) {
    if (e->op == Op::power) b = a;
    for (const SeparatedTerm& p : a) {
      for (const auto& [g, q] : b) add_product(result, {p.shape * g, p.amplitude * q});
    }
  } else if (e->op == Op::call && (e->function->name == "sin" || e->function->name == "cos")) {
    result = separate_wave(e->function->name, a);
  }
  return result.size() <= most_products ? result : Separated{};
}

}  // namespace

std::vector<SeparatedTerm> separate(const Expr& e) {
  const std::vector<Expr> nodes = post_order({e});
  const ExprMap<bool> has_time = holds_others(nodes, {"x", "y", "z"});
  const ExprMap<bool> has_space = holds_others(nodes, {"t"});
  ExprMap<Separated> done;
  for (const Expr& node : nodes) {
    if (!has_time.at(node)) {
      done[node] = {{node, 1.0}};
    } else if (!has_space.at(node)) {
      done[node] = {{1.0, node}};
    } else {
      done[node] = separate_node(node, done.at(node->args.front()), done.at(node->args.back()));
    }
  }
  return done.at(e);
}

std::vector<Expr> parts_in(const Expr& e, const std::vector<std::string>& variables) {
  const ExprMap<bool> others = holds_others(post_order({e}), variables);
  std::vector<Expr> parts = post_order({e}, [&](const Expr& node) { return !others.at(node); });
  std::erase_if(parts, [&](const Expr& node) { return others.at(node) || !node->has_variable; });
  return parts;
}

}  // namespace fdverify
