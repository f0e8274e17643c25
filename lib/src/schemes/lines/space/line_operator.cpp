#include "schemes/lines/space/line_operator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "kernels/combine.hpp"

namespace fdverify::lines {
namespace {

/// A first derivative in the unknown's equation that other unknowns enter, if there is one.
std::optional<std::string> coupling_term(const Balance& balance, std::size_t own,
                                         const std::vector<std::string>& unknowns) {
  for (const AdvectionTerm& term : balance.advection) {
    if (term.unknown != own) return unknowns[term.unknown] + "_x";
  }
  for (const FluxTerm& term : balance.fluxes) {
    if (holds_other_unknown(term.flux, unknowns, own)) return "dx(" + to_string(term.flux) + ")";
  }
  return std::nullopt;
}

bool drives_waves(const DiffusionTerm& term, const Balance& balance, std::size_t own) {
  return balance.wave || term.unknown != own;
}

void check_ends(const Problem& problem, const Balance& balance, std::size_t own) {
  for (std::size_t side = 0; side < 2; ++side) {
    const std::vector<Condition>& conditions = problem.boundary[side];
    const auto given = std::ranges::count_if(conditions, [&](const Condition& c) {
      return c.unknown == own && c.kind != BoundaryKind::outflow;
    });
    const bool named = std::ranges::count(conditions, own, &Condition::unknown) > 0;
    if (given > 1 || (!named && (balance.convects() || !balance.diffusion.empty()))) {
      throw InputError(fmt::format("it takes one condition on {} at the {} end",
                                   problem.unknowns[own], side_names[side]));
    }
    for (const DiffusionTerm& term : balance.diffusion) {
      if (!drives_waves(term, balance, own)) continue;
      if (condition_at(problem, side, term.unknown).kind != BoundaryKind::outflow) continue;
      throw InputError(
          fmt::format("it cannot let waves out at the {} end; give {} a value or a slope",
                      side_names[side], problem.unknowns[term.unknown]));
    }
  }
}

bool oscillates(const std::vector<Balance>& balances) {
  for (std::size_t own = 0; own < balances.size(); ++own) {
    for (const DiffusionTerm& term : balances[own].diffusion) {
      if (drives_waves(term, balances[own], own)) return true;
    }
  }
  return false;
}

}  // namespace

std::size_t reach_of(const Space& space) {
  // The inverse of a compact left side falls by 2 - sqrt(3) a node, and so to round-off by here.
  constexpr std::size_t compact_reach = 30;
  if (space.kind == SpaceKind::compact) return compact_reach;
  return static_cast<std::size_t>(-space.first.right.first);
}

void check_space(const Space& space, const Problem& problem, const std::vector<Balance>& balances) {
  const bool hyperbolic =
      std::ranges::any_of(balances, [](const Balance& b) { return b.diffusion.empty(); });
  for (std::size_t own = 0; own < balances.size(); ++own) {
    const Balance& balance = balances[own];
    if (!problem.periodic(0) && !problem.boundary.empty()) check_ends(problem, balance, own);
    const auto coupling = coupling_term(balance, own, problem.unknowns);
    if (coupling && (!is_centred(space) || (hyperbolic && !problem.periodic(0)))) {
      throw InputError(fmt::format("{} in the equation of {} needs {}", *coupling,
                                   problem.unknowns[own],
                                   is_centred(space) ? "periodic ends" : "a central space"));
    }
    for (const auto& [factor, flux] : balance.fluxes) {
      if (is_centred(space) || (!factor->has_unknown && !depends_on(factor, "t"))) continue;
      throw InputError(fmt::format("the factor {} before dx({}) needs a central space",
                                   to_string(factor), to_string(flux)));
    }
  }
}

LineOperator::LineOperator(const Problem& problem, const Resolution& resolution, const Space& space,
                           const Options& options)
    : setting_{make_axis(problem, resolution, 0, space.order), space, options, problem.unknowns},
      balances_(read_balances(problem)),
      constant_jacobian_(is_linear_and_steady(balances_, problem.unknowns) &&
                         std::ranges::all_of(problem.boundary | std::views::join, is_steady) &&
                         (space.linear() || std::ranges::none_of(balances_, &Balance::convects))),
      edges_(balances_.size()),
      term_(setting_.axis.size()),
      reach_(reach_of(space)),
      closure_nodes_(std::max(first_derivative_closure(space).width(),
                              second_derivative_closure(space, false).width())) {
  setting_.oscillates = oscillates(balances_);
  const Axis& axis = setting_.axis;
  for (std::size_t unknown = 0; unknown < balances_.size(); ++unknown) {
    const Balance& balance = balances_[unknown];
    auto& [terms, pointwise] = rows_.emplace_back();
    for (const auto& term : balance.fluxes) terms.push_back(discretise(term, unknown, setting_));
    for (const auto& term : balance.advection) terms.push_back(discretise(term, setting_));
    for (const auto& term : balance.diffusion) terms.push_back(discretise(term, setting_));
    for (const Expr& term : {balance.reaction, balance.source}) {
      if (constant_value(term) != 0.0) pointwise.push_back(setting_.nodal(term));
    }
    for (std::size_t side = 0; side < 2 && !axis.periodic; ++side) {
      const std::size_t entry = unknown * axis.size() + axis.end_node(side);
      walls_.push_back({{problem, balance, side, unknown}, entry, &edges_[unknown][side]});
      edges_[unknown][side].kind = walls_.back().condition.kind();
    }
  }
}

void LineOperator::constrain(const Stage& stage, std::span<double> u) {
  for (auto& [condition, entry, edge] : walls_) {
    if (edge->kind == BoundaryKind::dirichlet) u[entry] = condition.value(stage);
  }
}

void LineOperator::clear_prescribed(std::span<double> rates) const {
  for (const Wall& wall : walls_) {
    if (wall.edge->kind == BoundaryKind::dirichlet) rates[wall.entry] = 0;
  }
}

void LineOperator::sum_terms(Terms& row, const LineState& state, std::span<double> out) {
  if (row.differences.empty()) std::ranges::fill(out, 0);
  for (const auto& term : row.differences) {
    const bool first = term == row.differences.front();
    term->evaluate(state, first ? out : term_);
    if (!first) kernels::combine({{1, out}, {1, term_}}, out);
  }
  for (LineFunction& term : row.pointwise) {
    kernels::combine({{1, out}, {1, term(state.stage.t, state.u)}}, out);
  }
}

void LineOperator::rate(const Stage& stage, std::span<const double> u, std::span<double> out) {
  for (auto& [condition, entry, edge] : walls_) {
    if (edge->has_slope()) edge->slope = condition.slope(stage, u[entry]);
  }
  const std::size_t n = setting_.axis.size();
  for (std::size_t unknown = 0; unknown < rows_.size(); ++unknown) {
    sum_terms(rows_[unknown], {stage, u, edges_}, out.subspan(unknown * n, n));
  }
  clear_prescribed(out);
}

std::vector<std::size_t> LineOperator::reads(std::size_t row) const {
  const std::size_t n = setting_.axis.size();
  const std::size_t j = row % n;
  std::size_t first = j + n - std::min(reach_, n);  // n too many, so that it can wrap round
  std::size_t count = std::min(2 * reach_ + 1, n);
  if (!setting_.axis.periodic) {
    const std::size_t closure = std::min(closure_nodes_, n);
    first = j - std::min(j, reach_);
    std::size_t end = std::min(j + reach_ + 1, n);
    if (j < reach_) end = std::max(end, closure);
    if (j + reach_ >= n) first = std::min(first, n - closure);
    count = end - first;
  }
  std::vector<std::size_t> entries;
  for (std::size_t unknown = 0; unknown < rows_.size(); ++unknown) {
    for (std::size_t k = 0; k < count; ++k) entries.push_back(unknown * n + (first + k) % n);
  }
  return entries;
}

}  // namespace fdverify::lines
