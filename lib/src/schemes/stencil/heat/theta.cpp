#include "fdverify/internal/expression.hpp"
#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {
namespace {

void claim_for_weight(Scheme& scheme, const Method& method) {
  const std::string& text = method.options.at("theta");
  if (!scan_names(text).plain.empty()) {  // it changes with the step
    scheme.stability = {};
    return;
  }
  const double weight = evaluate(parse_expression(text));
  if (weight == 0.5) scheme.time_order = 2;
  if (weight < 0.5) scheme.stability.highest = 1 / (2 - 4 * weight);
}

}  // namespace

/// With the weight w on the new level, G = (1 - 4 (1 - w) r s)/(1 + 4 w r s). The claims are those
/// for w > 1/2. At 1/2 it is Crank-Nicolson, and below that it needs r <= 1/(2 - 4 w).
Scheme heat_theta() {
  return heat_scheme({
      .name = "theta",
      .summary = "A weighted mean of ftcs and btcs",
      .aliases = {"theta-method", "weighted"},
      .formula = "(u[j,n+1] - u[j,n])/dt = theta*(a*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/h^2 + "
                 "f[j,n+1]) + (1 - theta)*(a*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n])",
      .time_order = 1,
      .space_order = 2,
      .stability = StabilityClaim{.number = "r"},
      .options = {{.key = "theta", .fallback = "0.75", .summary = "the weight of the new level"}},
      .specialise = claim_for_weight,
  });
}

}  // namespace fdverify::classical
