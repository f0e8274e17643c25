#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <memory>

#include "command.hpp"
#include "fdverify/internal/expression.hpp"
#include "present/analysis/present.hpp"
#include "readers/settings.hpp"

namespace fdverify::cli {
namespace {

struct StencilOptions {
  std::string derivative;
  std::string points;
  std::string y_points;
  std::string at;
  bool json = false;
};

/// "2" in one dimension; "1,1", "xy" or "u_xy" in two.
std::vector<int> derivative_orders(const std::string& text) {
  const std::string letters = text.substr(text.starts_with("u_") ? 2 : 0);
  if (!letters.empty() && letters.find_first_not_of("xy") == std::string::npos) {
    const auto y = static_cast<int>(std::count(letters.begin(), letters.end(), 'y'));
    const int x = static_cast<int>(letters.size()) - y;
    return y == 0 ? std::vector{x} : std::vector{x, y};
  }
  std::vector<int> orders;
  for (const std::string& part : split_list(text)) {
    int order = -1;
    const auto read = std::from_chars(part.data(), part.data() + part.size(), order);
    orders.push_back(read.ptr == part.data() + part.size() && order < 1000 ? order : -1);
  }
  if (orders.empty() || orders.size() > 2 || *std::min_element(orders.begin(), orders.end()) < 0) {
    throw InputError(fmt::format("--derivative cannot be '{}'", text),
                     {.hint = "give its order, such as 2, or in two dimensions 1,1 or xy"});
  }
  return orders;
}

/// Names stand for positive lengths.
Expr point_value(const std::string& text) {
  Scope scope{.variables = {}};
  for (const std::string& name : scan_names(text).plain) scope.parameters[name] = 1;
  if (scope.parameters.contains("h"))
    throw InputError("give the points in units of h, such as -1,0,1");
  return parse_expression(text, scope);
}

std::vector<Expr> point_values(const std::string& list) {
  std::vector<Expr> values;
  for (const std::string& item : split_list(list)) values.push_back(point_value(item));
  return values;
}

/// "(0,1)" as its two coordinates; nothing for any other text.
std::vector<Expr> point_pair(const std::string& item) {
  if (!item.starts_with('(') || !item.ends_with(')')) return {};
  const std::string inside = item.substr(1, item.size() - 2);
  return split_list(inside).size() == 2 ? point_values(inside) : std::vector<Expr>{};
}

std::vector<std::array<Expr, 2>> plane_points(const StencilOptions& options, bool pairs) {
  std::vector<std::array<Expr, 2>> points;
  if (!pairs) {
    const std::vector<Expr> xs = point_values(options.points);
    const std::vector<Expr> ys = options.y_points.empty() ? xs : point_values(options.y_points);
    analysis::check_point_count(xs.size() * ys.size());
    for (const Expr& y : ys) {
      for (const Expr& x : xs) points.push_back({x, y});
    }
    return points;
  }
  if (!options.y_points.empty())
    throw InputError("--y-points goes with plain --points, not with pairs");
  for (const std::string& item : split_list(options.points)) {
    const std::vector<Expr> pair = point_pair(item);
    if (pair.empty()) throw InputError(fmt::format("'{}' is not a pair such as (0,1)", item));
    points.push_back({pair[0], pair[1]});
  }
  return points;
}

analysis::ExactStencil stencil_of(const StencilOptions& options) {
  std::vector<int> orders = derivative_orders(options.derivative);
  const std::vector<std::string> items = split_list(options.points);
  const bool pairs = !items.empty() && !point_pair(items[0]).empty();
  if (pairs || !options.y_points.empty()) orders.resize(2);
  const std::vector<Expr> at =
      options.at.empty() ? std::vector<Expr>(orders.size()) : point_values(options.at);
  if (at.size() != orders.size()) {
    throw InputError(orders.size() == 1 ? "--at needs one coordinate"
                                        : "--at needs two coordinates");
  }
  if (orders.size() == 1) {
    std::vector<Expr> points = point_values(options.points);
    for (Expr& point : points) point = point - at[0];
    return analysis::line_stencil(orders[0], points);
  }
  std::vector<std::array<Expr, 2>> points = plane_points(options, pairs);
  for (std::array<Expr, 2>& point : points) point = {point[0] - at[0], point[1] - at[1]};
  return analysis::plane_stencil({orders[0], orders[1]}, points);
}

}  // namespace

Command stencil_command() {
  const auto a = std::make_shared<StencilOptions>();
  return {.name = "stencil",
          .summary = "Exact weights of a finite difference, with its order and leading error",
          .examples = {"fdverify stencil --derivative 2 --points=-1,0,1",
                       "fdverify stencil --derivative 1 --points=-3/2,-1/2,1/2,3/2",
                       "fdverify stencil --derivative 1 --points=-p,0,q",
                       "fdverify stencil --derivative xy --points=-1,0,1"},
          .options = {{"--derivative", "K", "Its order; in two dimensions, such as 1,1 or xy",
                       &a->derivative, true},
                      {"--points", "LIST", "Offsets in units of h, or pairs such as (0,1),(1,0)",
                       &a->points, true},
                      {"--y-points", "LIST", "Offsets along y, if they differ from those along x",
                       &a->y_points},
                      {"--at", "POINT", "Where the derivative is taken, if not at 0", &a->at},
                      {"--json", "", "Print one JSON document", &a->json}},
          .run = [a] {
            const analysis::ExactStencil stencil = stencil_of(*a);
            fmt::print("{}", a->json ? as_json(stencil) : as_text(stencil));
            return 0;
          }};
}

}  // namespace fdverify::cli
