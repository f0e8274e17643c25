#include <fmt/core.h>

#include <algorithm>

#include "codegen/body.hpp"
#include "codegen/phrase.hpp"
#include "codegen/portable.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

using NamesInCode = std::map<std::string, std::string>;

std::string continued(const std::string& statements, const std::string& continuation) {
  constexpr std::size_t width = 100;
  constexpr std::size_t deepest = 40;  // of indentation, which must leave room for the statement
  if (continuation.empty()) return statements;
  std::string text;
  for (std::string line : reports::lines_of(statements)) {
    line.erase(0, std::max(line.find_first_not_of(' '), deepest) - deepest);
    while (line.size() > width) {
      const std::size_t space = line.rfind(' ', width);
      const std::size_t cut = space != line.npos && space > width / 2 ? space + 1 : width - 1;
      text += line.substr(0, cut) + continuation;
      line.erase(0, cut);
    }
    text += line + '\n';
  }
  return text;
}

/// With numbers in place of the parameters.
Phrase one_expression(const Expr& e, const NamesInCode& variables, const Dialect& dialect) {
  constexpr std::size_t longest = 1'000'000;  // with no names for parts, it can double and double
  const Expr value = portable(rewrite(
      e, [](const Expr& node) { return node->op == Op::parameter ? Expr(node->value) : node; }));
  const ExprMap<bool> harmless = harmless_parts(value);
  Dialect guarding = dialect;
  if (!dialect.guard.empty()) guarding.spellings["if"] = dialect.guard;
  ExprMap<Phrase> phrases;
  for (const Expr& node : post_order({value})) {
    std::vector<Phrase> args;
    args.reserve(node->args.size());
    for (const Expr& arg : node->args) args.push_back(phrases.at(arg));
    const Phrase& phrase = phrases[node] =
        node->op == Op::variable ? Phrase{variables.at(node->name)}
                                 : code_phrase(node, args, harmless.at(node) ? dialect : guarding);
    if (phrase.text.size() > longest) {
      throw InputError("the problem's data are too long to be written as one expression",
                       {.hint = "a language with statements names the parts that recur, as "
                                "`generate` does"});
    }
  }
  return phrases.at(value);
}

/// `names` has the names of all the functions taken; each function adds its own locals to a copy.
std::string function_code(const Expr& formula, const std::string& name,
                          const std::vector<std::string>& variables, const NamesInCode& in_code,
                          const Identifiers& names, const Dialect& dialect) {
  if (dialect.assignment.empty()) {
    return filled(dialect.function, {name, one_expression(formula, in_code, dialect).text});
  }
  const Expr value = portable(formula);
  Body body = body_of(value, in_code, names, dialect);
  std::vector<std::string> arguments;
  std::string statements;
  for (const std::string& variable : variables) {
    const std::string& argument = in_code.at(variable);
    const bool used = depends_on(value, variable);
    arguments.push_back(filled(dialect.argument, {argument}));
    statements += filled(used ? dialect.used : dialect.unused, {argument});
    if (!used && !dialect.spread.empty() && variable != "t") {
      body.result = filled(dialect.spread, {body.result, argument});
    }
  }
  statements += body.statements + filled(dialect.result, {name, body.result});
  return filled(dialect.function, {name, join(arguments), body.declarations,
                                   continued(statements, dialect.continuation)});
}

}  // namespace

std::string print_code(const Listing& listing, const Dialect& dialect) {
  Identifiers names(dialect.underscores);
  NamesInCode in_code;
  for (const std::string& variable : listing.variables) {
    in_code[variable] = contains({"x", "y", "z", "t"}, variable) ? variable : names.take(variable);
  }
  std::vector<std::string> function_names;
  function_names.reserve(listing.definitions.size());
  for (const Definition& definition : listing.definitions)
    function_names.push_back(names.take(definition.name));
  std::string functions;
  for (std::size_t i = 0; i < function_names.size(); ++i) {
    const Definition& definition = listing.definitions[i];
    functions += "\n" + filled(dialect.comment, {reports::clipped(definition.comment, 92)}) +
                 function_code(definition.value, function_names[i], listing.variables, in_code,
                               names, dialect);
  }
  std::string code = dialect.opening;
  for (const auto& [called, prelude] : dialect.preludes) {
    if (functions.find(called + "(") != functions.npos) code += prelude;
  }
  return code + functions + dialect.closing;
}

std::string print_expression(const Expr& e, const std::vector<std::string>& variables,
                             const std::string& language) {
  NamesInCode in_code;
  for (const std::string& variable : variables) in_code[variable] = variable;
  const Phrase whole = one_expression(e, in_code, expression_dialect_of(language));
  return whole.precedence == Phrase::Precedence::atom ? whole.text : "(" + whole.text + ")";
}

}  // namespace fdverify
