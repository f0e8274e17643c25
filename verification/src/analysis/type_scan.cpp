// Samples are added until interval arithmetic shows that no coefficient hides anything between
// them. The type can then change unseen only where an eigenvalue nears zero or two speeds near each
// other, and each such place is searched.

#include "analysis/type_scan.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "analysis/enclosure.hpp"
#include "analysis/number.hpp"
#include "analysis/ranges.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

// A scan goes out from 1 in both directions, and each stops at either of these.
constexpr int most_cells = 3000;
constexpr int most_changes = 12;

/// Sizes from 1e-4 to 1e4, 4% apart between 0.1 and 10. None is a round number, where the type is
/// often that of a single point.
std::vector<double> line_samples(bool both_signs) {
  std::vector<double> samples;
  for (int k = -240; k <= 240; k += std::abs(k) <= 60 ? 1 : 4) {
    samples.push_back(1.0137 * std::pow(10.0, k / 60.0));
    if (both_signs) samples.push_back(-samples.back());
  }
  std::sort(samples.begin(), samples.end());
  return samples;
}

/// The types between two others, which rounding widens from a point to a short stretch.
bool is_borderline(EquationType type) {
  using enum EquationType;
  return type == parabolic || type == degenerate || type == undefined;
}

/// The product of the eigenvalues, or of the distances between the speeds, that are not zero.
double margin_of(const PointType& at) {
  double margin = 1;
  const auto take = [&](double gap) { margin *= gap > 0 && std::isfinite(gap) ? gap : 1; };
  for (const double value : at.eigenvalues) take(std::abs(value));
  if (!at.eigenvalues.empty()) return margin;
  for (const std::vector<Complex>& speeds : at.speeds) {
    for (const Complex& a : speeds) {
      for (const Complex& b : speeds) take(std::abs(a - b));
    }
  }
  return margin;
}

class TypeScanner {
 public:
  TypeScanner(const PrincipalPart& part, const std::string& name, Values point)
      : part_(part), name_(name), point_(std::move(point)) {
    for (const PrincipalPart::Coefficient& entry : part.entries) {
      if (depends_on(entry.value, name)) slopes_[entry.value] = differentiate(entry.value, name);
    }
  }

  TypeScan scan() {
    const bool both_signs = !contains(part_.parameters, name_);
    const std::vector<double> samples = line_samples(both_signs);
    const auto start = std::ranges::lower_bound(samples, 1.0);
    sample(*start);
    TypeScan result;
    result.resolved.lo = walk(*start, {samples.begin(), start}).value_or(-unbounded);
    result.resolved.hi =
        walk(*start, {samples.rbegin(), std::make_reverse_iterator(start + 1)}).value_or(unbounded);
    result.nearest_change = search_dips();
    result.stretches =
        stretches({std::max(result.resolved.lo, both_signs ? -unbounded : 0), result.resolved.hi});
    return result;
  }

 private:
  struct Sample {
    EquationType type;
    double margin;
  };

  PointType at(double value) {
    point_[name_] = value;
    return part_.type_at(point_);
  }

  EquationType sample(double value) {
    const PointType found = at(value);
    samples_[value] = {found.type, margin_of(found)};
    return found.type;
  }

  /// Whether each coefficient is nearly constant or nearly linear there.
  bool is_resolved(const Interval& cell) {
    constexpr double variation = 0.3;
    constexpr double narrowest = 1e-9;
    if (cell.length() <= narrowest * std::max(1.0, std::abs(cell.lo))) return true;
    return std::ranges::all_of(slopes_, [&](const auto& entry) {
      const Enclosure value = enclose(entry.first, point_, name_, cell);
      if (std::isnan(value.width())) return true;  // undefined all through
      if (!std::isfinite(value.width())) return false;
      if (value.width() <= variation * std::abs(value.lo + value.hi) / 2) return true;
      const Enclosure slope = enclose(entry.second, point_, name_, cell);
      if (value.jumps || !std::isfinite(slope.width())) return false;
      // The mean value theorem gives a closer bound where terms cancel.
      point_[name_] = (cell.lo + cell.hi) / 2;
      const double change = std::max(-slope.lo, slope.hi) * cell.length();
      return change <= variation * std::abs(evaluate(entry.first, point_)) ||
             slope.width() <= variation * std::abs(slope.lo + slope.hi) / 2;
    });
  }

  /// Past here a coefficient such as exp(x) would soon round to zero or to infinity.
  bool leaves_range(double value) {
    constexpr double extreme = 1e100;
    point_[name_] = value;
    return std::ranges::any_of(slopes_, [&](const auto& entry) {
      const double size = std::abs(evaluate(entry.first, point_));
      return std::isfinite(size) && size > 0 && (size > extreme || size < 1 / extreme);
    });
  }

  /// Samples from `from` to the targets, of which the nearest is last. Says where it had to stop.
  std::optional<double> walk(double from, std::vector<double> targets) {
    constexpr double uneven_half = 0.4871;  // so that no sample falls on 0
    EquationType before = samples_.at(from).type;
    int changes = 0;
    for (int cells = 0; !targets.empty(); ++cells) {
      const double to = targets.back();
      if (!is_resolved({std::min(from, to), std::max(from, to)})) {
        targets.push_back(std::lerp(from, to, uneven_half));
      } else {
        targets.pop_back();
        from = to;
        const EquationType type = sample(to);
        if (!is_borderline(type) && type != std::exchange(before, type)) ++changes;
      }
      if (cells > most_cells || changes > most_changes ||
          (std::abs(from) > 1 && leaves_range(from)))
        return from;
    }
    return {};
  }

  /// Follows each dip of the margin to its bottom, or to another type. Returns the lowest.
  double search_dips() {
    constexpr double clear_dip = 1e-9;  // above the rounding of a constant margin
    const std::vector<std::pair<double, Sample>> all(samples_.begin(), samples_.end());
    std::pair<double, double> lowest{1, HUGE_VAL};
    for (std::size_t k = 1; k + 1 < all.size(); ++k) {
      const Sample& own = all[k].second;
      const auto [least, most] = std::minmax(all[k - 1].second.margin, all[k + 1].second.margin);
      if (own.margin > least || !(own.margin < most * (1 - clear_dip))) continue;
      const auto margin = [&](double value) {
        const PointType found = at(value);
        if (found.type == own.type) return std::min(margin_of(found), most);
        if (!is_borderline(found.type)) samples_[value] = {found.type, 0};
        return 0.0;
      };
      std::uintmax_t most_calls = 60;
      const auto bottom = boost::math::tools::brent_find_minima(margin, all[k - 1].first,
                                                                all[k + 1].first, 26, most_calls);
      if (bottom.second < lowest.second) lowest = bottom;
    }
    return lowest.first;
  }

  std::vector<TypeScan::Stretch> stretches(const Interval& whole) {
    constexpr double point_width = 1e-5;
    std::vector<TypeScan::Stretch> found;
    double before = 0;
    for (const auto& entry : samples_) {
      const EquationType type = entry.second.type;
      if (found.empty()) {
        found.push_back({type, whole.lo, whole.hi});
      } else if (type != found.back().type) {
        double edge =
            bisect_edge([&](double v) { return at(v).type == type; }, entry.first, before, 1e-11);
        edge = std::abs(edge) < 1e-9 ? 0 : to_digits(edge, 9);
        const TypeScan::Stretch last = found.back();
        if (found.size() > 1 && is_borderline(last.type) &&
            edge - last.from < point_width * std::max(1.0, std::abs(edge))) {
          found.pop_back();
          edge =
              std::abs(edge + last.from) < point_width ? 0 : to_digits((edge + last.from) / 2, 7);
        }
        found.back().to = type == found.back().type ? whole.hi : edge;
        if (type != found.back().type) found.push_back({type, edge, whole.hi});
      }
      before = entry.first;
    }
    std::erase_if(found, [](const auto& s) { return s.type == EquationType::undefined; });
    return found;
  }

  const PrincipalPart& part_;
  const std::string& name_;
  Values point_;
  ExprMap<Expr> slopes_;  // of the coefficients that vary
  std::map<double, Sample> samples_;
};

}  // namespace

TypeScan scan_types(const PrincipalPart& part, const std::string& name, const Values& point) {
  return TypeScanner(part, name, point).scan();
}

}  // namespace fdverify::analysis
