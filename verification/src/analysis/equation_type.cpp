#include "analysis/equation_type.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "analysis/matrix.hpp"
#include "analysis/number.hpp"
#include "analysis/principal_part.hpp"

namespace fdverify::analysis {
namespace {

using enum EquationType;

/// An eigenvalue of a symmetric matrix with entries up to 1 is zero below this.
constexpr double zero_eigenvalue = 1e-13;
/// Rounding splits a defective double eigenvalue by 1e-8 of the matrix's size.
constexpr double same_speed = 2e-7;
/// How many directions are tried in three or more variables.
constexpr int directions_tried = 24;

std::vector<Complex> sorted_speeds(std::vector<Complex> speeds, double scale) {
  const auto clean = [&](double part) {
    return std::abs(part) <= same_speed * scale ? 0 : to_digits(part, 10);
  };
  for (Complex& speed : speeds) speed = {clean(speed.real()), clean(speed.imag())};
  std::sort(speeds.begin(), speeds.end(), [](Complex a, Complex b) {
    return std::pair(a.real(), a.imag()) < std::pair(b.real(), b.imag());
  });
  return speeds;
}

/// Whether these are one value, split by rounding. That moves each of m by the m-th root of itself,
/// but leaves the polynomial with their distances from the mean as its roots close to z^m.
bool is_one_value(const std::vector<Complex>& values, Complex mean, double size) {
  constexpr double rounding = 1e-12;  // of the matrix, with room for ill-conditioned eigenvectors
  std::vector<Complex> c{1};
  for (const Complex& value : values) {
    c.emplace_back(0);
    for (std::size_t k = c.size() - 1; k > 0; --k) c[k] -= c[k - 1] * (value - mean) / size;
  }
  return std::all_of(c.begin() + 1, c.end(), [](Complex a) { return std::abs(a) <= rounding; });
}

/// With each such cluster, largest first, replaced by its mean, which rounding hardly moves.
std::vector<Complex> with_clusters_joined(std::vector<Complex> values, double size) {
  for (auto count = std::ssize(values); count > 1 && size > 0; --count) {
    for (const Complex centre : std::vector(values)) {
      std::ranges::sort(values, {}, [&](Complex value) { return std::abs(value - centre); });
      const std::vector<Complex> nearest(values.begin(), values.begin() + count);
      const Complex mean = std::reduce(nearest.begin(), nearest.end()) / static_cast<double>(count);
      if (is_one_value(nearest, mean, size)) std::fill_n(values.begin(), count, mean);
    }
  }
  return values;
}

/// A size of the matrix that does not depend on the units of the unknowns.
double unit_free_size(const Matrix& m, const std::vector<Complex>& values) {
  return std::max(largest_modulus(values),
                  std::sqrt(m.cwiseProduct(m.transpose()).cwiseAbs().maxCoeff()));
}

/// There are enough eigenvectors exactly if the product of (m - value), over the distinct
/// eigenvalues, vanishes. Each entry is compared with the sizes of the terms that make it up.
bool has_all_eigenvectors(const Matrix& m, const std::vector<Complex>& values, double size) {
  const Matrix identity = Matrix::Identity(m.rows(), m.cols());
  const Matrix moduli = m.cwiseAbs().cast<Complex>() + size * identity;
  Matrix product = identity;
  Matrix bound = identity;
  bool repeats = false;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (k > 0 && std::abs(values[k] - values[k - 1]) <= 2 * same_speed * size) {
      repeats = true;
      continue;
    }
    product = product.lazyProduct(m - values[k] * identity).eval();
    bound = bound.lazyProduct(moduli).eval();
  }
  return !repeats || !(product.array().abs() > 10 * same_speed * bound.array().abs()).any();
}

struct Pencil {
  EquationType type = degenerate;
  std::vector<Complex> speeds{};
};

/// For a*U_p + b*U_q, the roots dq/dp of det(b - speed*a). If a is singular the axes are turned.
Pencil pencil_of(const Matrix& a, const Matrix& b) {
  for (const double turn : {0.0, 0.6, 1.7}) {
    const std::optional<Matrix> m = solved(a + turn * b, b - turn * a);
    if (!m) continue;
    const std::vector<Complex> computed = eigenvalues(*m);
    const double size = unit_free_size(*m, computed);
    const std::vector<Complex> values = sorted_speeds(with_clusters_joined(computed, size), size);
    const auto real = static_cast<std::size_t>(
        std::count_if(values.begin(), values.end(), [](Complex v) { return v.imag() == 0; }));
    Pencil pencil{.type = real == 0 ? elliptic : composite};
    if (real == values.size()) {
      pencil.type = has_all_eigenvectors(*m, values, size) ? hyperbolic : parabolic;
    }
    for (const Complex& value : values) {
      const Complex below = 1.0 - turn * value;
      pencil.speeds.push_back(std::abs(below) < same_speed ? HUGE_VAL : (value + turn) / below);
    }
    pencil.speeds = sorted_speeds(pencil.speeds, turn);
    return pencil;
  }
  return {};
}

/// The type with this variable in the role of time, over many directions in the others.
EquationType type_along(const std::vector<Matrix>& matrices, std::size_t time) {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): the answer must not vary
  std::vector<EquationType> types;
  for (std::size_t trial = 0; trial < directions_tried; ++trial) {
    Matrix others = Matrix::Zero(matrices[0].rows(), matrices[0].cols());
    for (std::size_t k = 0; k < matrices.size(); ++k) {
      const double component = static_cast<double>(random()) / std::mt19937::max() - 0.5;
      if (k != time) others += component * matrices[k];
    }
    types.push_back(pencil_of(matrices[time], others).type);
  }
  const auto count = [&](EquationType type) {
    return std::count(types.begin(), types.end(), type);
  };
  if (count(types[0]) == directions_tried) return types[0];
  return count(hyperbolic) + count(parabolic) == directions_tried ? parabolic : composite;
}

/// From the symmetric matrix of the second derivatives' coefficients.
PointType second_order_type(const Matrix& principal) {
  const auto n = static_cast<std::size_t>(principal.rows());
  // Rescaling a variable keeps the signs, and stops u_tt = 9e16*u_xx from looking parabolic.
  const Eigen::ArrayXd largest = principal.cwiseAbs().rowwise().maxCoeff();
  const Eigen::VectorXd unit = (largest > 0).select(largest.sqrt(), 1);
  const Matrix scaled =
      principal.real().cwiseQuotient(unit.lazyProduct(unit.transpose())).cast<Complex>();
  std::size_t positive = 0;
  std::size_t negative = 0;
  for (const Complex& value : eigenvalues(scaled)) {
    positive += value.real() > zero_eigenvalue ? 1 : 0;
    negative += value.real() < -zero_eigenvalue ? 1 : 0;
  }
  const std::size_t fewer = std::min(positive, negative);
  PointType result{fewer == 0 ? elliptic : fewer == 1 ? hyperbolic : ultrahyperbolic};
  if (positive + negative < n) result.type = positive + negative == 0 ? degenerate : parabolic;

  for (const Complex& value : eigenvalues(principal)) {
    result.eigenvalues.push_back(to_digits(value.real(), 12));
  }
  std::sort(result.eigenvalues.begin(), result.eigenvalues.end());
  std::fill_n(result.eigenvalues.begin() + static_cast<std::ptrdiff_t>(negative),
              n - positive - negative, 0.0);
  if (result.type != hyperbolic && n > 2) return result;
  for (Eigen::Index k = 1; k < principal.rows() && result.type != degenerate; ++k) {
    // a*speed^2 - 2*b*speed + c = 0
    const Complex a = principal(0, 0);
    const Complex b = principal(0, k);
    const Complex c = principal(k, k);
    const Complex root = std::sqrt(b * b - a * c);
    std::vector<Complex> speeds{HUGE_VAL, b == 0.0 ? HUGE_VAL : c / (2.0 * b)};
    if (a != 0.0) speeds = {(b - root) / a, (b + root) / a};
    result.speeds.push_back(sorted_speeds(speeds, a != 0.0 ? std::abs(b / a) : 0));
  }
  return result;
}

/// From the matrices that multiply the derivatives by each variable.
PointType first_order_type(const std::vector<Matrix>& matrices) {
  PointType result;
  for (std::size_t k = 1; k < matrices.size(); ++k) {
    Pencil pencil = pencil_of(matrices[0], matrices[k]);
    result.type = pencil.type;
    result.speeds.push_back(std::move(pencil.speeds));
  }
  if (matrices.size() == 2) return result;
  result.type = type_along(matrices, 0);
  // In steady supersonic flow, say, another variable than the first may play the part of time.
  for (std::size_t time = 1; time < matrices.size() && result.type == composite; ++time) {
    if (type_along(matrices, time) == hyperbolic) result.type = hyperbolic;
  }
  return result;
}

}  // namespace

std::string to_string(EquationType type) {
  constexpr std::array names{"undefined",  "degenerate",      "elliptic",  "parabolic",
                             "hyperbolic", "ultrahyperbolic", "composite", "mixed"};
  return names.at(static_cast<std::size_t>(type));
}

PointType PrincipalPart::type_at(const Values& point) const {
  const auto size = std::ssize(order == 2 ? variables : unknowns);
  std::vector<Matrix> matrices(order == 2 ? 1 : variables.size(), Matrix::Zero(size, size));
  for (const Coefficient& c : entries) {
    matrices[c.matrix](static_cast<Eigen::Index>(c.row), static_cast<Eigen::Index>(c.column)) +=
        evaluate(c.value, point);
  }
  if (!std::ranges::all_of(matrices, [](const Matrix& m) { return m.allFinite(); }))
    return {undefined};
  return order == 2 ? second_order_type(matrices[0]) : first_order_type(matrices);
}

}  // namespace fdverify::analysis
