#include "fdverify/internal/limit.hpp"

#include <algorithm>
#include <cmath>

#include "fdverify/internal/posing.hpp"
#include "problem/series.hpp"

namespace fdverify {
namespace {

using series::Samples;

constexpr std::size_t limit_probes = 16;

Samples node_values(const Expr& e, const ExprMap<Samples>& done) {
  const auto arg = [&](std::size_t k) -> const Samples& { return done.at(e->args[k]); };
  switch (e->op) {
    case Op::add:
      return arg(0) + arg(1);
    case Op::subtract:
      return arg(0) - arg(1);
    case Op::multiply:
      return arg(0) * arg(1);
    case Op::divide:
      return arg(0) / arg(1);
    case Op::power:
      return std::pow(arg(0), arg(1));
    case Op::negate:
      return -arg(0);
    default:
      break;
  }
  Samples values(e->value, limit_probes);
  std::vector<double> point(e->args.size());
  for (std::size_t i = 0; e->op == Op::call && i < limit_probes; ++i) {
    for (std::size_t k = 0; k < point.size(); ++k) point[k] = arg(k)[i];
    values[i] = e->function->value(point);
  }
  return values;
}

/// The values of every node on the plane `name` = `at`. Given those on a plane nearby, a quotient
/// has none where its divisor is a zero but for round-off, as sin(pi) is.
ExprMap<Samples> values_on_plane(const std::vector<Expr>& nodes, const Problem& problem,
                                 const std::string& name, double at,
                                 const ExprMap<Samples>* nearby = nullptr) {
  constexpr double vanishing = 1e-6;  // of the divisor nearby
  ExprMap<Samples> done;
  for (const Expr& node : nodes) {
    Samples values(at, limit_probes);
    if (node->op != Op::variable) {
      values = node_values(node, done);
    } else if (node->name != name) {
      values = Samples(probe(node, problem, limit_probes).data(), limit_probes);
    }
    if (node->op == Op::divide && nearby != nullptr) {
      const Expr& divisor = node->args[1];
      values[abs(done.at(divisor)) <= vanishing * abs(nearby->at(divisor))] = std::nan("");
    }
    done.emplace(node, std::move(values));
  }
  return done;
}

std::optional<series::Coefficient> one_sided_limit(const Expr& e, const std::string& name,
                                                   double at, double direction,
                                                   const ExprMap<Samples>& samples) {
  // Each cancellation uses up a power. Few are needed as a rule, and the cost is their cube.
  for (const int depth : {3, 7}) {
    const series::Series found = series::expand(e, name, at, direction, depth, samples);
    if (found.lead() < 0 && !found.terms.empty()) break;
    if (found.remainder <= 0) continue;
    if (found.terms.contains(0)) return found.terms.at(0);
    return series::Coefficient{0.0, Samples(limit_probes), Samples(limit_probes)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Expr> removable_limit(const Expr& e, const Problem& problem, const std::string& name,
                                    double at) {
  constexpr std::size_t most_nodes = 3000;  // the series of more would take seconds
  constexpr double step = 1e-6;             // of the range, to the plane nearby
  constexpr double same_limit = 1e-12;      // of the bounds on round-off
  const std::vector<Expr> nodes = post_order({e});
  if (nodes.size() > most_nodes || !depends_on(e, name)) return std::nullopt;
  const Interval range = name == "t" ? problem.time.value_or(Interval{})
                                     : problem.space.at(static_cast<std::size_t>(name[0] - 'x'));
  const double inward = at < range.hi ? 1 : -1;
  const ExprMap<Samples> nearby =
      values_on_plane(nodes, problem, name, at + inward * step * range.length());
  const ExprMap<Samples> samples = values_on_plane(nodes, problem, name, at, &nearby);
  if (series::all_finite(samples.at(e))) return std::nullopt;

  const auto limit = one_sided_limit(e, name, at, inward, samples);
  if (!limit) return std::nullopt;
  if (range.lo < at && at < range.hi) {
    const auto other = one_sided_limit(e, name, at, -inward, samples);
    if (!other ||
        (abs(limit->values - other->values) - same_limit * (limit->error + other->error)).max() >
            0) {
      return std::nullopt;
    }
  }
  return simplify(limit->formula);
}

Expr value_or_limit(const Expr& e, const Problem& problem, const std::string& name, double at) {
  return removable_limit(e, problem, name, at).value_or(substitute(e, {{name, at}}));
}

}  // namespace fdverify
