// comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
// sum        = product {("+" | "-") product}
// product    = signed {("*" | "/") signed}
// signed     = ("+" | "-") signed | primary ["^" signed]
// primary    = number | name | name "(" list ")" | name "[" list "]" | "(" comparison ")"
#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "expr/build.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

constexpr int deepest_nesting = 200;
/// Of dx(...) and the like, each of which multiplies the size of what it holds.
constexpr int deepest_derivatives = 16;

/// The names by which a text may differentiate, each with the letter that it stands for.
std::vector<std::pair<std::string, char>> directions(const std::vector<std::string>& coordinates) {
  std::vector<std::pair<std::string, char>> names{{"t", 't'}};
  for (std::size_t d = 0; d < (coordinates.empty() ? axis_names.size() : coordinates.size()); ++d) {
    names.emplace_back(coordinates.empty() ? axis_names[d] : coordinates[d], *axis_names.at(d));
  }
  return names;
}

/// "rz" as "xy", taking the longest name each time; empty unless all of it is such names.
std::string axes_in(std::string_view text, const std::vector<std::string>& coordinates) {
  const auto names = directions(coordinates);
  std::string axes;
  while (!text.empty()) {
    const auto fit = [&](const auto& entry) {
      return text.starts_with(entry.first) ? entry.first.size() : 0;
    };
    const auto& best = *std::ranges::max_element(names, {}, fit);
    if (fit(best) == 0) return "";
    axes += best.second;
    text.remove_prefix(best.first.size());
  }
  return axes;
}

class Parser {
 public:
  Parser(std::string_view text, const Scope& scope)
      : text_(text), scope_(scope), tokens_(tokenize(text)) {}

  Sides whole(bool allow_equation) {
    Sides sides{.lhs = comparison()};
    if (allow_equation && accept("=")) sides.rhs = comparison();
    if (next().kind != Token::Kind::end) unexpected("an operator");
    return sides;
  }

 private:
  [[nodiscard]] const Token& next() const { return tokens_[at_]; }

  bool accept(std::string_view sign) {
    if (next().kind != Token::Kind::sign || next().text != sign) return false;
    ++at_;
    return true;
  }

  [[noreturn]] void fail(const Token& token, const std::string& message,
                         const std::string& hint = {}) const {
    throw InputError(
        message,
        {.text = std::string(text_), .offset = token.offset, .length = token.length, .hint = hint});
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    const Token& token = next();
    if (token.kind == Token::Kind::end) {
      fail(token, fmt::format("expected {}, but the expression ends", wanted));
    }
    const bool operand = token.kind != Token::Kind::sign || token.text == "(";
    fail(token, fmt::format("expected {}, found '{}'", wanted, token.text),
         operand ? "write * to multiply" : "");
  }

  Expr comparison() {
    Expr left = sum();
    for (const char* sign : {"<", "<=", ">", ">=", "==", "!="}) {
      if (!accept(sign)) continue;
      Expr result = make_call(sign, {left, sum()});
      if (next().text.find_first_of("<>") != std::string::npos) {
        fail(next(), "comparisons do not chain", "write (a < x)*(x < b)");
      }
      return result;
    }
    return left;
  }

  Expr sum() {
    for (Expr e = product();;) {
      if (accept("+")) {
        e = e + product();
      } else if (accept("-")) {
        e = e - product();
      } else {
        return e;
      }
    }
  }

  Expr product() {
    for (Expr e = signed_power();;) {
      if (accept("*")) {
        e = e * signed_power();
      } else if (accept("/")) {
        e = e / signed_power();
      } else {
        return e;
      }
    }
  }

  /// Every recursion passes through here, so this is where depth is counted.
  Expr signed_power() {
    if (depth_++ > deepest_nesting) {
      fail(next(),
           fmt::format("the expression nests deeper than the limit of {} levels", deepest_nesting));
    }
    Expr e;
    if (accept("-")) {
      e = -signed_power();
    } else if (accept("+")) {
      e = signed_power();
    } else {
      e = primary();
      if (accept("^")) e = pow(e, signed_power());
    }
    --depth_;
    return e;
  }

  std::vector<Expr> list(std::string_view close) {
    std::vector<Expr> items{comparison()};
    while (accept(",")) items.push_back(comparison());
    if (!accept(close)) unexpected(fmt::format("'{}'", close));
    return items;
  }

  Expr primary() {
    if (accept("(")) {
      Expr e = comparison();
      if (!accept(")")) unexpected("')'");
      return e;
    }
    const Token& token = next();
    if (token.kind != Token::Kind::number && token.kind != Token::Kind::name) {
      unexpected("a number, a name or '('");
    }
    ++at_;
    if (token.kind == Token::Kind::number) return token.value;
    if (accept("(")) return function_call(token);
    if (accept("[")) {
      if (!contains(scope_.unknowns, token.text)) {
        fail(token, fmt::format("'{}' cannot be indexed", token.text));
      }
      return make_indexed(token.text, list("]"));
    }
    if (auto e = look_up(token.text)) return *e;
    return derivative_by_suffix(token);
  }

  Expr function_call(const Token& token) {
    const std::string& name = token.text;
    const std::string axis = name[0] == 'd' ? axes_in(name.substr(1), scope_.coordinates) : "";
    const bool derivative = axis.size() == 1;
    const Function* function = find_function(name);
    if (function == nullptr && !derivative) unknown_function(token);

    const int outer_derivatives = derivatives_;
    derivatives_ += derivative ? 1 : 0;
    if (derivatives_ > deepest_derivatives) {
      fail(token, fmt::format("derivatives nest deeper than the limit of {}", deepest_derivatives));
    }
    std::vector<Expr> args = list(")");
    derivatives_ = outer_derivatives;
    while ((name == "min" || name == "max") && args.size() > 2) {
      const Expr last = args.back();
      args.pop_back();
      args.back() = make_call(name, {args.back(), last});
    }
    const std::vector<std::string> wanted =
        derivative ? std::vector<std::string>{"e"} : function->arguments;
    if (args.size() != wanted.size()) {
      fail(token,
           fmt::format("'{}' takes {} argument{}, not {}", name, wanted.size(),
                       wanted.size() == 1 ? "" : "s", args.size()),
           fmt::format("write {}({})", name, join(wanted)));
    }
    try {
      return derivative ? make_derivative(args[0], axis) : make_call(*function, std::move(args));
    } catch (const InputError& error) {
      fail(token, error.what(), error.place().hint);
    }
  }

  [[noreturn]] void unknown_function(const Token& token) const {
    if (look_up(token.text)) {
      fail(token, fmt::format("'{}' is not a function", token.text),
           "write its name alone, or * to multiply");
    }
    std::vector<std::string> known;
    for (const auto* table : {&elementary_functions(), &exact_solution_functions()}) {
      for (const Function& function : *table) {
        if (!function.name.ends_with('_')) known.push_back(function.name);
      }
    }
    fail(token, fmt::format("unknown function '{}'", token.text), did_you_mean(token.text, known));
  }

  [[nodiscard]] std::string written(const std::string& inner) const {
    return scope_.coordinates.empty() ? inner : to_string(variable(inner), scope_.coordinates);
  }

  [[nodiscard]] std::optional<Expr> look_up(const std::string& name) const {
    for (const std::string& inner : scope_.variables) {
      if (written(inner) == name) return variable(inner);
    }
    if (contains(scope_.unknowns, name)) return make_unknown(name);
    if (const auto found = scope_.parameters.find(name); found != scope_.parameters.end()) {
      return make_parameter(name, found->second);
    }
    if (const auto found = scope_.definitions.find(name); found != scope_.definitions.end()) {
      return found->second;
    }
    if (name == "pi") return make_parameter(name, std::numbers::pi);
    return std::nullopt;
  }

  [[nodiscard]] Expr derivative_by_suffix(const Token& token) const {
    const auto [base, suffix] = split_suffix(token.text, scope_.coordinates);
    if (suffix.empty() || !(contains(scope_.unknowns, base) || scope_.definitions.contains(base))) {
      unknown_name(token);
    }
    if (suffix.size() > deepest_nesting) {
      fail(token, fmt::format("a derivative's order is limited to {}", deepest_nesting));
    }
    Expr e = *look_up(base);
    for (const char axis : suffix) e = make_derivative(e, std::string(1, axis));
    return e;
  }

  [[noreturn]] void unknown_name(const Token& token) const {
    const std::string& name = token.text;
    std::vector<std::string> known;
    for (const auto& entry : scope_.parameters) known.push_back(entry.first);
    for (const auto& entry : scope_.definitions) known.push_back(entry.first);
    for (const std::string& inner : scope_.variables) known.push_back(written(inner));
    known.insert(known.end(), scope_.unknowns.begin(), scope_.unknowns.end());
    known.emplace_back("pi");

    std::vector<std::string> near = known;
    for (const std::string& unknown : scope_.unknowns) {
      for (const Partials& by : {Partials{1}, {2}, {0, 0, 0, 1}, {0, 0, 0, 2}}) {
        near.push_back(partial_name(unknown, by, scope_.coordinates));
      }
    }
    std::string hint = did_you_mean(name, near);
    if (find_function(name) != nullptr) hint = fmt::format("write {}(...)", name);
    if (const std::size_t mark = name.rfind('_');
        mark != name.npos && contains(scope_.unknowns, name.substr(0, mark)) &&
        name.find_first_of("xyzt", mark) == name.npos && scope_.coordinates.empty()) {
      hint = "derivatives are by x, y, z and t, unless problem.coordinates gives other names";
    }
    if (name == "e") hint = "write exp(...)";
    if (hint.empty()) hint = "known here: " + join(known);
    fail(token, fmt::format("unknown name '{}'", name), hint);
  }

  std::string_view text_;
  const Scope& scope_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  int depth_ = 0;
  int derivatives_ = 0;
};

}  // namespace

Expr parse_expression(std::string_view text, const Scope& scope) {
  return Parser(text, scope).whole(false).lhs;
}

std::pair<std::string, std::string> split_suffix(const std::string& name,
                                                 const std::vector<std::string>& coordinates) {
  const std::size_t mark = name.rfind('_');
  if (mark == name.npos || mark == 0) return {name, ""};
  const std::string axes = axes_in(name.substr(mark + 1), coordinates);
  return {axes.empty() ? name : name.substr(0, mark), axes};
}

Sides parse_sides(std::string_view text, const Scope& scope) {
  return Parser(text, scope).whole(true);
}

Names scan_names(std::string_view text, const std::vector<std::string>& declared,
                 const std::vector<std::string>& coordinates) {
  Names names;
  const std::vector<Token> tokens = tokenize(text);
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    const std::string& name = tokens[i].text;
    if (tokens[i].kind != Token::Kind::name || tokens[i + 1].text == "(" || name == "pi" ||
        contains(declared, name)) {
      continue;
    }
    const auto [base, suffix] = split_suffix(name, coordinates);
    const bool differentiated = !suffix.empty() || tokens[i + 1].text == "[";
    std::vector<std::string>& list = differentiated ? names.differentiated : names.plain;
    if (!contains(list, base) && !contains(declared, base)) list.push_back(base);
  }
  std::erase_if(names.plain,
                [&](const std::string& name) { return contains(names.differentiated, name); });
  return names;
}

}  // namespace fdverify
