#include "codegen/phrase.hpp"

#include <fmt/core.h>

#include <cmath>

#include "codegen/portable.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {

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

std::string real_literal(double value, const Dialect& dialect) {
  if (std::isnan(value)) return dialect.not_a_number;
  if (std::isinf(value)) return dialect.infinities[value < 0 ? 0 : 1];
  if (!std::isnormal(value)) value = 0;  // compilers complain of a subnormal number
  std::string digits = fmt::format("{}", value);
  if (digits.find_first_of(".e") == digits.npos) digits += ".0";
  return filled(dialect.real, {digits});
}

Phrase code_phrase(const Expr& e, std::vector<Phrase> args, const Dialect& dialect) {
  using Precedence = Phrase::Precedence;
  const auto spelling = [&](const std::string& key, const std::string& usual) {
    const auto found = dialect.spellings.find(key);
    return found == dialect.spellings.end() ? usual : found->second;
  };
  for (std::size_t k = is_choice(e) ? 1 : 0; k < args.size(); ++k) {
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
  return {dialect.spellings.contains(name) ? filled(spelling(name, ""), texts)
                                           : filled(dialect.call, {name, join(texts)})};
}

}  // namespace fdverify
