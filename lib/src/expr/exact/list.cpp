#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "expr/exact/solutions.hpp"
#include "fdverify/error.hpp"

namespace fdverify {

const std::vector<Function>& exact_solution_functions() {
  using namespace exact_solutions;
  static const std::vector<Function> all = [] {
    const std::array families{linear_solutions(),    series_solutions(), burgers_solutions(),
                              cole_hopf_solutions(), travelling_waves(), euler_solutions()};
    const auto functions = families | std::views::join;
    return std::vector<Function>(functions.begin(), functions.end());
  }();
  return all;
}

const Function* find_function(std::string_view name) {
  for (const auto table : {elementary_functions, exact_solution_functions}) {
    const auto found = std::ranges::find(table(), name, &Function::name);
    if (found != table().end()) return &*found;
  }
  return nullptr;
}

double exact_solutions::constant_argument(const Expr& e, std::string_view function,
                                          std::string_view argument) {
  const std::optional<double> value = constant_value(e);
  if (!value || !std::isfinite(*value)) {
    throw InputError(fmt::format("the argument '{}' of {} must be a finite constant, not {}",
                                 argument, function, to_string(e)));
  }
  return *value;
}

double exact_solutions::positive_argument(const Expr& e, std::string_view function,
                                          std::string_view argument) {
  const double value = constant_argument(e, function, argument);
  if (value <= 0) {
    throw InputError(
        fmt::format("the argument '{}' of {} must be positive, not {}", argument, function, value));
  }
  return value;
}

}  // namespace fdverify
