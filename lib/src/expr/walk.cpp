// Walks over the DAG. None recurses, so depth costs no stack and shared parts are seen once.
#include <algorithm>
#include <unordered_set>

#include "expr/build.hpp"

namespace fdverify {
namespace {

/// Bottom-up, each node becomes rule(the node, the node on its new arguments).
Expr rebuild(const Expr& e, const auto& rule) {
  ExprMap<Expr> done;
  for (const Expr& node : post_order({e})) {
    std::vector<Expr> args = node->args;
    for (Expr& arg : args) arg = done.at(arg);
    done.emplace(node, rule(node, with_args(node, std::move(args))));
  }
  return done.at(e);
}

}  // namespace

std::vector<Expr> post_order(const std::vector<Expr>& roots,
                             const std::function<bool(const Expr&)>& is_leaf) {
  std::vector<Expr> order;
  std::unordered_set<const Node*> seen;
  std::vector<std::pair<const Expr*, std::size_t>> path;  // a node and its next argument
  const auto enter = [&](const Expr& e) {
    if (!seen.insert(e.operator->()).second) return;
    path.emplace_back(&e, is_leaf && is_leaf(e) ? e->args.size() : 0);
  };
  for (const Expr& root : roots) {
    enter(root);
    while (!path.empty()) {
      const Expr& e = *path.back().first;
      if (path.back().second < e->args.size()) {
        enter(e->args[path.back().second++]);
      } else {
        order.push_back(e);
        path.pop_back();
      }
    }
  }
  return order;
}

Expr rewrite(const Expr& e, const std::function<Expr(const Expr&)>& rule) {
  return rebuild(e, [&](const Expr& /*node*/, const Expr& rebuilt) { return rule(rebuilt); });
}

Expr expand_derivatives(const Expr& e) {
  return rewrite(e, [](const Expr& node) {
    return node->op == Op::derivative ? differentiate(node->args[0], node->name) : node;
  });
}

Expr substitute(const Expr& e, const Substitutions& replacements) {
  // dx(k*u) must be worked out before x is replaced in it, or the derivative of k would be lost.
  const bool replaces_axis = std::ranges::any_of(post_order({e}), [&](const Expr& node) {
    return node->op == Op::derivative && replacements.contains(node->name);
  });
  return rebuild(
      replaces_axis ? expand_derivatives(e) : e, [&](const Expr& node, const Expr& kept) {
        const auto found = node->args.empty() ? replacements.find(node->name) : replacements.end();
        return found == replacements.end() ? kept : derivative_of(found->second, node->partials);
      });
}

bool depends_on(const Expr& e, std::string_view name) {
  return std::ranges::any_of(post_order({e}), [name](const Expr& node) {
    return node->op != Op::derivative && node->name == name;
  });
}

}  // namespace fdverify
