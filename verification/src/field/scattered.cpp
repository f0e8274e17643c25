#include "field/scattered.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "field/interpolate.hpp"

namespace fdverify {
namespace {

using Exponents = std::array<std::size_t, 3>;
constexpr int highest_degree = 8;

// Lower degrees come first.
std::vector<Exponents> monomials_up_to(std::size_t dimension, int degree) {
  std::vector<Exponents> all;
  for (std::size_t sum = 0; sum <= static_cast<std::size_t>(degree); ++sum) {
    for (std::size_t k = 0; k <= (dimension > 2 ? sum : 0); ++k) {
      for (std::size_t j = 0; j <= (dimension > 1 ? sum - k : 0); ++j)
        all.push_back({sum - j - k, j, k});
    }
  }
  return all;
}

// Cholesky's factor, in the lower triangle. A term that the points cannot tell from earlier ones,
// as on too few planes of a lattice, gets an infinite pivot and so a coefficient of 0.
void factor_normal_equations(Eigen::MatrixXd& gram) {
  constexpr double dependent = 1e-11;  // of its square: what round-off may leave of such a term
  for (Eigen::Index j = 0; j < gram.cols(); ++j) {
    const Eigen::Index below = gram.rows() - j;
    const double square = gram(j, j);
    auto column = gram.col(j).tail(below);
    column.noalias() -= gram.bottomLeftCorner(below, j) * gram.row(j).head(j).transpose();
    const double pivot = gram(j, j) > dependent * square ? std::sqrt(gram(j, j)) : HUGE_VAL;
    column /= pivot;
    gram(j, j) = pivot;
  }
}

/// A polynomial fitted by least squares to a few neighbouring values.
class LocalFit {
 public:
  LocalFit(const Cloud& cloud, std::span<const double> values, int degree, const CellRules& cells)
      : cloud_(cloud),
        values_(values),
        cells_(cells),
        degree_(static_cast<std::size_t>(degree)),
        monomials_(monomials_up_to(cloud.dimension(), degree)) {}

  [[nodiscard]] std::size_t terms() const { return monomials_.size(); }

  void fit(const std::vector<Cloud::Neighbour>& near) {
    centre_on(near);
    const auto count = static_cast<Eigen::Index>(near.size());
    base_ = values_[near[0].point];
    basis_.resize(static_cast<Eigen::Index>(terms()), count);
    Eigen::VectorXd data(count);
    for (Eigen::Index i = 0; i < count; ++i) {
      const std::size_t point = near[static_cast<std::size_t>(i)].point;
      data[i] = values_[point] - base_;
      set_terms(cloud_[point], point, cells_, basis_.col(i).data());
    }
    gram_.setZero(basis_.rows(), basis_.rows());
    gram_.selfadjointView<Eigen::Lower>().rankUpdate(basis_);
    factor_normal_equations(gram_);
    // A second pass, on the residual, wins back the digits that the normal equations lose.
    coefficients_.setZero(basis_.rows());
    for (int pass = 0; pass < 2; ++pass) {
      Eigen::VectorXd step = basis_ * (data - basis_.transpose() * coefficients_);
      gram_.triangularView<Eigen::Lower>().solveInPlace(step);
      gram_.transpose().triangularView<Eigen::Upper>().solveInPlace(step);
      coefficients_ += step;
    }
  }

  double value(const Position& at, std::size_t point, const CellRules& cells) {
    Eigen::VectorXd row(coefficients_.size());
    set_terms(at, point, cells, row.data());
    return base_ + row.dot(coefficients_);
  }

 private:
  // Powers of coordinates that span [-1, 1] are far from dependent, next to a wall too.
  void centre_on(const std::vector<Cloud::Neighbour>& near) {
    for (std::size_t d = 0; d < 3; ++d) {
      Interval range{HUGE_VAL, -HUGE_VAL};
      for (const Cloud::Neighbour& neighbour : near) {
        const double x = cloud_[neighbour.point][d];
        range = {std::min(range.lo, x), std::max(range.hi, x)};
      }
      centre_[d] = (range.lo + range.hi) / 2;
      scale_[d] = range.length() > 0 ? 2 / range.length() : 0;
    }
  }

  void set_terms(const Position& at, std::size_t point, const CellRules& cells, double* row) {
    rule_.assign(1, {at, 1});
    if (cells) cells(point, rule_);
    double mass = 0;
    for (const WeightedPosition& node : rule_) mass += node.weight;
    std::fill_n(row, terms(), 0.0);
    std::array<std::array<double, highest_degree + 1>, 3> powers{};
    for (const auto& [position, weight] : rule_) {
      for (std::size_t d = 0; d < 3; ++d) {
        powers[d][0] = d == 0 ? weight / mass : 1;
        for (std::size_t p = 0; p < degree_; ++p)
          powers[d][p + 1] = powers[d][p] * (position[d] - centre_[d]) * scale_[d];
      }
      double* term = row;
      for (const auto& [i, j, k] : monomials_)
        *term++ += powers[0][i] * powers[1][j] * powers[2][k];
    }
  }

  const Cloud& cloud_;
  std::span<const double> values_;
  const CellRules& cells_;
  std::size_t degree_;
  std::vector<Exponents> monomials_;
  std::vector<WeightedPosition> rule_;
  Position centre_{};
  Position scale_{};
  double base_ = 0;
  Eigen::MatrixXd basis_;  // a column for each neighbour
  Eigen::MatrixXd gram_;
  Eigen::VectorXd coefficients_;
};

// Halves the targets along each axis in turn, until each block is a compact cluster.
void cluster_targets(const Points& to, std::span<std::size_t> targets, std::size_t axis) {
  if (targets.size() <= block_size) return;
  const std::size_t half = block_count(targets.size()) / 2 * block_size;
  std::ranges::nth_element(targets, targets.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [&](std::size_t i) { return to.coordinate(axis, i); });
  cluster_targets(to, targets.first(half), (axis + 1) % to.dimension());
  cluster_targets(to, targets.subspan(half), (axis + 1) % to.dimension());
}

}  // namespace

int fit_degree(std::size_t dimension, double order) {
  const int highest = dimension == 3 ? 5 : highest_degree;  // beyond which it has too many terms
  return std::min(static_cast<int>(stencil_width(order)) - 2, highest);
}

Field fit_scattered(const Cloud& from, std::span<const double> values, const Points& to, int degree,
                    const CellRules& from_cells, const CellRules& to_cells) {
  constexpr std::size_t points_per_term = 3;  // enough to fix every term in a corner too
  // A fit is nearly as good over the inner third of its points as at its centre. Where there are
  // many targets, it serves all that lie there.
  const std::size_t inner_per_term = to.size() > block_size ? 1 : 0;
  while (degree > 0 && monomials_up_to(from.dimension(), degree).size() > from.size()) --degree;
  std::vector<std::size_t> targets(to.size());
  std::iota(targets.begin(), targets.end(), std::size_t{0});
  cluster_targets(to, targets, 0);

  Field result(to.size());
  in_blocks(targets.size(), [&](std::size_t first, std::size_t last) {
    LocalFit polynomial(from, values, degree, from_cells);
    std::unordered_map<std::size_t, std::vector<std::size_t>> waiting;  // by their nearest point
    std::vector<std::pair<std::size_t, std::size_t>> queue;
    for (const std::size_t target : std::span(targets).subspan(first, last - first)) {
      const auto [closest, gap] = from.nearest(position_of(to, target));
      result[target] = values[closest];
      if (degree == 0 || (gap == 0 && !to_cells)) continue;
      waiting[closest].push_back(target);
      queue.emplace_back(target, closest);
    }
    const auto serve = [&](std::size_t target) {
      result[target] = polynomial.value(position_of(to, target), target, to_cells);
    };
    for (const auto& [target, closest] : queue) {
      if (!waiting.contains(closest)) continue;
      const auto near = from.nearest(position_of(to, target), points_per_term * polynomial.terms());
      polynomial.fit(near);
      serve(target);
      for (const auto& [point, distance] :
           std::span(near).first(inner_per_term * polynomial.terms())) {
        if (const auto others = waiting.extract(point))
          std::ranges::for_each(others.mapped(), serve);
      }
    }
  });
  return result;
}

}  // namespace fdverify
