#include "linear/box_matrix.hpp"

#include <algorithm>

#include "fdverify/internal/parallel.hpp"

namespace fdverify {

BoxMatrix::BoxMatrix(std::array<std::size_t, 2> shape, std::array<bool, 2> periodic)
    : shape_(shape), periodic_(periodic), zeros_(shape[0]) {
  band(0, 0);
}

std::span<double> BoxMatrix::band(int di, int dj) {
  std::vector<double>& values = bands_[slot(di, dj)];
  if (values.empty()) values.resize(size());
  return values;
}

void BoxMatrix::add(const BoxMatrix& other, std::span<const double> factors) {
  const std::size_t stride = factors.size() > 1 ? 1 : 0;
  for (std::size_t k = 0; k < bands_.size(); ++k) {
    const std::vector<double>& source = other.bands_[k];
    if (!source.empty()) bands_[k].resize(size());
    for (std::size_t i = 0; i < source.size(); ++i) bands_[k][i] += factors[stride * i] * source[i];
  }
}

void BoxMatrix::fix(std::span<const std::size_t> nodes) {
  for (std::size_t k = 0; k < bands_.size(); ++k) {
    if (bands_[k].empty()) continue;
    for (const std::size_t node : nodes) bands_[k][node] = k == slot(0, 0) ? 1 : 0;
  }
}

void BoxMatrix::multiply(std::span<const double> u, std::span<double> out) const {
  const auto line_product = [&](std::size_t j) {
    const std::span<double> line = out.subspan(j * nx(), nx());
    std::ranges::fill(line, 0.0);
    for (const int dj : box_offsets) add_line_product(j, dj, u, 1, line);
  };
  for_each_line(ny(), nx(), std::cref(line_product));
}

void BoxMatrix::add_line_product(std::size_t j, int dj, std::span<const double> u, double sign,
                                 std::span<double> out) const {
  if (!periodic_[1] && ((dj < 0 && j == 0) || (dj > 0 && j + 1 == ny()))) return;
  const std::size_t last = nx() - 1;
  const double* line = &u[wrapped(j, dj, ny()) * nx()];
  const auto row = [&](int di) {
    return weights(di, dj).empty() ? zeros_.data() : &weights(di, dj)[j * nx()];
  };
  const double *left = row(-1), *centre = row(0), *right = row(1);
  if (left == right) {  // neither is in use
    if (centre == left) return;
    for (std::size_t i = 0; i <= last; ++i) out[i] += sign * centre[i] * line[i];
    return;
  }
  const double before = periodic_[0] ? line[last] : 0, after = periodic_[0] ? line[0] : 0;
  out[0] += sign * (left[0] * before + centre[0] * line[0] + right[0] * line[1]);
  for (std::size_t i = 1; i < last; ++i) {
    out[i] += sign * (left[i] * line[i - 1] + centre[i] * line[i] + right[i] * line[i + 1]);
  }
  out[last] +=
      sign * (left[last] * line[last - 1] + centre[last] * line[last] + right[last] * after);
}

std::vector<double> BoxMatrix::row_sums() const {
  std::vector<double> sums(size());
  for (const std::vector<double>& values : bands_) {
    for (std::size_t i = 0; i < values.size(); ++i) sums[i] += values[i];
  }
  return sums;
}

TridiagonalSolver BoxMatrix::line_solver(std::size_t axis, std::size_t line) const {
  const auto diagonal = [&](int offset) {
    const std::span<const double> all = axis == 0 ? weights(offset, 0) : weights(0, offset);
    std::vector<double> values(shape_[axis]);
    for (std::size_t k = 0; k < values.size() && !all.empty(); ++k) {
      values[k] = all[axis == 0 ? line * nx() + k : k * nx() + line];
    }
    return values;
  };
  return TridiagonalSolver({diagonal(-1), diagonal(0), diagonal(1), periodic_[axis]});
}

std::vector<MatrixEntry> BoxMatrix::entries() const {
  std::vector<MatrixEntry> list;
  for (const int dj : box_offsets) {
    for (const int di : box_offsets) {
      const std::span<const double> values = weights(di, dj);
      for (std::size_t row = 0; row < values.size(); ++row) {
        if (values[row] == 0) continue;
        const std::size_t column =
            wrapped(row / nx(), dj, ny()) * nx() + wrapped(row % nx(), di, nx());
        list.push_back({row, column, values[row]});
      }
    }
  }
  return list;
}

BoxMatrix identity_plus(double factor, const BoxMatrix& matrix,
                        std::span<const std::size_t> fixed) {
  BoxMatrix sum({matrix.nx(), matrix.ny()}, {matrix.periodic(0), matrix.periodic(1)});
  std::ranges::fill(sum.band(0, 0), 1.0);
  sum.add(matrix, {&factor, 1});
  sum.fix(fixed);
  return sum;
}

void for_each_line(std::size_t count, std::size_t length,
                   const std::function<void(std::size_t)>& body) {
  constexpr std::size_t nodes_in_a_task = 1 << 15;  // about 0.1 ms, well above the cost of a task
  const std::size_t tasks = std::clamp<std::size_t>(count * length / nodes_in_a_task, 1, count);
  const auto run = [&](std::size_t task) {
    for (std::size_t j = count * task / tasks; j < count * (task + 1) / tasks; ++j) body(j);
  };
  if (tasks == 1) return run(0);
  parallel_for(tasks, run);
}

}  // namespace fdverify
