#include <fmt/core.h>

#include <variant>

#include "fdverify/internal/expression.hpp"

namespace fdverify {
namespace {

enum class Binding : std::uint8_t { comparison, sum, sign, product, power, atom };

Binding binding_of(const Expr& e) {
  switch (e->op) {
    case Op::add:
    case Op::subtract:
      return Binding::sum;
    case Op::negate:
      return Binding::sign;
    case Op::multiply:
    case Op::divide:
      return Binding::product;
    case Op::power:
      return Binding::power;
    case Op::number:
      return e->value < 0 ? Binding::sign : Binding::atom;
    case Op::call:
      return e->function->is_comparison() ? Binding::comparison : Binding::atom;
    default:
      return Binding::atom;
  }
}

using Piece = std::variant<std::string, Expr>;

/// The name shown for a variable.
std::string shown_name(const std::string& name, const std::vector<std::string>& coordinates) {
  for (std::size_t d = 0; d < coordinates.size(); ++d) {
    if (name == axis_names.at(d)) return coordinates[d];
  }
  return name;
}

/// One node as text and the arguments still to be printed.
std::vector<Piece> pieces_of(const Expr& e, const std::vector<std::string>& coordinates) {
  std::vector<Piece> pieces;
  const auto operand = [&](std::size_t k, Binding least) {
    const bool bracket = binding_of(e->args[k]) < least;
    if (bracket) pieces.emplace_back("(");
    pieces.emplace_back(e->args[k]);
    if (bracket) pieces.emplace_back(")");
  };
  const auto infix = [&](Binding left, const std::string& sign, Binding right) {
    operand(0, left);
    pieces.emplace_back(sign);
    operand(1, right);
    return pieces;
  };
  const auto list = [&](const std::string& open, const char* comma, const char* close) {
    pieces.emplace_back(open);
    for (std::size_t k = 0; k < e->args.size(); ++k) {
      if (k > 0) pieces.emplace_back(comma);
      pieces.emplace_back(e->args[k]);
    }
    pieces.emplace_back(close);
    return pieces;
  };
  switch (e->op) {
    case Op::number:
      return {fmt::format("{}", e->value)};
    case Op::add:
      return infix(Binding::sum, " + ", Binding::product);
    case Op::subtract:
      return infix(Binding::sum, " - ", Binding::product);
    case Op::multiply:
      return infix(Binding::product, "*", Binding::power);
    case Op::divide:
      return infix(Binding::product, "/", Binding::power);
    case Op::power:
      return infix(Binding::atom, "^", Binding::atom);
    case Op::negate:
      pieces.emplace_back("-");
      operand(0, Binding::product);
      return pieces;
    case Op::variable:
      return {shown_name(e->name, coordinates)};
    case Op::derivative:
      return list(fmt::format("d{}(", shown_name(e->name, coordinates)), "", ")");
    case Op::indexed:
      return list(e->name + "[", ",", "]");
    case Op::call:
      return e->function->is_comparison()
                 ? infix(Binding::sum, " " + e->function->name + " ", Binding::sum)
                 : list(e->function->name + "(", ", ", ")");
    default:
      return {partial_name(e->name, e->partials, coordinates)};
  }
}

}  // namespace

std::string partial_name(std::string_view unknown, const Partials& partials,
                         const std::vector<std::string>& coordinates) {
  std::string suffix;
  for (std::size_t d = 0; d < partials.size(); ++d) {
    for (int k = 0; k < partials[d]; ++k) suffix += shown_name({"xyzt"[d]}, coordinates);
  }
  return suffix.empty() ? std::string(unknown) : fmt::format("{}_{}", unknown, suffix);
}

std::string to_string(const Expr& e) { return to_string(e, {}); }

std::string to_string(const Expr& e, const std::vector<std::string>& coordinates) {
  constexpr std::size_t longest = 100'000;  // a small DAG can be an enormous tree
  std::string text;
  std::vector<Piece> pending{e};
  while (!pending.empty()) {
    if (text.size() > longest) return text + "...";
    const Piece piece = std::move(pending.back());
    pending.pop_back();
    if (const auto* literal = std::get_if<std::string>(&piece)) {
      text += *literal;
    } else {
      const std::vector<Piece> pieces = pieces_of(std::get<Expr>(piece), coordinates);
      pending.insert(pending.end(), pieces.rbegin(), pieces.rend());
    }
  }
  return text;
}

}  // namespace fdverify
