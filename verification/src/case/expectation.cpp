#include "case/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

// `false` would read as "expect the opposite", and must not be taken for "check nothing".
bool is_asked(const Entry& table, const char* name) {
  const auto entry = table.find(name);
  if (entry && !entry->flag()) {
    entry->fail(fmt::format("{} can only be true", name), "leave it out, or expect a cause");
  }
  return entry.has_value();
}

void refuse_keys(const Entry& table, const std::vector<std::string>& names, const char* need) {
  for (const std::string& name : names) {
    if (const auto entry = table.find(name)) entry->fail(fmt::format("{} needs {}", name, need));
  }
}

// order = { u = 3, p = 2 }. Unless expect.unknowns says which are judged, these are.
void read_own_orders(const Entry& entry, const Problem& problem, Expectation& expect) {
  entry.allow_only(problem.unknowns);
  for (const std::string& name : problem.unknowns) {
    expect.orders.push_back(positive_number(entry, name.c_str(), problem).value_or(0));
  }
  if (expect.unknowns.empty()) entry.fail("the table is empty");
  for (const std::size_t k : expect.unknowns) {
    if (expect.orders[k] == 0)
      entry.fail(fmt::format("{} is judged, but has no order here", problem.unknowns[k]));
    expect.order = std::min(expect.order.value_or(HUGE_VAL), expect.orders[k]);
  }
}

void read_orders(const Entry& table, const Case& spec, Expectation& expect) {
  const Problem& problem = spec.problem;
  const auto least = table.find("order_at_least");
  const auto order = least ? least : table.find("order");
  if (least && table.find("order")) least->fail("give either order or order_at_least");
  expect.at_least = least.has_value();
  if (order && order->is_table()) {
    read_own_orders(*order, problem, expect);
  } else {
    expect.order = positive_number(table, least ? "order_at_least" : "order", problem);
  }
  expect.space_order = positive_number(table, "space_order", problem);
  expect.time_order = positive_number(table, "time_order", problem);
  expect.tolerance = positive_number(table, "tolerance", problem);
  if (problem.dimension() == 0 && expect.time_order) {
    if (order) order->fail("an ODE has one order, so give this or time_order");
    expect.order = std::exchange(expect.time_order, std::nullopt);
  }
  if (problem.time && !spec.solver->takes_dt()) {
    refuse_keys(table, {"space_order", "time_order"},
                "a solver that takes its time step: pass it {dt} or {steps}");
  }
}

void read_when(const Entry& entry, const Case& spec, Expectation& expect) {
  const std::optional<Interval>& time = spec.problem.time;
  if (entry.is_text()) {
    expect.every_step = entry.choice({"final", "all"}) == "all" && time;
    if (expect.every_step && spec.exact.empty())
      entry.fail("the error at every step needs problem.exact");
  } else {
    if (!time) entry.fail("a steady problem has no times");
    for (const Entry& item : entry.items()) {
      const double t = item.number(spec.problem.parameters);
      if (t <= time->lo || t > time->hi) {
        item.fail(fmt::format("{:g} is not in the time span ({:g}, {:g}]", t, time->lo, time->hi));
      }
      expect.times.push_back(t);
    }
    if (expect.times.empty()) entry.fail("the list is empty");
    std::sort(expect.times.begin(), expect.times.end());
    if (expect.times.front() == time->hi) expect.times.clear();
  }
  if ((expect.every_step || !expect.times.empty()) && !spec.solver->streams()) {
    entry.fail("this solver delivers only the final time", "use when = \"final\"");
  }
}

std::vector<std::size_t> read_unknowns(const Entry& entry, const Problem& problem) {
  std::vector<std::size_t> indices;
  for (const Entry& item : entry.items()) {
    const auto& names = problem.unknowns;
    auto found = std::find(names.begin(), names.end(), item.text());
    if (found == names.end()) found = std::find(names.begin(), names.end(), item.choice(names));
    const auto index = static_cast<std::size_t>(found - names.begin());
    if (std::find(indices.begin(), indices.end(), index) == indices.end()) indices.push_back(index);
  }
  if (indices.empty()) entry.fail("the list is empty");
  return indices;
}

// up_to = { p = "constant" }, or one word for all the unknowns.
std::vector<UpTo> read_up_to(const Entry& entry, const Problem& problem) {
  if (entry.is_table()) entry.allow_only(problem.unknowns);
  std::vector<UpTo> all;
  all.reserve(problem.unknowns.size());
  for (const std::string& name : problem.unknowns) {
    const std::optional<Entry> own = entry.is_table() ? entry.find(name) : entry;
    all.push_back(!own                                            ? UpTo::nothing
                  : own->choice({"constant", "scale"}) == "scale" ? UpTo::scale
                                                                  : UpTo::constant);
  }
  return all;
}

std::vector<Expr> read_densities(const Entry& table, const Problem& problem,
                                 const std::vector<std::size_t>& unknowns) {
  const Entry entry = table.require("conservation");
  std::vector<Expr> densities;
  if (entry.is_flag() && is_asked(table, "conservation")) {
    for (const std::size_t k : unknowns) densities.push_back(make_unknown(problem.unknowns[k]));
    return densities;
  }
  Scope scope = data_scope(problem);
  scope.unknowns = problem.unknowns;
  const Expr density = entry.expression(scope);
  if (!density->has_unknown) entry.fail("the density holds no unknown");
  const std::vector<Expr> inputs = density_inputs(problem);
  for (const Expr& node : post_order({density})) {
    const bool leaf = node->op == Op::unknown || node->op == Op::variable ||
                      node->op == Op::derivative || node->op == Op::indexed;
    if (leaf && std::find(inputs.begin(), inputs.end(), node) == inputs.end()) {
      entry.fail(
          fmt::format("a density holds only unknowns, coordinates and t, not {}", to_string(node)));
    }
  }
  return {density};
}

Interval read_bounds(const Entry& entry, const Problem& problem) {
  const std::vector<Entry> items = entry.items();
  if (items.size() != 2) entry.fail("bounds are two numbers, such as [0, 1]");
  const Interval bounds{items[0].number(problem.parameters), items[1].number(problem.parameters)};
  if (bounds.lo > bounds.hi) entry.fail("the lower bound is above the upper one");
  return bounds;
}

AwayFromFront read_away(const Entry& entry, const Problem& problem) {
  entry.allow_only({"distance", "max_error", "order"});
  const auto distance = positive_number(entry, "distance", problem);
  if (!distance) entry.fail("give the distance from the front");
  const AwayFromFront away{*distance, positive_number(entry, "max_error", problem),
                           positive_number(entry, "order", problem)};
  if (!away.max_error && !away.order) entry.fail("give max_error or order");
  return away;
}

void read_properties(const Entry& table, const Problem& problem, Expectation& expect) {
  if (const auto entry = table.find("bounds")) expect.bounds = read_bounds(*entry, problem);
  if (table.find("conservation"))
    expect.densities = read_densities(table, problem, expect.unknowns);
  expect.total_variation = is_asked(table, "total_variation");
  if (const auto entry = table.find("shock_position")) {
    expect.shock_position =
        entry->expression({.variables = {"t"}, .parameters = problem.parameters});
  } else {
    refuse_keys(table, {"away_from_front"}, "shock_position");
  }
  if (const auto entry = table.find("away_from_front"))
    expect.away_from_front = read_away(*entry, problem);
}

double positive_limit(const Entry& entry, const Case& spec) {
  constexpr double smallest = 1e-4;  // beyond these the runs would be too long
  constexpr double largest = 1e4;
  const double value = entry.number(spec.problem.parameters);
  if (value < smallest || value > largest) {
    entry.fail(fmt::format("a stability limit must lie between {:g} and {:g}, not {:g}", smallest,
                           largest, value),
               R"(or write "always" or "never")");
  }
  return value;
}

StabilityExpectation read_limit_table(const Entry& entry, const Case& spec) {
  entry.allow_only({"min", "max", "tolerance"});
  const auto min = entry.find("min");
  const auto max = entry.find("max");
  if (!min && !max) entry.fail("give min, max or both");
  const Interval range{min ? positive_limit(*min, spec) : 0,
                       max ? positive_limit(*max, spec) : HUGE_VAL};
  if (range.lo >= range.hi) entry.fail("min must be less than max");
  StabilityExpectation expected{.stable = range};
  if (const auto tolerance = entry.find("tolerance")) {
    expected.tolerance = tolerance->number();
    if (expected.tolerance < 1e-4 || expected.tolerance > 0.5) {
      tolerance->fail("the tolerance is relative, and must lie between 0.0001 and 0.5");
    }
  }
  return expected;
}

StabilityExpectation read_stability_limit(const Entry& entry, const Case& spec) {
  if (!spec.problem.time) entry.fail("a steady problem has no stability limit");
  if (!spec.solver->takes_dt()) {
    entry.fail("the solver chooses its own time step, so its limit cannot be measured",
               "pass {dt} or {steps} to the command");
  }
  if (entry.is_table()) return read_limit_table(entry, spec);
  const std::string word = entry.is_text() ? lower_case(entry.text()) : "";
  if (word == "always") return {.stable = Interval{0, HUGE_VAL}};
  if (word == "never") return {};
  if (const std::string hint = did_you_mean(word, {"always", "never"});
      word.size() > 3 && !hint.empty() && !spec.problem.parameters.contains(entry.text())) {
    entry.fail(fmt::format("'{}' is no stability limit", entry.text()), hint);
  }
  return {.stable = Interval{0, positive_limit(entry, spec)}};
}

}  // namespace

std::vector<std::size_t> judged_unknowns(const std::optional<Entry>& expect,
                                         const Problem& problem) {
  std::vector<std::size_t> judged(problem.unknowns.size());
  std::iota(judged.begin(), judged.end(), std::size_t{0});
  if (!expect) return judged;
  if (const auto listed = expect->find("unknowns")) return read_unknowns(*listed, problem);
  for (const char* key : {"order", "order_at_least"}) {
    const std::optional<Entry> orders = expect->find(key);
    if (!orders || !orders->is_table()) continue;
    orders->allow_only(problem.unknowns);
    std::erase_if(judged, [&](std::size_t k) { return !orders->find(problem.unknowns[k]); });
  }
  return judged;
}

std::optional<double> positive_number(const Entry& table, const char* name,
                                      const Problem& problem) {
  const auto entry = table.find(name);
  if (!entry) return std::nullopt;
  const double value = entry->number(problem.parameters);
  if (value <= 0) entry->fail(fmt::format("{} must be positive, but is {:g}", name, value));
  return value;
}

Expectation read_expectation(const std::optional<Entry>& given, const Case& spec) {
  const Problem& problem = spec.problem;
  Expectation expect;
  expect.unknowns = judged_unknowns(given, problem);
  if (!given) return expect;

  const Entry& table = *given;
  table.allow_only({"order",
                    "order_at_least",
                    "tolerance",
                    "space_order",
                    "time_order",
                    "exact",
                    "max_error",
                    "stable",
                    "stability_limit",
                    "bounds",
                    "conservation",
                    "total_variation",
                    "shock_position",
                    "away_from_front",
                    "cause",
                    "norm",
                    "when",
                    "floor",
                    "unknowns",
                    "up_to"});
  if (!problem.time) {
    refuse_keys(table, {"time_order", "conservation", "total_variation"},
                "a problem with a time span");
  }
  if (spec.exact.empty())
    refuse_keys(table, {"exact", "max_error", "away_from_front"}, "problem.exact");
  if (problem.dimension() == 0)
    refuse_keys(table, {"space_order", "total_variation", "stability_limit"}, "a space coordinate");
  if (problem.dimension() != 1)
    refuse_keys(table, {"shock_position"}, "a problem in one dimension");

  if (const auto entry = table.find("up_to")) expect.up_to = read_up_to(*entry, problem);
  if (const auto entry = table.find("norm")) {
    expect.norm = entry->choice({"max", "l1", "l2", "h1"});
    if (expect.norm == "h1" && spec.meaning.values != ValueKind::elements)
      entry->fail("the H1 seminorm is that of an interpolant",
                  "say values = \"elements\" in [method]");
  }
  if (const auto entry = table.find("when")) read_when(*entry, spec, expect);
  expect.floor = positive_number(table, "floor", problem).value_or(0);
  read_orders(table, spec, expect);
  read_properties(table, problem, expect);
  expect.exact = is_asked(table, "exact");
  expect.max_error = positive_number(table, "max_error", problem);
  expect.stable = is_asked(table, "stable");
  if (const auto entry = table.find("stability_limit")) {
    expect.stability_limit = read_stability_limit(*entry, spec);
  }
  if (const auto entry = table.find("cause")) {
    // The last, `regression`, comes from a baseline and not from the case.
    expect.cause = cause_named(entry->choice({cause_names.begin(), cause_names.end() - 1}));
  }
  return expect;
}

}  // namespace fdverify
