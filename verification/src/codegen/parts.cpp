#include "codegen/parts.hpp"

#include "fdverify/internal/expression.hpp"

namespace fdverify {

NamedParts name_parts(const Expr& e, const NamingRules& rules) {
  const std::vector<Expr> nodes = post_order({e});
  ExprMap<int> uses;
  for (const Expr& node : nodes) {
    for (const Expr& arg : node->args) ++uses[arg];
  }
  NamedParts named;
  ExprMap<Phrase> phrases;
  for (const Expr& node : nodes) {
    std::vector<Phrase> args;
    args.reserve(node->args.size());
    for (const Expr& arg : node->args) args.push_back(phrases.at(arg));
    Phrase phrase = rules.phrase(node, args);
    // A comparison is a truth value in most languages, and so is not stored among the numbers.
    const bool nameable =
        node != e && !args.empty() && !(node->op == Op::call && node->function->is_comparison());
    const bool shared = uses[node] > 1 && phrase.text.size() >= rules.shared_from;
    if (nameable && (shared || phrase.text.size() > rules.longest)) {
      named.parts.emplace_back(rules.next_name(), phrase.text);
      phrase = {named.parts.back().first};
    }
    phrases.emplace(node, std::move(phrase));
  }
  named.result = phrases.at(e).text;
  return named;
}

}  // namespace fdverify
