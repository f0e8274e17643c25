#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <tuple>
#include <utility>

#include "fdverify/verify.hpp"

// Meshes of triangles, and linear elements for Poisson's equation on them.
namespace fdverify::testing {

using Plane = std::function<double(double, double)>;

/// The unit square, with diagonals that rise to the right.
inline Solution square_mesh(std::size_t n) {
  Solution mesh;
  mesh.coordinates.resize(2);
  for (std::size_t j = 0; j <= n; ++j) {
    for (std::size_t i = 0; i <= n; ++i) {
      mesh.coordinates[0].push_back(static_cast<double>(i) / static_cast<double>(n));
      mesh.coordinates[1].push_back(static_cast<double>(j) / static_cast<double>(n));
      const std::size_t node = j * (n + 1) + i;
      if (i == n || j == n) continue;
      mesh.cells.push_back({node, node + 1, node + n + 2});
      mesh.cells.push_back({node, node + n + 2, node + n + 1});
    }
  }
  return mesh;
}

/// The unit disc, in rings of 6, 12, ... nodes.
inline Solution disc_mesh(std::size_t rings) {
  Solution mesh;
  mesh.coordinates = {{0}, {0}};
  const auto node = [](std::size_t ring, std::size_t k) {
    return ring == 0 ? 0 : 1 + 3 * ring * (ring - 1) + k % (6 * ring);
  };
  for (std::size_t ring = 1; ring <= rings; ++ring) {
    for (std::size_t k = 0; k < 6 * ring; ++k) {
      const double angle =
          std::numbers::pi * static_cast<double>(k) / static_cast<double>(3 * ring);
      const double radius = static_cast<double>(ring) / static_cast<double>(rings);
      mesh.coordinates[0].push_back(radius * std::cos(angle));
      mesh.coordinates[1].push_back(radius * std::sin(angle));
      const std::size_t below = k - k / ring;
      mesh.cells.push_back({node(ring, k), node(ring, k + 1), node(ring - 1, below)});
      if (k % ring + 1 < ring)
        mesh.cells.push_back({node(ring, k + 1), node(ring - 1, below + 1), node(ring - 1, below)});
    }
  }
  return mesh;
}

inline Solution at_nodes(Solution mesh, const Plane& u) {
  for (std::size_t i = 0; i < mesh.coordinates[0].size(); ++i)
    mesh.values.push_back(u(mesh.coordinates[0][i], mesh.coordinates[1][i]));
  return mesh;
}

/// Calls visit(barycentric coordinates, x, y, share of the area) by Radon's rule, of degree 5.
template <class Visit>
void over_triangle(const Solution& mesh, const std::vector<std::size_t>& cell, const Visit& visit) {
  const auto at = [&](const std::array<double, 3>& shares, double weight) {
    std::array<double, 2> place{};
    for (std::size_t i = 0; i < 6; ++i)
      place[i / 3] += shares[i % 3] * mesh.coordinates[i / 3][cell[i % 3]];
    visit(shares, place[0], place[1], weight);
  };
  at({1.0 / 3, 1.0 / 3, 1.0 / 3}, 9.0 / 40);
  for (const double root : {-std::sqrt(15.0), std::sqrt(15.0)}) {
    for (std::size_t i = 0; i < 3; ++i) {
      std::array<double, 3> shares{};
      shares.fill((6 + root) / 21);
      shares[i] = (9 - 2 * root) / 21;
      at(shares, (155 + root) / 1200);
    }
  }
}

/// -(u_xx + u_yy) = f, with u = g at the nodes where `on_wall` is not 0; by conjugate gradients.
inline Solution linear_elements(Solution mesh, const Plane& f, const Plane& g,
                                const Plane& on_wall) {
  using Vector = std::vector<double>;
  const Vector held = at_nodes(mesh, on_wall).values;
  Vector u = at_nodes(mesh, g).values;
  Vector residual(u.size());
  std::vector<std::tuple<std::size_t, std::size_t, double>> stiffness;
  for (const auto& cell : mesh.cells) {
    const auto edge = [&](std::size_t d, std::size_t i) {
      return mesh.coordinates[d][cell[(i + 2) % 3]] - mesh.coordinates[d][cell[(i + 1) % 3]];
    };
    const double area = std::abs(edge(0, 0) * edge(1, 1) - edge(0, 1) * edge(1, 0)) / 2;
    for (std::size_t i = 0; i < 3; ++i) {
      if (held[cell[i]] != 0) continue;
      over_triangle(mesh, cell, [&](const auto& shares, double x, double y, double weight) {
        residual[cell[i]] += area * weight * shares[i] * f(x, y);
      });
      for (std::size_t j = 0; j < 3; ++j) {
        const double entry = (edge(0, i) * edge(0, j) + edge(1, i) * edge(1, j)) / (4 * area);
        stiffness.emplace_back(cell[i], cell[j], entry);
        residual[cell[i]] -= entry * u[cell[j]];
      }
    }
  }
  const auto dot = [](const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  Vector direction = residual;
  for (double square = dot(residual, residual); square > 1e-28;) {
    Vector image(u.size());
    for (const auto& [row, column, entry] : stiffness) image[row] += entry * direction[column];
    const double step = square / dot(direction, image);
    for (std::size_t i = 0; i < u.size(); ++i) {
      u[i] += step * direction[i];
      residual[i] -= step * image[i];
    }
    const double before = std::exchange(square, dot(residual, residual));
    for (std::size_t i = 0; i < u.size(); ++i)
      direction[i] = residual[i] + square / before * direction[i];
  }
  mesh.values = std::move(u);
  return mesh;
}

}  // namespace fdverify::testing
