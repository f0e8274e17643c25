#include "schemes/lines/time/runge_kutta.hpp"

#include <algorithm>

namespace fdverify::lines {

RungeKutta::RungeKutta(OdeSystem& system, Butcher method, double dt)
    : system_(system), method_(std::move(method)), dt_(dt) {
  const std::size_t stages = stages_.size();
  terms_.reserve(stages + 1);
  for (std::size_t first = 0, end = 1; first < stages; first = end++) {
    for (std::size_t i = first; i < end; ++i) {
      for (std::size_t j = end; j < stages; ++j) {
        if (method_.a[i][j] != 0) end = j + 1;
      }
    }
    Block block{first, end - first};
    if (block.count > 1 || method_.a[first][first] != 0) block.newton = newton_for(block);
    known_.resize(std::max(known_.size(), block.count * system.size()));
    blocks_.push_back(block);
  }
}

std::shared_ptr<Newton> RungeKutta::newton_for(const Block& block) {
  Rows weights(block.count, std::vector<double>(block.count));
  for (std::size_t i = 0; i < block.count; ++i) {
    for (std::size_t j = 0; j < block.count; ++j) {
      weights[i][j] = dt_ * method_.a[block.first + i][block.first + j];
    }
  }
  for (const Block& earlier : blocks_) {
    if (earlier.newton && earlier.newton->weights() == weights) return earlier.newton;
  }
  return std::make_shared<Newton>(system_, std::move(weights));
}

void RungeKutta::accumulate(std::span<const double> u, const std::vector<double>& weights,
                            std::size_t count, std::span<double> out) {
  terms_.clear();
  for (std::size_t j = 0; j < count; ++j) {
    if (weights[j] == 0) continue;
    terms_.push_back({dt_ * weights[j], std::span(k_).subspan(j * u.size(), u.size())});
  }
  terms_.push_back({1, u});  // last, so that the small terms are rounded against it once
  kernels::combine(terms_, out);
}

bool RungeKutta::step(double t, std::span<double> u) {
  const std::size_t n = u.size();
  for (std::size_t i = 0; i < stages_.size(); ++i) stages_[i].t = t + method_.c[i] * dt_;

  for (const auto& [first, count, newton] : blocks_) {
    const auto k = std::span(k_).subspan(first * n, count * n);
    if (first == 0 && !newton) {
      system_.constrained_rate(stages_[0], u, k);
      continue;
    }
    const auto known = std::span(known_).first(count * n);
    for (std::size_t i = 0; i < count; ++i) {
      accumulate(u, method_.a[first + i], first, known.subspan(i * n, n));
    }
    if (!newton) {
      system_.constrained_rate(stages_[first], known, k);
    } else if (!newton->solve(std::span(stages_).subspan(first, count), known, u, k)) {
      return false;
    }
  }
  accumulate(u, method_.b, stages_.size(), u);
  return true;
}

}  // namespace fdverify::lines
