#include "analysis/enclosure.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fdverify/internal/expression.hpp"

namespace fdverify::analysis {
namespace {

constexpr Enclosure anything{-HUGE_VAL, HUGE_VAL};

double operation_value(const Expr& e, const std::vector<double>& v) {
  switch (e->op) {
    case Op::add:
      return v[0] + v[1];
    case Op::subtract:
      return v[0] - v[1];
    case Op::multiply:
      return v[0] * v[1];
    case Op::divide:
      return v[0] / v[1];
    case Op::power:
      return std::pow(v[0], v[1]);
    case Op::negate:
      return -v[0];
    default:
      return e->function->value(v);
  }
}

/// The ends, and between them the places where the operation turns or has a pole.
std::vector<double> turning_points(const Expr& e, const Enclosure& arg) {
  constexpr double quarter = std::numbers::pi / 2;
  if (!(arg.lo < arg.hi)) return {arg.lo};
  std::vector<double> points{arg.lo, arg.hi};
  if (arg.lo < 0 && arg.hi > 0) points.push_back(0);
  if (e->op != Op::call || (e->function->name != "sin" && e->function->name != "cos"))
    return points;
  if (arg.width() > 4 * quarter) return {-quarter, 0, quarter, 2 * quarter};
  for (int k = 0; k < 4; ++k) {
    points.push_back(std::min(arg.hi, (std::ceil(arg.lo / quarter) + k) * quarter));
  }
  return points;
}

/// Every combination of the arguments' turning points.
void take_corners(const Expr& e, const std::vector<Enclosure>& args, std::vector<double>& corner,
                  std::vector<double>& values) {
  if (corner.size() == args.size()) {
    values.push_back(operation_value(e, corner));
    return;
  }
  for (const double value : turning_points(e, args[corner.size()])) {
    corner.push_back(value);
    take_corners(e, args, corner, values);
    corner.pop_back();
  }
}

Enclosure enclose_operation(const Expr& e, const std::vector<Enclosure>& args) {
  const std::string name = e->op == Op::call ? e->function->name : "";
  if (name == "if" && args[0].width() == 0) return args[args[0].lo != 0 ? 1 : 2];
  std::vector<double> corner;
  std::vector<double> values;
  take_corners(e, args, corner, values);
  const auto undefined = std::ranges::count_if(values, [](double v) { return std::isnan(v); });
  if (undefined == std::ssize(values)) return {values[0], values[0]};
  const auto [lo, hi] = std::ranges::minmax(values);
  if (undefined > 0 || (lo < hi && !std::isfinite(hi - lo))) return anything;

  const auto crosses = [&](double first, double period) {
    return std::floor((args[0].lo - first) / period) != std::floor((args[0].hi - first) / period);
  };
  if (name == "tan" && crosses(std::numbers::pi / 2, std::numbers::pi)) return anything;
  if (name == "mod" && crosses(0, args[1].lo)) {
    return {std::min(0.0, args[1].lo), std::max(0.0, args[1].hi), true};
  }
  const bool steps = name == "sign" || name == "floor" || name == "ceil" ||
                     (e->op == Op::call && e->function->is_comparison());
  return {lo, hi, (steps && lo < hi) || std::ranges::any_of(args, &Enclosure::jumps)};
}

}  // namespace

Enclosure enclose(const Expr& e, const Values& point, const std::string& name,
                  const Interval& range) {
  ExprMap<Enclosure> known;
  std::vector<Enclosure> args;
  for (const Expr& node : post_order({e})) {
    args.clear();
    for (const Expr& arg : node->args) args.push_back(known.at(arg));
    if (!args.empty()) {
      known[node] = enclose_operation(node, args);
    } else if (node->op == Op::variable && node->name == name) {
      known[node] = {range.lo, range.hi};
    } else {
      const double value = node->op == Op::variable ? point.at(node->name) : node->value;
      known[node] = {value, value};
    }
  }
  return known.at(e);
}

}  // namespace fdverify::analysis
