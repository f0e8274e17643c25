#include "codegen/latex.hpp"

#include <fmt/core.h>

#include "codegen/identifiers.hpp"
#include "codegen/parts.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

std::string latex_word(std::string_view word) {
  if (is_greek_name(std::string(word))) return fmt::format("\\{}", word);
  std::string text;
  for (std::string_view rest = word; !rest.empty();) {
    const std::string_view character = rest.substr(0, character_offset(rest, 1));
    const std::string greek = greek_name(character);
    text += !greek.empty()         ? "\\" + greek + "{}"
            : character.size() > 1 ? "?"
            : character == "_"     ? "\\_"
                                   : std::string(character);
    rest.remove_prefix(character.size());
  }
  return count_characters(word) == 1 ? text : "\\mathrm{" + text + "}";
}

/// "k_1" and "k1" get a subscript.
std::string latex_name(const std::string& name) {
  const std::size_t mark = name.find_first_of("_0123456789", 1);
  if (mark == name.npos || name.back() == '_') return latex_word(name);
  return fmt::format("{}_{{{}}}", latex_word(name.substr(0, mark)),
                     latex_word(name.substr(name[mark] == '_' ? mark + 1 : mark)));
}

Phrase latex_number(double value) {
  const std::string digits = fmt::format("{}", value);
  const std::size_t e = digits.find('e');
  if (e == digits.npos)
    return {digits, value < 0 ? Phrase::Precedence::sum : Phrase::Precedence::atom};
  return {fmt::format("{} \\times 10^{{{}}}", digits.substr(0, e), std::stoi(digits.substr(e + 1))),
          Phrase::Precedence::sum};
}

Phrase latex_call(const Function& function, const std::vector<std::string>& args) {
  const std::string& name = function.name;
  if (function.is_comparison()) {  // an Iverson bracket: 1 if true
    const std::string sign = name == "<="   ? "\\le"
                             : name == ">=" ? "\\ge"
                             : name == "!=" ? "\\ne"
                                            : name.substr(0, 1);
    return {fmt::format("\\left[{} {} {}\\right]", args[0], sign, args[1])};
  }
  if (name == "if") {
    return {fmt::format(
                R"(\begin{{cases}} {} & \text{{if }} {} \\ {} & \text{{otherwise}} \end{{cases}})",
                args[1], args[0], args[2]),
            Phrase::Precedence::sum};
  }
  if (name == "sqrt") return {"\\sqrt{" + args[0] + "}", Phrase::Precedence::power};
  if (name == "abs") return {"\\left|" + args[0] + "\\right|"};
  const bool standard =
      contains({"sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "min", "max"}, name);
  const std::string head =
      standard ? "\\" + name : "\\operatorname{" + reports::replace_all(name, "_", "\\_") + "}";
  const std::string inside = join(args);
  const bool tall = inside.find("\\frac") != inside.npos;
  return {head + (tall ? "\\left(" + inside + "\\right)" : "(" + inside + ")")};
}

Phrase latex_phrase(const Expr& e, const std::vector<Phrase>& args) {
  using enum Phrase::Precedence;
  const auto operand = [&](std::size_t k, Phrase::Precedence least) {
    return args[k].precedence < least ? "\\left(" + args[k].text + "\\right)" : args[k].text;
  };
  switch (e->op) {
    case Op::number:
      return latex_number(e->value);
    case Op::add:
    case Op::subtract:
      return {args[0].text + (e->op == Op::add ? " + " : " - ") + operand(1, product), sum};
    case Op::negate:
      return {"-" + operand(0, product), sum};
    case Op::multiply: {
      const std::string right = operand(1, product);
      const bool numeral = right[0] <= '9' || right.starts_with("\\frac");  // 2 1/2 is not 2*(1/2)
      return {operand(0, product) + (numeral ? " \\cdot " : "\\,") + right, product};
    }
    case Op::divide:
      return {fmt::format("\\frac{{{}}}{{{}}}", args[0].text, args[1].text), power};
    case Op::power:
      return {fmt::format("{}^{{{}}}", operand(0, atom), args[1].text), power};
    case Op::call: {
      std::vector<std::string> texts;
      texts.reserve(args.size());
      for (const Phrase& arg : args) texts.push_back(arg.text);
      return latex_call(*e->function, texts);
    }
    default:
      const std::string suffix = partial_name("", e->partials);
      return {suffix.empty() ? latex_name(e->name)
                             : fmt::format("{{{}}}_{{{}}}", latex_name(e->name), suffix.substr(1))};
  }
}

}  // namespace

std::string to_latex(const Expr& e, const std::vector<std::string>& coordinates) {
  const auto phrase = [&](const Expr& node, const std::vector<Phrase>& args) -> Phrase {
    if (coordinates.empty() || (node->op != Op::variable && node->op != Op::unknown))
      return latex_phrase(node, args);
    return {latex_name(to_string(node, coordinates))};
  };
  return name_parts(
             e, {.shared_from = std::string::npos, .longest = std::string::npos, .phrase = phrase})
      .result;
}

std::string print_latex(const Listing& listing) {
  std::vector<std::string> lines;
  int count = 0;
  for (const Definition& definition : listing.definitions) {
    // About half a line, and about a line, of print.
    const NamedParts named =
        name_parts(definition.value,
                   {.shared_from = 50,
                    .longest = 130,
                    .next_name = [&] { return fmt::format("\\mathcal{{C}}_{{{}}}", ++count); },
                    .phrase = latex_phrase});
    lines.push_back(fmt::format("  {} &= {}", definition.latex, named.result));
    for (const auto& [name, text] : named.parts)
      lines.push_back(fmt::format("  {} &= {}", name, text));
  }
  return "\\begin{align*}\n" + join(lines, " \\\\\n") + "\n\\end{align*}\n";
}

}  // namespace fdverify
