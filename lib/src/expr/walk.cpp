// Walks over the DAG. None recurses, so depth costs no stack and shared parts are seen once.
#include <algorithm>
#include <unordered_set>

#include "expr/build.hpp"
#include "fdverify/internal/expression.hpp"

namespace fdverify {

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
  ExprMap<Expr> done;
  for (const Expr& node : post_order({e})) {
    std::vector<Expr> args;
    args.reserve(node->args.size());
    for (const Expr& arg : node->args) args.push_back(done.at(arg));
    done.emplace(node, rule(with_args(node, std::move(args))));
  }
  return done.at(e);
}

Expr expand_derivatives(const Expr& e) {
  return rewrite(e, [](const Expr& node) {
    return node->op == Op::derivative ? differentiate(node->args[0], node->name) : node;
  });
}

Expr substitute(const Expr& e, const Substitutions& replacements) {
  // dx(k*u) must be worked out before x is replaced in it, or the derivative of k would be lost.
  const std::vector<Expr> nodes = post_order({e});
  const bool replaces_axis = std::any_of(nodes.begin(), nodes.end(), [&](const Expr& node) {
    return node->op == Op::derivative && replacements.contains(node->name);
  });
  const Expr whole = replaces_axis ? expand_derivatives(e) : e;

  ExprMap<Expr> done;
  for (const Expr& node : post_order({whole})) {
    const auto found = node->args.empty() ? replacements.find(node->name) : replacements.end();
    if (found == replacements.end()) {
      std::vector<Expr> args;
      args.reserve(node->args.size());
      for (const Expr& arg : node->args) args.push_back(done.at(arg));
      done.emplace(node, with_args(node, std::move(args)));
      continue;
    }
    Expr value = found->second;
    for (std::size_t d = 0; d < node->partials.size(); ++d) {
      for (int k = 0; k < node->partials[d]; ++k) {
        value = differentiate(value, std::string_view("xyzt").substr(d, 1));
      }
    }
    done.emplace(node, value);
  }
  return done.at(whole);
}

bool depends_on(const Expr& e, std::string_view name) {
  const std::vector<Expr> nodes = post_order({e});
  return std::any_of(nodes.begin(), nodes.end(), [name](const Expr& node) {
    return node->op != Op::derivative && node->name == name;
  });
}

}  // namespace fdverify
