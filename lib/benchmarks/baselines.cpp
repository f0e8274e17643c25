#include "baselines.hpp"

#include <Eigen/SparseCholesky>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>

extern "C" {
void dpttrf_(const int* n, double* d, double* e, int* info);
void dpttrs_(const int* n, const int* columns, const double* d, const double* e, double* b,
             const int* stride, int* info);
}

namespace baselines {
namespace {

template <class Rule>
void step(const double* __restrict u, double* __restrict next, std::size_t size, Rule rule) {
  for (std::size_t j = 1; j + 1 < size; ++j) next[j] = rule(u[j - 1], u[j], u[j + 1]);
}

template <class Rule>
Timed march(std::vector<double> u, std::size_t steps, Rule rule) {
  std::vector<double> next = u;
  const Stopwatch watch;
  for (std::size_t k = 0; k < steps; ++k) {
    step(u.data(), next.data(), u.size(), rule);
    u.swap(next);
  }
  return {watch.seconds(), std::move(u)};
}

constexpr double pi = std::numbers::pi;

double poisson_solution(double x, double y) {
  return std::exp(x) * std::sin(pi * y) + std::sin(2 * x * y);
}

double poisson_source(double x, double y) {
  return (pi * pi - 1) * std::exp(x) * std::sin(pi * y) + 4 * (x * x + y * y) * std::sin(2 * x * y);
}

}  // namespace

Timed heat_ftcs(std::vector<double> u, double r, std::size_t steps) {
  return march(std::move(u), steps, [r](double left, double centre, double right) {
    return r * left + (1 - 2 * r) * centre + r * right;
  });
}

Timed burgers_upwind(std::vector<double> u, double lambda, std::size_t steps) {
  return march(std::move(u), steps, [lambda](double left, double centre, double right) {
    const double behind = left + centre >= 0 ? left : centre;
    const double ahead = centre + right >= 0 ? centre : right;
    return centre - lambda / 2 * (ahead * ahead - behind * behind);
  });
}

Timed burgers_lax_wendroff(std::vector<double> u, double lambda, std::size_t steps) {
  const auto four_fluxes = [lambda](double a, double b) {
    return a * a + b * b - lambda / 2 * (a + b) * (b * b - a * a);
  };
  return march(std::move(u), steps, [=](double left, double centre, double right) {
    return centre - lambda / 4 * (four_fluxes(centre, right) - four_fluxes(left, centre));
  });
}

Timed dpttrs(std::vector<double> diagonal, std::vector<double> beside, std::vector<double> x,
             std::size_t solves) {
  const int n = static_cast<int>(x.size());
  const int columns = 1;
  int info = 0;
  dpttrf_(&n, diagonal.data(), beside.data(), &info);
  if (info != 0) throw std::runtime_error("dpttrf failed");
  const Stopwatch watch;
  for (std::size_t k = 0; k < solves; ++k) {
    dpttrs_(&n, &columns, diagonal.data(), beside.data(), x.data(), &n, &info);
  }
  return {watch.seconds(), std::move(x)};
}

Timed poisson_ldlt(std::size_t n) {
  const Stopwatch watch;
  const int m = static_cast<int>(n) - 1;
  const double h = 1 / static_cast<double>(n);
  Eigen::MatrixXd u = Eigen::MatrixXd::Zero(m + 2, m + 2);
  for (int k = 0; k < m + 2; ++k) {
    for (const int side : {0, m + 1}) {
      u(k, side) = poisson_solution(k * h, side * h);
      u(side, k) = poisson_solution(side * h, k * h);
    }
  }
  const Eigen::Index unknowns = Eigen::Index{m} * m;
  Eigen::SparseMatrix<double> lower(unknowns, unknowns);
  lower.reserve(Eigen::VectorXi::Constant(unknowns, 3));
  Eigen::VectorXd b(unknowns);
  for (int j = 1, k = 0; j <= m; ++j) {
    for (int i = 1; i <= m; ++i, ++k) {
      lower.insert(k, k) = 4;
      if (i < m) lower.insert(k + 1, k) = -1;
      if (j < m) lower.insert(k + m, k) = -1;
      b[k] = h * h * poisson_source(i * h, j * h) + u(i - 1, j) + u(i + 1, j) + u(i, j - 1) +
             u(i, j + 1);
    }
  }
  lower.makeCompressed();
  const Eigen::VectorXd inner = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(lower).solve(b);
  u.block(1, 1, m, m) = inner.reshaped(m, m);
  return {watch.seconds(), {u.data(), u.data() + u.size()}};
}

Timed multiply_adds(std::size_t count) {
  using Packet = Eigen::internal::packet_traits<double>::type;
  constexpr std::size_t lanes = Eigen::internal::packet_traits<double>::size;
  constexpr std::size_t chains = 12;  // more than the latency times the number of units
  const auto splat = Eigen::internal::pset1<Packet>;
  Packet sums[chains];
  for (std::size_t k = 0; k < chains; ++k) sums[k] = splat(static_cast<double>(k + count));
  const Stopwatch watch;
  for (std::size_t done = 0; done < count; done += chains * lanes) {
    for (Packet& sum : sums) sum = Eigen::internal::pmadd(sum, splat(0.999), splat(0.5));
  }
  Timed timed{watch.seconds()};
  for (const Packet sum : sums) timed.answer.push_back(Eigen::internal::predux(sum));
  return timed;
}

}  // namespace baselines
