// Finite elements are often more accurate at their nodes than between them, where their order is
// claimed.
#include <fmt/core.h>

#include <cmath>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"

namespace fdverify::rule {
namespace {

bool is_better_than_claimed(const Evidence& evidence) {
  return evidence.claim.order && (evidence.table.leads_with(CauseKind::too_high) ||
                                  evidence.table.leads_with(CauseKind::exact));
}

}  // namespace

std::optional<Finding> nodal_superconvergence(const Evidence& evidence) {
  if (!is_better_than_claimed(evidence) || !*evidence.nodal_values) return std::nullopt;
  const NodalValues& nodal = **evidence.nodal_values;
  if (nodal.as_elements) return std::nullopt;
  const double order = *nodal.interpolant_order;
  const bool fits = std::abs(order - *evidence.claim.order) < threshold::order_noise;
  // Without cells that bear it out, it is a guess beside the table's own.
  const bool shown = fits && nodal.degree > 0;
  Finding finding{evidence.table.verdict, "", evidence.table.causes};
  std::string& message = finding.causes[0].message;
  if (shown) {
    message = fmt::format(
        "The values are superconvergent at the nodes: their interpolant has order {:.2f}, as "
        "claimed. Say values = \"elements\" in [method] to judge that.",
        order);
  } else {
    message +=
        " Finite elements can be superconvergent at their nodes: for those, write the cells with "
        "all their nodes, and say values = \"elements\" in [method].";
  }
  if (std::isfinite(order))
    finding.evidence = fmt::format("the interpolant has order {:.2f}", order);
  finding.explained = shown;
  return finding;
}

std::optional<Finding> low_degree_cells(const Evidence& evidence) {
  const OrderClaim& claim = evidence.claim;
  if (!claim.order || !evidence.below_claim() || !*evidence.nodal_values) return std::nullopt;
  const NodalValues& nodal = **evidence.nodal_values;
  if (!nodal.as_elements || !(*claim.order > nodal.best_order + claim.tolerance()) ||
      !(std::abs(*evidence.order - nodal.best_order) < threshold::order_noise)) {
    return std::nullopt;
  }
  return failure({CauseKind::space,
                  fmt::format("The output's cells have degree {}, so their interpolant has order "
                              "{:g} at best in this norm. If the solver's elements have a higher "
                              "degree, write them with all their nodes.",
                              nodal.degree, nodal.best_order)});
}

}  // namespace fdverify::rule
