#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/amplification.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"
#include "present/analysis/formulas.hpp"
#include "present/analysis/present.hpp"
#include "table.hpp"

namespace fdverify::analysis {
namespace {

std::string line(std::string_view label, std::string_view text) {
  return fmt::format("  {:<19}{}\n", label, text);
}

reports::Cell number_cell(double value, int digits) {
  return {std::isnan(value) ? "" : fmt::format("{:.{}g}", value, digits), true, value};
}

std::string orders_text(const Orders& orders, bool steady) {
  const auto order = [](std::optional<double> p) { return p ? fmt::format("{:g}", *p) : "exact"; };
  if (steady) return order(orders.space);
  return fmt::format("{} in time, {} in space", order(orders.time), order(orders.space));
}

/// The lowest even derivative in the modified equation damps or amplifies waves, by its sign; the
/// lowest odd one disperses them.
std::string character_text(const SchemeAnalysis& found) {
  const LinearScheme& scheme = found.scheme;
  const auto derivatives = [](const Powers& p) {
    return p[slot::d_x] + p[slot::d_y] + p[slot::d_t];
  };
  // The others come from the equation's terms of lower order.
  const Polynomial added = scheme.leading(terms_where(
      with_values(scheme.on_squares(found.accuracy.modified), scheme.symbols),
      [&](const Powers& p) { return derivatives(p) == scheme.weight(p) + scheme.pivot_order; }));
  if (added.is_zero() || scheme.number.power != 1) return {};
  if (std::fmod(scheme.weight(added.terms().begin()->first), 2) == 0) {
    return line("leading error", "dispersive: it changes the speed of waves");
  }
  const int growth = long_wave_growth(added, found.step->grid, found.step->number);
  const std::array words{"dissipative: it damps waves", "it vanishes", "it amplifies waves"};
  return line("leading error", fmt::format("{} at courant = {:.7g}", *(words.begin() + 1 + growth),
                                           found.step->number));
}

std::string accuracy_text(const SchemeAnalysis& found) {
  const Accuracy& accuracy = found.accuracy;
  const bool steady = found.scheme.steady();
  if (!accuracy.consistent) return line("consistent", "no; " + inconsistency_text(found));
  const std::string condition = condition_text(found);
  std::string text =
      line("consistent", condition.empty() ? "yes" : "conditionally: only if " + condition);
  text +=
      line("order", fmt::format("{}{}: {}", orders_text(accuracy.orders, steady),
                                condition.empty() ? "" : " at fixed " + found.scheme.number.name(),
                                big_o_text(found)));
  if (accuracy.other_orders) {
    text += line(steady ? "without a source" : "with a source",
                 orders_text(*accuracy.other_orders, steady));
  }
  text += line("truncation error", operator_text(terms_of(accuracy.truncation, found)));
  if (steady) return text;
  if (!accuracy.cancelled.is_zero() && !found.formula.empty()) {
    text += line("cancellation", operator_text(terms_of(accuracy.cancelled, found)) +
                                     " vanishes on solutions of the equation");
  }
  text += line("modified equation", modified_text(found));
  const std::string numbered = modified_text(found, true);
  if (!numbered.empty() && !found.step->grid.principal_only && !found.step->h) {
    text += line("", numbered);
  }
  return text + character_text(found);
}

std::string cfl_text(const StepAnalysis& d) {
  if (!d.cfl) return {};
  if (*d.cfl == unbounded)
    return line("CFL condition", "none: an implicit step couples the whole grid");
  if (*d.cfl == 0) {
    return line("CFL condition",
                "never met: the stencil's domain of dependence lies on the wrong side");
  }
  return line("CFL condition", fmt::format("courant <= {:.7g}, by the domain of dependence; "
                                           "necessary, not sufficient",
                                           *d.cfl));
}

std::string stability_text(const SchemeAnalysis& found) {
  constexpr std::size_t longest_formula = 400;  // characters; a longer one is left to --json
  const StepAnalysis& d = *found.step;
  const std::string name = d.grid.number.name();
  std::string text = line(name, number_definition(found));
  if (const std::string factor = amplification_text(found.scheme);
      factor.size() <= longest_formula) {
    text += line("amplification", factor);
    if (contains(scan_names(factor).plain, "s") || d.grid.dimension == 2) {
      text += line("", d.grid.dimension == 1 ? "where s = sin(theta/2)^2"
                                             : "where s_x = sin(theta_x/2)^2, and s_y likewise");
    }
  }
  text +=
      line("stable", ranges_text(d.stable, name) + (d.grid.principal_only ? ", as h -> 0" : ""));
  if (d.boundary_lowers_limit()) {
    text += line("", "the boundary lowers the limit: without it, the scheme is " +
                         stable_text(d.von_neumann, name));
  }
  if (d.region && !d.region->inequalities.empty()) {
    text += line("region", join(d.region->inequalities, " and "));
  }
  if (const auto dt = d.largest_dt()) {
    text += line("largest dt",
                 fmt::format("{}{:.9g} at h = {:g}",
                             d.stable[0].highest_included ? "" : "just below ", *dt, *d.h));
  }
  if (d.h && !d.stable.empty() && d.stable[0].lowest > 0) {
    text += line("smallest dt", fmt::format("{:.9g} at h = {:g}",
                                            d.grid.number.dt(d.stable[0].lowest, *d.h), *d.h));
  }
  if (d.number_given) {
    text += line("this step", fmt::format("{} = {:.7g} is {}", name, d.number,
                                          within(d.stable, d.number) ? "stable" : "unstable"));
  }
  return text + line("monotone", ranges_text(d.monotone, name)) + cfl_text(d);
}

std::string titled(const std::string& title, const reports::Table& table) {
  return "\n" + title + "\n" + to_text(table);
}

std::string region_table(const Region& region) {
  reports::Table table{.columns = {"courant", "stable"}};
  for (std::size_t k = 0; k < region.courant.size(); ++k) {
    table.rows.push_back({number_cell(region.courant[k], 3), {ranges_text(region.r[k], "r")}});
  }
  return titled("With convection and diffusion together", table);
}

std::string mode_table(const StepAnalysis& d) {
  const bool travels = std::any_of(d.modes.begin(), d.modes.end(), [](const ModeResponse& mode) {
    return !std::isnan(mode.speed_ratio);
  });
  reports::Table table{.columns = {"theta/pi", "|G|", "exact |G|"}};
  if (travels) table.columns.emplace_back("speed/exact");
  if (!d.modes[0].others.empty()) table.columns.emplace_back("largest other |G|");
  const auto fixed = [](double value) {
    return reports::Cell{
        std::isnan(value) ? "" : fmt::format("{:.5f}", std::abs(value) < 5e-6 ? 0 : value), true,
        value};
  };
  for (const ModeResponse& mode : d.modes) {
    const double share = mode.theta / std::numbers::pi;
    table.rows.push_back({{fmt::format("{:.3f}", share), true, share},
                          fixed(std::abs(mode.factor)),
                          fixed(mode.exact_modulus)});
    if (travels) table.rows.back().push_back(fixed(mode.speed_ratio));
    if (!mode.others.empty()) table.rows.back().push_back(fixed(largest_modulus(mode.others)));
  }
  return titled(
      fmt::format("Dissipation and phase in one step, at {} = {:.7g}{}", d.grid.number.name(),
                  d.number, d.grid.dimension == 2 ? ", along the diagonal" : ""),
      table);
}

std::string spread_table(const StepAnalysis& d) {
  reports::Table table{.columns = {"step"}};
  const int reach = static_cast<int>(d.spread[0].size() / 2);
  for (int j = -reach; j <= reach; ++j)
    table.columns.push_back(j == 0 ? "j" : fmt::format("j{:+}", j));
  for (std::size_t step = 0; step < d.spread.size(); ++step) {
    table.rows.push_back({number_cell(static_cast<double>(step), 3)});
    for (const double value : d.spread[step]) table.rows.back().push_back(number_cell(value, 6));
  }
  return titled(
      fmt::format("Spread of a unit error, at {} = {:.7g}", d.grid.number.name(), d.number), table);
}

std::string boundary_text(const StepAnalysis& d) {
  const BoundaryEffect& effect = *d.boundary;
  const std::string name = d.grid.number.name();
  reports::Table table{.columns = {name, "spectral radius", "largest norm of a power"}};
  bool misleads = false;
  for (const auto& sample : effect.samples) {
    table.rows.push_back({number_cell(sample.number, 4), number_cell(sample.spectral_radius, 6),
                          number_cell(sample.largest_power, 4)});
    misleads =
        misleads || (within(effect.stable, sample.number) && !within(d.von_neumann, sample.number));
  }
  std::string text =
      titled(fmt::format("The step matrix with its boundary rows, at n = {}", effect.n), table);
  if (effect.physical_growth)
    return text + "  The problem feeds its solution, so a radius above 1 may be right.\n";
  text += fmt::format("  The eigenvalues lie within the unit circle {}.\n",
                      ranges_text(effect.stable, name));
  if (misleads) {
    text +=
        "  Past von Neumann's limit they mislead: the powers grow first, and more so on a finer "
        "grid.\n";
  }
  return text;
}

std::string measured_lines(const StepAnalysis& d) {
  const Measurement& m = *d.measurement;
  const std::string limit = !m.limit.kind
                                ? "not measured: " + m.limit.evidence
                                : ranges_text(measured_ranges(m.limit), d.grid.number.name());
  const std::string factor =
      m.factor_difference
          ? fmt::format("differs from the formula's by {:.1e} at most", *m.factor_difference)
          : "not compared: a limiter is nonlinear however small the disturbance";
  return "\nMeasured on the running code\n" + line("amplification", factor) +
         line("stable", limit) +
         line("agrees", !m.agrees   ? "the runs are too short to decide"
                        : *m.agrees ? "yes"
                                    : "no");
}

}  // namespace

std::string as_text(const SchemeAnalysis& found) {
  std::string text = found.method + " for " + found.equation;
  for (const auto& [name, value] : found.parameters)
    text += fmt::format(", {} = {:g}", name, value);
  text += "\n" + (found.formula.empty() ? "" : "  " + found.formula + "\n") + "\n" +
          accuracy_text(found);
  if (found.step) text += stability_text(found);
  for (const std::string& note : found.notes) text += line("note", note);
  if (!found.step) return text;
  const StepAnalysis& d = *found.step;
  if (d.region && d.region->inequalities.empty()) text += region_table(*d.region);
  text += mode_table(d) + spread_table(d);
  if (d.boundary) text += boundary_text(d);
  if (d.measurement) text += measured_lines(d);
  return text;
}

}  // namespace fdverify::analysis
