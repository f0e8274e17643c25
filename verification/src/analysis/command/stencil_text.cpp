#include <fmt/core.h>

#include "analysis/command/output.hpp"
#include "fdverify/internal/text.hpp"
#include "table.hpp"

namespace fdverify::analysis {

std::string as_text(const ExactStencil& stencil) {
  reports::Table table{.columns = {"point", "weight"}};
  for (std::size_t k = 0; k < stencil.weights.size(); ++k) {
    table.rows.push_back({{join(stencil.points[k]), true}, {stencil.weights[k], true}});
  }
  const int power = stencil.divisor_power;
  const std::string divisor = power == 0   ? ""
                              : power == 1 ? ", over h"
                                           : fmt::format(", over h^{}", power);
  const std::string error =
      stencil.order ? fmt::format("Order {}. The difference is {} + ...", *stencil.order,
                                  sum_text({stencil.derivative, operator_text(stencil.error)}))
                    : "It is exact.";
  return fmt::format("{} at 0 is the sum of weight*u(point*h){}:\n{}{}\n", stencil.derivative,
                     divisor, to_text(table), error);
}

}  // namespace fdverify::analysis
