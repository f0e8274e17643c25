#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "codegen/dialect.hpp"
#include "codegen/identifiers.hpp"
#include "codegen/parts.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

using Precedence = Phrase::Precedence;

std::string filled(const std::string& pattern, const std::vector<std::string>& parts) {
  std::string text;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == '$') {
      text += parts.at(static_cast<std::size_t>(pattern[++i] - '1'));
    } else {
      text += pattern[i];
    }
  }
  return text;
}

/// Writes the functions that some language lacks, or defines otherwise, in terms that all share.
Expr portable(const Expr& e) {
  if (e->op != Op::call) return e;
  const std::string& name = e->function->name;
  const Expr& a = e->args[0];
  Expr sign = make_call(">", {a, 0.0}) - make_call("<", {a, 0.0});
  if (name == "sech") return 1.0 / make_call("cosh", {a});
  if (name == "sign") return sign;
  if (name == "cbrt") return sign * pow(make_call("abs", {a}), Expr(1) / 3.0);
  if (name == "mod") return a - e->args[1] * make_call("floor", {a / e->args[1]});
  const std::vector<Function>& elementary = elementary_functions();
  if (std::none_of(elementary.begin(), elementary.end(),
                   [&](const Function& f) { return &f == e->function; })) {
    throw InputError(fmt::format("'{}' is computed numerically and cannot be printed as a formula",
                                 name.substr(0, name.find_last_not_of('_') + 1)));
  }
  return e;
}

bool is_truth(const Expr& e) { return e->op == Op::call && e->function->is_comparison(); }

/// Always a double, so that 1/2 is never integer division nor 0.1 a single-precision number.
std::string real_literal(double value, const Dialect& dialect) {
  std::string digits = fmt::format("{}", value);
  if (digits.find_first_of(".e") == digits.npos) digits += ".0";
  return filled(dialect.real, {digits});
}

Phrase code_phrase(const Expr& e, std::vector<Phrase> args, const Dialect& dialect) {
  const auto spelling = [&](const std::string& key, const std::string& usual) {
    const auto found = dialect.spellings.find(key);
    return found == dialect.spellings.end() ? usual : found->second;
  };
  const bool choice = e->op == Op::call && e->function->name == "if";
  for (std::size_t k = choice ? 1 : 0; k < args.size(); ++k) {
    if (is_truth(e->args[k])) args[k] = {filled(spelling("truth", ""), {args[k].text})};
  }
  const auto operand = [&](std::size_t k, Precedence least) {
    return args[k].precedence < least ? "(" + args[k].text + ")" : args[k].text;
  };
  const auto infix = [&](const std::string& sign, const char* usual, Precedence own,
                         Precedence right) {
    return Phrase{filled(spelling(sign, usual), {operand(0, own), operand(1, right)}), own};
  };
  switch (e->op) {
    case Op::number:
      return {real_literal(e->value, dialect), e->value < 0 ? Precedence::sum : Precedence::atom};
    case Op::add:
      return infix("+", "$1 + $2", Precedence::sum, Precedence::product);
    case Op::subtract:
      return infix("-", "$1 - $2", Precedence::sum, Precedence::product);
    case Op::multiply:
      return infix("*", "$1*$2", Precedence::product, Precedence::power);
    case Op::divide:
      return infix("/", "$1/$2", Precedence::product, Precedence::power);
    case Op::negate:
      return {"-" + operand(0, Precedence::product), Precedence::sum};
    case Op::power: {
      // A whole exponent stays an integer: Fortran forbids a negative base to a real power.
      const double power = e->args[1]->op == Op::number ? e->args[1]->value : 0.5;
      if (power == std::floor(power) && std::abs(power) < 1e9)
        args[1].text = fmt::format("{}", power);
      const std::string pattern = spelling("^", "$1^$2");
      const Precedence least =
          pattern.find(',') != pattern.npos ? Precedence::sum : Precedence::atom;
      return {filled(pattern, {operand(0, least), operand(1, least)}), Precedence::power};
    }
    default:
      break;
  }
  const std::string& name = e->function->name;
  std::vector<std::string> texts;
  texts.reserve(args.size());
  for (const Phrase& arg : args) texts.push_back(arg.text);
  if (is_truth(e)) return {filled(spelling(name, "$1 " + name + " $2"), texts), Precedence::sum};
  if (choice && !is_truth(e->args[0])) {
    texts[0] = filled(spelling("!=", "$1 != $2"), {texts[0], real_literal(0, dialect)});
  }
  return {dialect.spellings.contains(name) ? filled(spelling(name, ""), texts)
                                           : filled(dialect.call, {name, join(texts)})};
}

std::string continued(std::string line, const std::string& continuation) {
  constexpr std::size_t width = 100;
  std::string text;
  while (!continuation.empty() && line.size() > width) {
    const std::size_t space = line.rfind(' ', width);
    const std::size_t cut = space != line.npos && space > width / 2 ? space + 1 : width - 1;
    text += line.substr(0, cut) + continuation;
    line.erase(0, cut);
  }
  return text + line;
}

/// `names` has the names of all the functions taken; each function adds its own locals to a copy.
std::string function_code(const Definition& definition, const std::string& name,
                          const std::vector<std::string>& variables, Identifiers names,
                          const Dialect& dialect) {
  Expr value = rewrite(definition.value, portable);
  if (is_truth(value)) value = make_call("if", {value, 1.0, 0.0});
  std::vector<std::string> arguments;
  std::string locals;
  std::string body;
  for (const std::string& variable : variables) {
    arguments.push_back(filled(dialect.argument, {variable}));
    body += filled(depends_on(value, variable) ? dialect.used : dialect.unused, {variable});
  }
  const auto assign = [&](const std::string& local, const std::string& text) {
    locals += filled(dialect.local, {local});
    body += continued(filled(dialect.assignment, {local, text}), dialect.continuation);
  };

  ExprMap<std::string> leaves;
  for (const Expr& node : post_order({value})) {
    if (node->op == Op::variable) leaves[node] = node->name;
    if (node->op != Op::parameter) continue;
    if (dialect.assignment.empty()) {
      leaves[node] = fmt::format(fmt::runtime(node->value < 0 ? "({})" : "{}"), node->value);
    } else {
      assign(leaves[node] = names.take(node->name), real_literal(node->value, dialect));
    }
  }
  const std::size_t unnamed = dialect.assignment.empty() ? std::string::npos : 0;
  int count = 0;
  auto [parts, result] =
      name_parts(value, {.shared_from = unnamed,
                         .longest = std::max<std::size_t>(unnamed, 72),
                         .next_name = [&] { return names.take(fmt::format("c{}", ++count)); },
                         .phrase =
                             [&](const Expr& e, const std::vector<Phrase>& args) {
                               return leaves.contains(e) ? Phrase{leaves.at(e)}
                                                         : code_phrase(e, args, dialect);
                             }});
  for (const auto& [local, text] : parts) assign(local, text);
  for (const std::string& variable : variables) {
    if (dialect.spread.empty() || variable == "t" || depends_on(value, variable)) continue;
    result = filled(dialect.spread, {result, variable});
  }
  body += continued(filled(dialect.result, {name, result}), dialect.continuation);
  return filled(dialect.comment, {reports::clipped(definition.comment, 92)}) +
         filled(dialect.function, {name, join(arguments), locals, body});
}

}  // namespace

std::string print_code(const Listing& listing, const Dialect& dialect) {
  Identifiers names(dialect.underscores);
  for (const std::string& variable : listing.variables) {
    if (!contains({"x", "y", "z", "t"}, variable)) names.take(variable);  // those are reserved
  }
  std::vector<std::string> function_names;
  function_names.reserve(listing.definitions.size());
  for (const Definition& definition : listing.definitions)
    function_names.push_back(names.take(definition.name));
  std::string functions;
  for (std::size_t i = 0; i < function_names.size(); ++i) {
    functions += "\n" + function_code(listing.definitions[i], function_names[i], listing.variables,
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
  constexpr std::size_t longest =
      1'000'000;  // with no names for its parts, it can double and double
  const Dialect dialect = expression_dialect_of(language);
  Expr value = rewrite(e, portable);
  if (is_truth(value)) value = make_call("if", {value, 1.0, 0.0});
  ExprMap<Phrase> phrases;
  for (const Expr& node : post_order({value})) {
    std::vector<Phrase> args;
    args.reserve(node->args.size());
    for (const Expr& arg : node->args) args.push_back(phrases.at(arg));
    Phrase& phrase = phrases[node];
    if (node->op == Op::variable) {
      phrase = {node->name == "t" ? "t"
                                  : variables.at(static_cast<std::size_t>(node->name[0] - 'x'))};
    } else {
      phrase = code_phrase(node->op == Op::parameter ? Expr(node->value) : node, args, dialect);
    }
    if (phrase.text.size() > longest) {
      throw InputError("the problem's data are too long to be written as one expression",
                       {.hint = "`generate` writes them as code"});
    }
  }
  const Phrase& whole = phrases.at(value);
  return whole.precedence == Precedence::atom ? whole.text : "(" + whole.text + ")";
}

}  // namespace fdverify
