#include "codegen/body.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "codegen/phrase.hpp"
#include "codegen/portable.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

/// A function's statements, or those of one branch.
struct CodeBlock {
  CodeBlock* outer = nullptr;
  std::string mask{};  ///< which of the outer block's points are this one's, if it works on arrays
  ExprMap<std::string> names{};
  std::string statements{};

  [[nodiscard]] bool knows(const Expr& e) const {
    return names.contains(e) || (outer != nullptr && outer->knows(e));
  }
};

class BodyWriter {
 public:
  BodyWriter(const Expr& e, Identifiers names, const Dialect& dialect)
      : whole_(e),
        nodes_(post_order({e})),
        harmless_(harmless_parts(e)),
        names_(std::move(names)),
        dialect_(dialect) {
    for (const Expr& node : nodes_) {
      bool late = is_guard(node);
      for (const Expr& arg : node->args) {
        ++uses_[arg];
        late = late || needs_branch_.at(arg);
      }
      needs_branch_.emplace(node, late);
    }
  }

  Body write(const std::map<std::string, std::string>& arguments) {
    CodeBlock top;
    std::vector<std::string> used;
    for (const Expr& node : nodes_) {
      if (node->op != Op::variable) continue;
      used.push_back(top.names[node] = arguments.at(node->name));
      any_variable_ = node;
    }
    if (needs_branch_.at(whole_) && used.size() > 1) {
      for (const std::string& name : used) {
        top.statements += filled(dialect_.broadcast, {name, join(used, " + ")});
      }
    }
    const bool overflows = std::ranges::any_of(nodes_, [](const Expr& node) {
      return !node->has_variable && !std::isfinite(evaluate(node));
    });
    for (const Expr& node : nodes_) {
      if (node->op != Op::parameter) continue;
      const std::string literal = real_literal(node->value, dialect_);
      top.names[node] = assign(top, names_.take(node->name),
                               overflows ? filled(dialect_.ieee_number, {literal}) : literal);
    }
    std::string result = phrase_of(whole_, top).text;
    return {declarations_, top.statements, std::move(result)};
  }

 private:
  [[nodiscard]] bool is_guard(const Expr& e) const {
    return is_choice(e) && !(harmless_.at(e->args[1]) && harmless_.at(e->args[2]));
  }

  std::string next_name() {
    constexpr int most_names = 1'000'000;  // branches within branches can double and double
    if (++count_ > most_names) throw InputError("the formula has too many branches to be printed");
    return names_.take(fmt::format("c{}", count_));
  }

  std::string assign(CodeBlock& block, const std::string& name, const std::string& text) {
    declarations_ += filled(dialect_.local, {name});
    block.statements += filled(dialect_.assignment, {name, text});
    return name;
  }

  /// Of a part that the block knows.
  std::string name_in(CodeBlock& block, const Expr& e) {
    if (block.names.contains(e)) return block.names.at(e);
    std::string outer = name_in(*block.outer, e);
    if (block.mask.empty() || !e->has_variable) return outer;
    return block.names[e] =
               assign(block, next_name(), filled(dialect_.select, {outer, block.mask}));
  }

  Phrase phrase_of(const Expr& e, CodeBlock& block) {
    constexpr std::size_t longest = 72;
    const std::vector<Expr> parts =
        post_order({e}, [&](const Expr& node) { return block.knows(node) || is_guard(node); });
    // What is computed ahead of a branch need not be computed in it.
    std::vector<Expr> nodes;
    for (const bool late : {false, true}) {
      std::ranges::copy_if(parts, std::back_inserter(nodes),
                           [&](const Expr& node) { return needs_branch_.at(node) == late; });
    }
    ExprMap<Phrase> phrases;
    for (const Expr& node : nodes) {
      if (!block.knows(node) && is_guard(node)) add_branches(node, block);
      if (block.knows(node)) {
        phrases[node] = {name_in(block, node)};
        continue;
      }
      std::vector<Phrase> args;
      args.reserve(node->args.size());
      for (const Expr& arg : node->args) args.push_back(phrases.at(arg));
      Phrase& phrase = phrases[node] = code_phrase(node, args, dialect_);
      // A comparison is a truth value in most languages, and so is not stored among the numbers.
      if (node == e || args.empty() || is_truth(node)) continue;
      if (uses_[node] > 1 || phrase.text.size() > longest) {
        phrase = {block.names[node] = assign(block, next_name(), phrase.text)};
      }
    }
    return phrases.at(e);
  }

  void add_branches(const Expr& choice, CodeBlock& block) {
    std::string condition = phrase_of(choice->args[0], block).text;
    const bool masked = !dialect_.masked.choice.empty() && choice->has_variable;
    if (masked && !choice->args[0]->has_variable) {
      condition = filled(dialect_.everywhere, {condition, name_in(block, any_variable_)});
    }
    const Branching& form = masked ? dialect_.masked : dialect_.branching;
    const std::string name = next_name();
    const std::string mask = masked ? names_.take(name + "_mask") : "";
    const auto branch = [&](const Expr& value) {
      CodeBlock inner{.outer = &block, .mask = mask};
      const std::string text = phrase_of(value, inner).text;
      std::string indented;
      for (const std::string& line :
           reports::lines_of(inner.statements + filled(form.store, {name, text, mask}))) {
        indented += dialect_.indent + line + '\n';
      }
      return indented;
    };
    declarations_ += filled(dialect_.local, {name});
    const std::string taken = branch(choice->args[1]);
    const std::string other = branch(choice->args[2]);
    block.statements += filled(form.choice, {name, condition, taken, other, mask});
    block.names[choice] = name;
  }

  Expr whole_;
  std::vector<Expr> nodes_;
  ExprMap<bool> harmless_;
  ExprMap<bool> needs_branch_;
  ExprMap<int> uses_;
  Expr any_variable_;
  Identifiers names_;
  const Dialect& dialect_;
  std::string declarations_;
  int count_ = 0;
};

}  // namespace

Body body_of(const Expr& e, const std::map<std::string, std::string>& arguments, Identifiers names,
             const Dialect& dialect) {
  return BodyWriter(e, std::move(names), dialect).write(arguments);
}

}  // namespace fdverify
