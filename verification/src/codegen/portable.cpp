#include "codegen/portable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

/// Writes the functions that some language lacks, or defines otherwise, in terms that all share.
Expr in_common_functions(const Expr& e) {
  if (e->op != Op::call) return e;
  const std::string& name = e->function->name;
  const Expr& a = e->args[0];
  Expr sign = make_call(">", {a, 0.0}) - make_call("<", {a, 0.0});
  if (name == "if" && !is_truth(a)) {
    return make_call("if", {make_call("!=", {a, 0.0}), e->args[1], e->args[2]});
  }
  if (name == "sech") {  // 1/cosh would overflow beside a steep front
    const Expr decay = make_call("exp", {-make_call("abs", {a})});
    return 2.0 * decay / (1.0 + decay * decay);
  }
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

bool is_literal(const Expr& e) {
  return !e->has_variable && std::ranges::none_of(post_order({e}), [](const Expr& node) {
    return node->op == Op::parameter;
  });
}

/// Compilers work out what is made of literals, and some stop at 1/0, exp(-1000), (-2)^2.0 or
/// floor(1e30), even in a branch that is never taken. The rest stays as it was written.
Expr with_literals_worked_out(const Expr& e) {
  if (is_choice(e) && is_literal(e->args[0])) return e->args[evaluate(e->args[0]) != 0 ? 1 : 2];
  if (e->args.empty() || !is_literal(e)) return e;
  const double value = evaluate(e);
  const bool awkward =
      !std::isnormal(value) ||
      std::ranges::any_of(e->args, [](const Expr& a) { return !std::isnormal(evaluate(a)); }) ||
      (e->op == Op::power && evaluate(e->args[0]) < 0) ||
      (e->op == Op::call && (is_truth(e) || contains({"floor", "ceil"}, e->function->name)));
  return !awkward ? e : std::fpclassify(value) == FP_SUBNORMAL ? 0.0 : value;
}

bool is_harmless_operation(const Expr& e) {
  const auto second_is = [&](auto test) {
    return e->args[1]->op == Op::number && test(e->args[1]->value);
  };
  if (e->op == Op::divide) return second_is([](double b) { return b != 0; });
  if (e->op == Op::power) return second_is([](double p) { return p > 0 && p == std::floor(p); });
  return e->op != Op::call || is_truth(e) ||
         contains({"sin", "cos", "tanh", "atan", "asinh", "erf", "erfc", "abs", "min", "max", "if"},
                  e->function->name);
}

}  // namespace

Expr portable(const Expr& e) {
  // A branch that is never taken goes first, since it may hold a function with no closed form.
  const Expr value = rewrite(rewrite(rewrite(e, with_literals_worked_out), in_common_functions),
                             with_literals_worked_out);
  return is_truth(value) ? make_call("if", {value, 1.0, 0.0}) : value;
}

ExprMap<bool> harmless_parts(const Expr& e) {
  ExprMap<bool> harmless;
  for (const Expr& node : post_order({e})) {
    const bool of_harmless =
        std::ranges::all_of(node->args, [&](const Expr& a) { return harmless.at(a); });
    harmless.emplace(node, of_harmless && is_harmless_operation(node));
  }
  return harmless;
}

}  // namespace fdverify
