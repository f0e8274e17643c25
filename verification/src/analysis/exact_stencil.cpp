#include "analysis/exact_stencil.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

/// The work grows as the cube of the count, in ever longer numbers.
constexpr std::size_t most_points = 121;

using PlanePoint = std::array<Number, 2>;

Number factorial(int n) { return n < 2 ? Number(1) : factorial(n - 1) * n; }

void check_count(std::size_t count, int order) {
  check_point_count(count);
  if (count <= static_cast<std::size_t>(order)) {
    throw InputError(fmt::format("a derivative of order {} needs at least {} points, not {}", order,
                                 order + 1, count));
  }
}

/// above over the product of the factors, which stays a product: "-q/(p*(p + q))".
std::string ratio_text(Polynomial above, const std::vector<Polynomial>& factors,
                       const SymbolNames& names) {
  std::vector<std::string> below;
  for (const Polynomial& factor : factors) {
    if (const auto whole = quotient(above, factor)) {
      above = *whole;
      continue;
    }
    const int sign = factor.terms().rbegin()->second.sign();
    above = above * sign;
    below.push_back("(" + expanded_text(factor * sign, names) + ")");
  }
  if (below.empty()) return factored_text(above, names);
  Polynomial monomial = 1;
  for (std::size_t k = 0; k < slot::count; ++k) {
    monomial = monomial * symbol(k, std::max(0.0, -lowest_power(above, k)));
  }
  if (monomial != 1) below.insert(below.begin(), expanded_text(monomial, names));
  return factored_text(above * monomial, names) + "/" +
         (below.size() == 1 ? below[0] : "(" + join(below, "*") + ")");
}

/// Rows of a linear system, kept in echelon form; the right-hand side is the last entry. Eigen's
/// factorisations pivot by size, but here the earliest rows must be the ones that count.
class Echelon {
 public:
  /// A row that follows from the earlier ones, or contradicts them, is left out.
  void add(std::vector<Number> row) {
    for (const auto& [pivot, known] : rows_) subtract(row, known, pivot);
    const auto first =
        std::find_if(row.begin(), row.end() - 1, [](const Number& c) { return !c.is_zero(); });
    if (first == row.end() - 1) return;
    const auto pivot = static_cast<std::size_t>(first - row.begin());
    const Number scale = 1 / *first;
    for (Number& c : row) c = c * scale;
    rows_[pivot] = std::move(row);
  }
  [[nodiscard]] std::size_t rank() const { return rows_.size(); }

  /// The rank must be full.
  [[nodiscard]] std::vector<Number> solution() const {
    std::vector<Number> x(rows_.size());
    for (std::size_t k = x.size(); k-- > 0;) {
      const std::vector<Number>& row = rows_.at(k);
      x[k] = row.back();
      for (std::size_t m = k + 1; m < x.size(); ++m) x[k] = x[k] - row[m] * x[m];
    }
    return x;
  }

 private:
  void subtract(std::vector<Number>& row, const std::vector<Number>& other, std::size_t pivot) {
    // Scattered points make the fractions ever longer. This many bits take a few seconds.
    constexpr double most_bits = 5e7;
    const Number times = -row[pivot];
    if (times.is_zero()) return;
    for (std::size_t k = pivot; k < row.size(); ++k) {
      if (other[k].is_zero()) continue;
      row[k] = row[k] + times * other[k];
      bits_ += row[k].bits();
    }
    if (bits_ <= most_bits) return;
    throw InputError(
        fmt::format("the exact weights of these {} points outgrow the limit on their length",
                    row.size() - 1),
        {.hint = "give fewer --points, or points with fewer digits"});
  }

  std::map<std::size_t, std::vector<Number>> rows_;
  double bits_ = 0;  // of all the numbers made so far
};

/// The coefficients of 1, x, x^2, ... in the products of the first 0, 1, 2, ... factors x - node.
std::vector<std::vector<Polynomial>> running_products(const std::vector<Polynomial>& nodes,
                                                      std::size_t degree) {
  std::vector<std::vector<Polynomial>> products(nodes.size() + 1,
                                                std::vector<Polynomial>(degree + 1));
  products[0][0] = 1;
  for (std::size_t m = 0; m < nodes.size(); ++m) {
    for (std::size_t k = 0; k <= degree; ++k) {
      products[m + 1][k] = (k > 0 ? products[m][k - 1] : 0) - nodes[m] * products[m][k];
    }
  }
  return products;
}

/// The Taylor coefficient of d_x^a*d_y^b at each point.
std::vector<Number> taylor_row(const std::vector<PlanePoint>& points, int a, int b) {
  const Number scale = factorial(a) * factorial(b);
  std::vector<Number> row;
  row.reserve(points.size() + 1);
  for (const PlanePoint& p : points) row.push_back(power(p[0], a) * power(p[1], b) / scale);
  return row;
}

}  // namespace

void check_point_count(std::size_t count) {
  if (count > most_points) {
    throw InputError(fmt::format("{} points are past the limit of {}", count, most_points));
  }
}

// Lagrange's basis: with w(x) the product of (x - x_m), weight j is the derivative at 0 of
// w(x)/((x - x_j)*w'(x_j)). The interpolant of x^n misses it by w, and that of x^(n+1) by about
// x*w.
ExactStencil line_stencil(int derivative, const std::vector<Expr>& points) {
  check_count(points.size(), derivative);
  Symbols symbols;
  std::vector<Polynomial> nodes;
  for (const Expr& point : points) {
    const Polynomial node = exact_polynomial(point, symbols);
    if (std::find(nodes.begin(), nodes.end(), node) != nodes.end()) {
      throw InputError(fmt::format("the point {} is given twice", to_string(point)));
    }
    nodes.push_back(node);
  }
  const SymbolNames names = names_of(symbols);
  const auto wanted = static_cast<std::size_t>(derivative);
  const auto before = running_products(nodes, wanted);
  const auto after = running_products({nodes.rbegin(), nodes.rend()}, wanted);
  ExactStencil stencil{.derivative = partial_name("u", {derivative, 0, 0, 0}),
                       .divisor_power = derivative};
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    Polynomial others;
    for (std::size_t k = 0; k <= wanted; ++k)
      others += before[j][k] * after[nodes.size() - 1 - j][wanted - k];
    std::vector<Polynomial> gaps;
    for (std::size_t m = 0; m < nodes.size(); ++m) {
      if (m != j) gaps.push_back(nodes[j] - nodes[m]);
    }
    stencil.points.push_back({expanded_text(nodes[j], names)});
    stencil.weights.push_back(ratio_text(others * factorial(derivative), gaps, names));
  }
  for (std::size_t shift = 0; shift <= std::min<std::size_t>(wanted, 1); ++shift) {
    const auto degree = static_cast<int>(nodes.size() + shift);
    const Polynomial miss = before.back()[wanted - shift] * factorial(derivative);
    if (miss.is_zero()) continue;
    stencil.order = degree - derivative;
    stencil.error = by_derivative(miss * (-1 / factorial(degree)) *
                                      symbol(slot::h, *stencil.order) * symbol(slot::d_x, degree),
                                  names, "u");
    break;
  }
  return stencil;
}

ExactStencil plane_stencil(const std::array<int, 2>& derivative,
                           const std::vector<std::array<Expr, 2>>& points) {
  const int total = derivative[0] + derivative[1];
  check_count(points.size(), total);
  ExactStencil stencil{.derivative = partial_name("u", {derivative[0], derivative[1], 0, 0}),
                       .divisor_power = total};
  std::vector<PlanePoint> nodes;
  for (const auto& [x, y] : points) {
    const PlanePoint node{exact_number(x), exact_number(y)};
    stencil.points.push_back({node[0].text(), node[1].text()});
    if (std::find(nodes.begin(), nodes.end(), node) != nodes.end()) {
      throw InputError(fmt::format("the point ({}) is given twice", join(stencil.points.back())));
    }
    nodes.push_back(node);
  }
  const auto wanted = [&](int a, int b) { return std::array{a, b} == derivative ? 1 : 0; };
  // Polynomials of a degree below the count take any values on distinct points.
  const int count = static_cast<int>(nodes.size());
  Echelon system;
  for (int degree = 0; degree < count && system.rank() < nodes.size(); ++degree) {
    for (int b = 0; b <= degree; ++b) {
      std::vector<Number> row = taylor_row(nodes, degree - b, b);
      row.emplace_back(wanted(degree - b, b));
      system.add(std::move(row));
    }
  }
  if (system.rank() < nodes.size()) throw InputError("the points lie too close together");
  const std::vector<Number> weights = system.solution();
  for (const Number& weight : weights) stencil.weights.push_back(weight.text());

  for (int degree = 0; degree <= count + total && !stencil.order; ++degree) {
    Polynomial error;
    for (int b = 0; b <= degree; ++b) {
      const std::vector<Number> row = taylor_row(nodes, degree - b, b);
      Number moment = -wanted(degree - b, b);
      for (std::size_t k = 0; k < row.size(); ++k) moment = moment + row[k] * weights[k];
      error += symbol(slot::d_x, degree - b) * symbol(slot::d_y, b) * moment;
    }
    if (error.is_zero()) continue;
    if (degree <= total) {
      throw InputError(fmt::format("these points cannot tell {} from other derivatives; add points",
                                   stencil.derivative));
    }
    stencil.order = degree - total;
    stencil.error = by_derivative(error * symbol(slot::h, degree - total), names_of({}), "u");
  }
  return stencil;
}

}  // namespace fdverify::analysis
